//! `SHELL_EDITOR=simple`.

use super::{Prompt, Sandbox, UP, read};

#[test]
fn the_simple_editor_has_history_and_completion() {
    let sandbox = Sandbox::new();
    sandbox.write(".shell_history", "echo earlier\n");
    sandbox.write("notes.txt", "hello\n");
    let mut shell = Prompt::with(&sandbox, &[("SHELL_EDITOR", "simple")]);
    shell.check(&format!("{UP}\r"), "% echo earlier\nearlier\n%");
    shell.run("my_function() { cat $1; }; my_variable=1", "");
    shell.check("my_fu\t not\t\r", "% my_function notes.txt\nhello\n%");
    shell.check("echo $my_v\t\r", "% echo $my_variable\n1\n%");
    shell.check("printen\t", "% printenv");
    assert_eq!(
        shell.screen().cell(0, 2).unwrap().fgcolor(),
        vt100::Color::Default
    );
    shell.press("\x03");
    shell.expect_last("\n%");
    shell.run("exec 3>three >log", "");
    shell.check(
        "if true\rthen echo $?; fi\r",
        "% if true\n> then echo $?; fi\n%",
    );
    shell.press("\x04");
    assert_eq!(shell.finish(), 0);
    assert_eq!(read(&sandbox, "log"), "0\n");
    assert_eq!(read(&sandbox, "three"), "");
}
