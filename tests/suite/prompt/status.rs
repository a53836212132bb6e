//! The right edge of the default prompt, and what the terminal is told.

use super::{Prompt, Sandbox};
use crate::support::terminal::{Terminal, text_of};

fn start(sandbox: &Sandbox) -> Prompt {
    let mut shell = Prompt(Terminal::start(&mut sandbox.command()));
    shell.expect("%");
    shell
}

/// Waits until the last row is this line with this status at its right edge.
#[track_caller]
fn expect_row(shell: &mut Prompt, line: &str, status: &str) {
    let columns = usize::from(shell.screen().size().1.get());
    let wide = status.chars().filter(|it| !it.is_ascii()).count();
    let room = columns - 1 - line.len() - wide;
    shell.expect_last(&format!("{line}{status:>room$}"));
}

#[test]
fn the_right_edge_has_the_directory_the_branch_and_a_failure() {
    let sandbox = Sandbox::new();
    sandbox.write("日本/.git/HEAD", "ref: refs/heads/fix/it\n");
    sandbox.write("日本/src/x", "");
    sandbox.write("日本/.git/worktrees/w/HEAD", "0123456789abcdef\n");
    sandbox.write("tree/.git", "gitdir: ../日本/.git/worktrees/w\n");
    let mut shell = start(&sandbox);
    expect_row(&mut shell, "%", "~");
    shell.press("cd */src\r");
    expect_row(&mut shell, "%", "~/日本/src (fix/it)");
    shell.press("cd ~/tree; (exit 3)\r");
    expect_row(&mut shell, "%", "[3] ~/tree (0123456)");
    shell.expect("% cd */src\n% cd ~/tree; (exit 3)\n");
    shell.resize(40);
    expect_row(&mut shell, "%", "[3] ~/tree (0123456)");
}

#[test]
fn a_long_command_is_timed() {
    let sandbox = Sandbox::new();
    let mut shell = start(&sandbox);
    shell.press("sleep 2\r");
    shell.wait_until("the time", |screen| {
        let time = text_of(screen)
            .split_whitespace()
            .nth_back(1)
            .map(String::from);
        let seconds = time.and_then(|it| it.strip_suffix('s')?.parse().ok());
        seconds.is_some_and(|it: f64| it >= 2.0)
    });
}

#[test]
fn it_gives_way_to_typing_and_to_a_prompt_of_your_own() {
    let sandbox = Sandbox::new();
    let mut shell = start(&sandbox);
    shell.resize(20);
    shell.press(": 456789012345");
    expect_row(&mut shell, "% : 456789012345", "~");
    shell.press("6");
    shell.expect_screen("% : 4567890123456");
    shell.press("\x15PS1='$ '\r");
    shell.expect_last("\n$");
    shell.press("PS1='% '\r");
    expect_row(&mut shell, "%", "~");
    sandbox.write(".shellrc", "PS1='% '");
    start(&sandbox).run("false", "");
}

#[test]
fn names_stay_text() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "$(>ran)\x1b[2J\x07/.git/HEAD",
        "ref: refs/heads/`>ran`\x1b[1m",
    );
    let mut shell = start(&sandbox);
    shell.press("cd ./*J?\r");
    expect_row(&mut shell, "%", "~/$(>ran)^[[2J^G (`>ran`^[[1m)");
    let sent = shell.received();
    assert!(sent.contains("\x1b]2;~/$(>ran)^[[2J^G\x07"), "{sent:?}");
    assert!(sent.contains("/%24%28%3Eran%29%1B%5B2J%07\x07"), "{sent:?}");
}

/// The OSC sequences of one command between two prompts, up to their texts.
fn reports(set_up: &str) -> String {
    let sandbox = Sandbox::new();
    sandbox.write(".shellrc", set_up);
    let mut shell = Prompt::start(&sandbox);
    shell.press("echo ran; false\r");
    shell.expect_last("\nran\n%");
    shell.press("x");
    shell.expect_last("% x");
    let sent = shell.received();
    let starts = sent.split("\x1b]").skip(1);
    let starts = starts.filter_map(|it| it.split(['\x07', '~', '/']).next());
    starts.collect::<Vec<_>>().join(" ")
}

#[test]
fn each_report_goes_out_once() {
    let prompt = "2; 7;file: 133;A 133;B";
    assert_eq!(reports(""), format!("{prompt} 133;C 133;D;1 {prompt}"));
    assert_eq!(reports("SHELL_TERMINAL_REPORTS=0"), "");
}

#[test]
fn what_a_terminals_script_sends_is_left_to_it() {
    let script = r"mark() { printf '\e]133;A\a'; }; hook() { mark; }
        PROMPT_COMMAND=hook PS1='\[\e]0;mine\a\]% '";
    let prompt = "133;A 7;file: 0;mine";
    assert_eq!(reports(script), format!("{prompt} {prompt}"));
}
