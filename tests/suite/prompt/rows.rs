//! Commands of several lines.

use super::{DOWN, Prompt, Sandbox, UP};

#[test]
fn an_unfinished_command_stays_editable() {
    let sandbox = Sandbox::new();
    let mut shell = Prompt::start(&sandbox);
    shell.check(
        "for i in 1\rdo echo 日$i\r",
        "% for i in 1\n> do echo 日$i\n>",
    );
    shell.press(format!("{UP}{UP}\x05 2{DOWN}{DOWN}done\r"));
    shell.expect_screen("% for i in 1 2\n> do echo 日$i\n> done\n日1\n日2\n%");
}

#[test]
fn every_kind_of_open_end_gets_a_row() {
    let sandbox = Sandbox::new();
    let mut shell = Prompt::start(&sandbox);
    shell.run("alias begin='{'; PS2='$((++n))> '", "");
    for (number, first, second) in [
        (1, "echo \\", "a"),
        (2, "echo a |", "cat"),
        (3, "echo $(", "echo a)"),
        (4, "begin", "echo a; }"),
        (5, "echo a; cat <<E", "E"),
    ] {
        shell.check(
            &format!("{first}\r{second}\r"),
            &format!("% {first}\n{number}> {second}\na\n%"),
        );
    }
}

#[test]
fn a_syntax_error_or_ctrl_d_or_ctrl_c_ends_it() {
    let sandbox = Sandbox::new();
    let mut shell = Prompt::start(&sandbox);
    shell.press("if true\rfi\r");
    shell.expect("unexpected token `fi'");
    shell.expect_last("\n%");
    shell.check("cat <<E\rtext\r", "% cat <<E\n> text\n>");
    shell.press("\x04");
    shell.expect_last("\ntext\n%");
    shell.check("echo 'a\rb", "% echo 'a\n> b");
    shell.cancel();
    shell.run("echo $?", "130");
}
