//! Editing functions that people bind to keys of their own.

use super::{Prompt, Sandbox};

#[test]
fn each_does_what_readlines_does() {
    let sandbox = Sandbox::new();
    sandbox.write(".shell_history", ": alpha other\n: also\n");
    for name in ["f a", "fb", "source/x"] {
        sandbox.write(name, "");
    }
    let mut shell = Prompt::with(&sandbox, &[("NO_COLOR", "1")]);
    shell.run("alias l='ls -l'", "");
    for (function, keys, line) in [
        ("dabbrev-expand", "x alp@.", "x alpha."),
        ("dabbrev-expand", "x al@@@.", "x alpha."),
        ("dynamic-complete-history", "x ot@.", "x other ."),
        ("complete-into-braces", "x f@.", r"x f{\ a,b} ."),
        ("shell-transpose-words", "x 'a b' c@", "x c 'a b'"),
        ("forward-backward-delete-char", "abc@\x01@", "b"),
        ("delete-char-or-list", "abc\x01@", "bc"),
        ("history-and-alias-expand-line", "l !1:$@", "ls -l other"),
        ("fetch-history", "\x1b2@", ": also"),
        ("spell-correct-word", "x suorce@", "x source"),
        ("backward-byte", "ab@-", "a-b"),
        ("vi-bWord", "a b.c@-", "a -b.c"),
        ("vi-bword", "a b.c@-", "a b.-c"),
        ("execute-named-command", "ab@backward-char\r-", "a-b"),
        (
            "non-incremental-reverse-search-history",
            "@alp\x05!",
            ": alpha other!",
        ),
        ("skip-csi-sequence", "a@1;2Pb", "ab"),
    ] {
        shell.run(
            &format!("bind '\"@\": {function}'").replace('@', r"\100"),
            "",
        );
        shell.edit(keys, line);
    }
}

#[test]
fn some_print_under_the_line() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "inputrc",
        "\"@\": print-last-kbd-macro\n\"#\": dump-macros\n\"\\C-xa\": \"b\"\n\"\\C-xA\": do-lowercase-version\n",
    );
    let mut shell = Prompt::start(&sandbox);
    shell.check("\x18(a\x18)@", "% a\n\"a\"\n% a");
    shell.then("\x0c\x18A#", "% ab\n\\C-xa outputs b\n% ab");
}
