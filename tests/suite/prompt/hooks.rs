//! Prompts, hooks and bindings.

use super::{Prompt, Sandbox};
use crate::support::terminal::Terminal;

#[test]
fn prompts_and_their_commands_see_the_last_status() {
    let sandbox = Sandbox::new();
    let mut shell = Prompt::start(&sandbox);
    shell.press(r#"PS0='go\n' PS1='\!:$?\n\[\e[1m\]>\[\e[0m\] ' PROMPT_COMMAND=('echo a$?' 'echo b$?')"#);
    shell.press("\r(exit 3)\rxy\x01");
    shell.expect_last("2:0\n> (exit 3)\ngo\na3\nb3\n3:3\n> xy");
    shell.wait_until("the cursor", |screen| screen.cursor_position().1 == 2);
}

#[test]
fn a_directory_in_the_prompt_stays_text() {
    let sandbox = Sandbox::new();
    sandbox.write("$(>ran)`>ran`\x1b[2J/x", "");
    let mut shell = Prompt::start(&sandbox);
    shell.press("PS1='\\W% '; cd ./*J\r");
    shell.expect_last("\n$(>ran)`>ran`^[[2J%");
    shell.press("ls\r");
    shell.expect("ls\nx\n");
}

#[test]
fn a_missing_command_goes_to_its_handler() {
    let sandbox = Sandbox::new();
    sandbox.write(".shellrc", "command_not_found_handle() { echo \"no $*\"; }");
    Prompt::start(&sandbox).run("such thing", "no such thing");
}

#[test]
fn keys_are_bound_to_commands_macros_and_functions() {
    let sandbox = Sandbox::new();
    sandbox.write(
        ".shellrc",
        r#"bind -x '"\C-t": READLINE_LINE="<$READLINE_POINT $READLINE_LINE>" READLINE_POINT=1'
           bind '"\C-xq": "\C-a[\C-e]"' 'Control-o: backward-word' '"\C-xl": "\C-xl"'
           bind '"\ec": "\C-u`echo echo ran`\e\C-e\C-m\C-y"'
           bind -m vi-insert '"jk": vi-movement-mode'"#,
    );
    let mut shell = Prompt::start(&sandbox);
    shell.edit("é\x14!", "<!1 é>");
    shell.edit("a b\x18q\x0f-\x18l", "[a -b]");
    shell.check("draft\x1bc", "% echo ran\nran\n% draft");
    shell.cancel();
    shell.run("set -o vi", "");
    shell.edit("ajbjk0x", "jb");
}

#[test]
fn a_trap_runs_while_a_line_is_edited() {
    let sandbox = Sandbox::new();
    sandbox.write(".shellrc", "trap 'echo caught' USR1");
    let mut shell = Prompt::start(&sandbox);
    shell.check("half", "% half");
    shell.send_signal(nix::sys::signal::Signal::SIGUSR1);
    shell.expect_screen("caught\n% half");
}

#[test]
fn mail_is_announced() {
    let sandbox = Sandbox::new();
    let mut shell =
        Prompt::with(&sandbox, &[("MAIL", "box"), ("MAILCHECK", "0")]);
    shell.run("echo hello >box", "You have new mail in box");
    shell.run(
        "shopt -s mailwarn; touch -ad tomorrow box",
        "The mail in box has been read",
    );
}

#[test]
fn an_idle_login_shell_logs_out() {
    let sandbox = Sandbox::new();
    sandbox.write(".shell_logout", "echo farewell");
    let mut command = sandbox.command();
    let mut shell =
        Terminal::start(command.args(["-l", "--noprofile"]).env("TMOUT", "1"));
    shell.expect("auto-logout\nfarewell");
    assert_eq!(shell.finish(), 0);
}
