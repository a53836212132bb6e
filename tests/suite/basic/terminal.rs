//! What a person at a terminal sees.

use super::BASIC;
use crate::support::sandbox::Sandbox;
use crate::support::terminal::Terminal;

fn editor(sandbox: &Sandbox, kind: &str) -> Terminal {
    let mut command = sandbox.command();
    let mut terminal =
        Terminal::start(command.args(["--lang", "basic"]).env("TERM", kind));
    terminal.expect_last("Type HELP for a list of commands.\n>");
    terminal
}

#[test]
fn lines_can_be_edited_and_recalled() {
    let sandbox = Sandbox::new();
    let mut terminal = editor(&sandbox, "xterm");
    terminal.press("print 4\x0110 \r");
    terminal.expect_last("> 10 print 4\n>");
    terminal.press("\x1b[A\x01\x1b[3~2\r");
    terminal.expect_last("> 20 print 4\n>");
    terminal.press("run\r");
    terminal.expect_last("> run\n44\n[Computer]: Ready.\n>");
    terminal.press("\x04");
    assert_eq!(terminal.finish(), 0);
}

#[test]
fn a_paste_is_taken_line_by_line_and_read_keeps_its_prompt() {
    let sandbox = Sandbox::new();
    let mut terminal = editor(&sandbox, "xterm");
    terminal.press(
        "\x1b[200~1 print \"n? \"\r2 read n\r3 print n*2\x1b[201~\rRUN\r",
    );
    terminal.expect_last("\nn?");
    terminal.press("21\r");
    terminal.expect_last("n? 21\n42\n[Computer]: Ready.\n>");
}

#[test]
fn ctrl_c_stops_a_run_and_keeps_the_program() {
    for kind in ["xterm", "dumb"] {
        let sandbox = Sandbox::new();
        let mut terminal = editor(&sandbox, kind);
        // So slow a loop that it cannot reach the limit first.
        let slow = format!(
            "1 print \"started\\n\"\n2 let a=0{}\n3 goto 2",
            "+1".repeat(9999)
        );
        sandbox.write("slow", slow);
        terminal.press("LOAD slow\r");
        terminal.expect_last("loaded from file.\n>");
        terminal.press("RUN\r");
        terminal.expect("started");
        terminal.press("\x03");
        terminal.expect("[Computer]: Stopped in line: ");
        terminal.expect_last("\n>");
        terminal.press("-2\rLIST\r");
        terminal.expect("1 PRINT \"started\\n\"\n3 GOTO 2\n>");
    }
}

#[test]
fn ctrl_c_drops_a_line_or_stops_a_read() {
    let sandbox = Sandbox::new();
    let mut terminal = editor(&sandbox, "xterm");
    // As on any terminal, Ctrl-C drops what was typed ahead too.
    terminal.press("1 print 1\x03");
    terminal.expect_last("> 1 print 1\n>");
    terminal.press("1 print \"n?\"\r2 read n\rRUN\r");
    // Bracketed paste is on while the editor has the keyboard.
    terminal.wait_until("the read", |screen| {
        screen.bracketed_paste() && screen.contents().ends_with("\nn?")
    });
    terminal.press("\x03");
    terminal.expect("<stdin>:2:8: [Computer]: Stopped in line: 2");
    terminal.expect_last("\n>");
    terminal.press("END\r");
    assert_eq!(terminal.finish(), 0);
}

#[test]
fn an_error_shows_its_line_and_advice() {
    let (_sandbox, mut terminal) =
        BASIC.on_terminal("1 print 5\n2 print x + 1\n", &[]);
    assert_eq!(terminal.finish(), 1);
    let text = terminal.text();
    assert!(
        text.starts_with("5\na.bas:2:9: [Syntax error]: Unrec"),
        "{text}"
    );
    assert!(
        text.contains("2 | 2 print x + 1\n  |         ^^^^^\n"),
        "{text}"
    );
    assert!(
        text.ends_with("help: give it a value first, with let or read"),
        "{text}"
    );
}

#[test]
fn an_error_names_a_character_that_cannot_be_seen() {
    for (program, cause) in [
        ("1 print\u{a0}5\n", "has a no-break space (U+00A0)"),
        ("1 \x1b[1mprint\x1b[0m 5\n", "has a terminal's colour codes"),
    ] {
        let (_sandbox, mut terminal) = BASIC.on_terminal(program, &[]);
        terminal.expect(cause);
    }
}
