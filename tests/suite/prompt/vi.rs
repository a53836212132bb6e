//! `set -o vi`.

use super::{Prompt, Sandbox};

#[test]
fn vi_keys_take_counts_operators_and_repeats() {
    let sandbox = Sandbox::new();
    let mut shell = Prompt::start(&sandbox);
    shell.run("set -o vi", "");
    for (keys, line) in [
        ("one two three\x1b0cwuno\x1bw.", "uno uno three"),
        ("a b c d\x1b02dwA!", "c d!"),
        ("path/to/file\x1b0dt/;lD", "/to"),
        ("abc\x1b0xp~u$rZ", "baZ"),
        ("\x1bkI# ", "# set -o vi"),
        ("\x1b/-o\rD", "set"),
    ] {
        shell.edit(keys, line);
    }
}

fn start(sandbox: &Sandbox) -> Prompt {
    sandbox.write(".shellrc", "set -o vi");
    Prompt::start(sandbox)
}

#[test]
fn marks_the_last_argument_and_expansion_are_as_in_bash() {
    let sandbox = Sandbox::new();
    sandbox.write(".shell_history", ": first last\n");
    sandbox.write("a1.txt", "");
    sandbox.write("a2.txt", "");
    let mut shell = start(&sandbox);
    for (keys, line) in [
        ("one two three\x1b0wma$`ax", "one wo three"),
        ("one two three\x1b0wma$d`a", "one e"),
        ("x\x1b_!", "x last!"),
        ("x\x1b2_!", "x first!"),
        ("x a\x1b*!", "x a1.txt a2.txt !"),
        ("x *1.t*\x1bhh*!", "x a1.txt !"),
        ("x a2\x1b\\!", "x a2.txt !"),
        ("\x1b1GA!", ": first last!"),
    ] {
        shell.edit(keys, line);
    }
}

#[test]
fn operators_take_text_objects() {
    let sandbox = Sandbox::new();
    let mut shell = start(&sandbox);
    for (keys, line) in [
        ("one 日本語 three\x1bbhhciwX", "one X three"),
        ("one two three\x1b0wldaw", "one three"),
        ("a b/c.d e\x1b0wldiW", "a  e"),
        ("x \"a \\\" b\" y\x1b0ci\"Z", "x \"Z\" y"),
        ("x 'a b' y\x1b0fbda'", "x y"),
        ("f (a (b) c) d\x1bFcdi(", "f () d"),
        ("x ${a} {b}\x1b0faca{Z\x1b$.", "x $Z Z"),
    ] {
        shell.edit(keys, line);
    }
}

#[test]
fn visual_mode_shows_its_selection() {
    let sandbox = Sandbox::new();
    let mut shell = start(&sandbox);
    shell.check(": one 日本 three\x1b0wVee", "% : one 日本 three");
    shell.wait_until("the cursor", |it| it.cursor_position() == (0, 10));
    assert_eq!(shell.cells(0, |it| it.inverse()), "one 日本");
    shell.then("d", "% :  three");
    shell.cancel();
    for (keys, line) in [
        ("one two\x1bViwU", "one TWO"),
        ("ONE\x1bViwuuA!", "ONE!"),
        ("one two\x1b0Vly$p", "one twoon"),
        ("one two\x1bhVlohhcX", "oneX"),
        ("one two\x1b0Ver-", "--- two"),
        ("one two\x1b0Vl\x1bx", "oe two"),
    ] {
        shell.edit(keys, line);
    }
}

#[test]
fn v_still_opens_the_editor_and_rows_are_reached_with_j_and_k() {
    let sandbox = Sandbox::new();
    let mut shell = start(&sandbox);
    shell.run("EDITOR='sed -i s/a/b/'", "");
    shell.check("echo a\x1bv", "% echo b\nb\n%");
    shell.check(
        "{ echo a\r}\x1bkoecho b\r",
        "% { echo a\n> echo b\n> }\na\nb\n%",
    );
}
