//! Keys, and what is drawn as they are typed.

use vt100::Color;

use super::{LEFT, Prompt, RIGHT, Sandbox};

#[test]
fn emacs_keys_move_kill_and_yank() {
    let sandbox = Sandbox::new();
    let mut shell = Prompt::start(&sandbox);
    for (keys, line) in [
        ("one two\x01>\x05<", ">one two<"),
        ("one two three\x17\x17\x01\x19 ", "two three one"),
        ("one two\x1bb\x0b\x02\x15\x19\x1by!", "two!"),
        ("ab\x14 cd\x1bt", "cd ba"),
        ("one two\x01\x1bu\x1bc", "ONE Two"),
        ("kept\x15\x1f!", "kept!"),
        ("\x1b3x\x1b2\x02-", "x-xx"),
        ("a\x16\x01b\x1b[99;9~c", "a^Abc"),
        ("\x18(ab\x18)\x18e", "abab"),
    ] {
        shell.edit(keys, line);
    }
}

#[test]
fn alt_dot_walks_through_last_arguments() {
    let sandbox = Sandbox::new();
    let mut shell = Prompt::start(&sandbox);
    shell.run(": 'first one'", "");
    shell.run(": second", "");
    shell.edit("x \x1b. \x1b.\x1b.", "x second 'first one'");
}

#[test]
fn a_paste_runs_only_at_enter() {
    let sandbox = Sandbox::new();
    let mut shell = Prompt::start(&sandbox);
    assert!(shell.screen().bracketed_paste());
    shell.check("\x1b[200~echo a\recho\tb\x1b[201~", "% echo a\n> echo  b");
    shell.press("\r");
    shell.expect_screen("% echo a\n> echo  b\na\nb\n%");
    let long = format!("\x1b[200~wc -l <<E\r{}E\x1b[201~", "row\r".repeat(300));
    shell.press(long);
    shell.expect_last("> row\n> E");
    shell.press("\r");
    shell.expect_last("E\n300\n%");
}

#[test]
fn wide_characters_and_resizing_keep_the_cursor_in_place() {
    let sandbox = Sandbox::new();
    let mut shell = Prompt::start(&sandbox);
    shell.check(&format!(": 日本e\u{301}{LEFT}{LEFT}x"), "% : 日x本e\u{301}");
    shell.wait_until("the cursor", |screen| screen.cursor_position() == (0, 7));
    shell.cancel();
    shell.resize(20);
    shell.run("echo $COLUMNS", "20");
    shell.check("echo 0123456789abcdef", "% echo 0123456789abc\ndef");
    shell.press("\x01: ");
    shell.expect_screen("% : echo 0123456789a\nbcdef");
}

#[test]
fn keys_typed_ahead_reach_whoever_reads_next() {
    let sandbox = Sandbox::new();
    let mut shell = Prompt::start(&sandbox);
    shell.press(
        "head -c 4 | tr a-z A-Z\rabcd\recho $((6 * 7))\recho unfinished",
    );
    shell.expect("ABCD");
    shell.expect_last("42\n% echo unfinished");
}

#[test]
fn output_without_a_newline_stays() {
    let sandbox = Sandbox::new();
    Prompt::start(&sandbox).run("printf abc", "abc");
}

fn color_at(screen: &vt100::Screen, column: u16) -> Color {
    screen.cell(0, column).unwrap().fgcolor()
}

#[test]
fn the_line_is_coloured_and_never_run() {
    let sandbox = Sandbox::new();
    let mut shell = Prompt::start(&sandbox);
    shell.check(
        "nope 'a' $b | cat $(touch f)",
        "% nope 'a' $b | cat $(touch f)",
    );
    let colors =
        [2, 7, 11, 14, 16].map(|column| color_at(shell.screen(), column));
    assert_eq!(colors, [1, 3, 6, 5, 2].map(Color::Idx));
    assert!(!sandbox.path().join("f").exists());
}

#[test]
fn paths_that_exist_and_syntax_errors_are_marked() {
    let sandbox = Sandbox::new();
    sandbox.write("日本/a b", "");
    let mut shell = Prompt::start(&sandbox);
    let line = "cat ~/日本 gone '日本/a b' <日本/a\\ b; fi; :";
    shell.check(line, &format!("% {line}"));
    assert_eq!(
        shell.cells(0, |it| it.underline()),
        "~/日本'日本/a b'日本/a\\ b"
    );
    assert_eq!(shell.cells(0, |it| it.inverse()), "fi");
}

#[test]
fn a_suggestion_is_grey_until_it_is_taken() {
    let sandbox = Sandbox::new();
    sandbox.write(".shell_history", "echo one two\n");
    let mut shell = Prompt::start(&sandbox);
    shell.check("echo o", "% echo one two");
    assert_eq!(color_at(shell.screen(), 11), Color::Idx(8));
    shell.press(format!("{RIGHT}\r"));
    shell.expect_screen("% echo one two\none two\n%");
    shell.run("echo o", "o");
}

#[test]
fn no_color_and_a_dumb_terminal_are_plain() {
    let sandbox = Sandbox::new();
    sandbox.write(".shell_history", "nope and more\n");
    let mut shell = Prompt::with(&sandbox, &[("NO_COLOR", "1")]);
    shell.check("nope", "% nope");
    assert_eq!(color_at(shell.screen(), 2), Color::Default);
    let mut shell = Prompt::with(&sandbox, &[("TERM", "dumb")]);
    shell.press("echo plain\r");
    shell.expect_screen("% echo plain\nplain\n%");
    assert!(!shell.screen().bracketed_paste());
}

#[test]
fn only_exit_and_ctrl_d_end_the_shell() {
    let sandbox = Sandbox::new();
    let mut shell = Prompt::start(&sandbox);
    shell.press("echo )\r: ${x?}\r");
    shell.expect("x: parameter");
    shell.press(b"printf %s \xff | od -An -tx1\r");
    shell.expect_last(" ff\n%");
    shell.run("exec 3>f 10>g 255>h >log", "");
    shell.run("echo kept; exec >&-", "");
    shell.run("cat log >&2; set -o ignoreeof", "kept");
    shell.check("\x04", "%\nUse \"exit\" to leave the shell.\n%");
    shell.run("set +o ignoreeof; (exit 7)", "");
    shell.press("\x04");
    assert_eq!(shell.finish(), 7);
}

#[test]
fn read_edits_its_line() {
    let sandbox = Sandbox::new();
    let mut shell = Prompt::start(&sandbox);
    shell.press("read -e -p 'Name: ' -i 'a b' x y; echo \"$y,$x\"\r");
    shell.expect_last("\nName: a b");
    shell.press("\x01z\r");
    shell.expect_last("Name: za b\nb,za\n%");
    shell.press("read -e -n 2 -p '? ' x; echo \"<$x>\"\rok");
    shell.expect_last("<ok>\n%");
}
