//! What a player at a terminal sees.

use vt100::Color;

use super::URQL;
use crate::support::terminal::Terminal;

const COLORFUL: &str = "\
pln plain
style_dos_textcolor = 1 * 16 + 12 & pln red on blue
style_dos_textcolor = 300 & pln out of range
btn a,White
:a";

/// The foreground and background at the start of a row.
fn colors(terminal: &Terminal, row: u16) -> (Color, Color) {
    let cell = terminal.screen().cell(row, 0).unwrap();
    (cell.fgcolor(), cell.bgcolor())
}

#[test]
fn a_game_has_a_prompt_and_echoes_once() {
    let quest =
        "p Name? & input name & inv+ lamp & btn a,Go\nend\n:a\np Bye, #%name$";
    let (_sandbox, mut terminal) = URQL.on_terminal(quest, &[]);
    for (awaited, keys) in [
        ("Name?", "Аня\r"),
        ("Go\n>", "i\r"),
        ("lamp: 1\n>", "x\r"),
        ("choice\n>", "\r"),
    ] {
        terminal.expect_last(awaited);
        terminal.press(keys);
    }
    assert_eq!(terminal.finish(), 0);
    assert_eq!(
        terminal.text(),
        "Name? Аня\n\n[1] Go\n> i\nlamp: 1\n> x\ninvalid choice\n>\n> [1] Go\nBye, Аня"
    );
}

#[test]
fn dos_colors_become_the_terminals() {
    let (_sandbox, mut terminal) = URQL.on_terminal(COLORFUL, &[]);
    terminal.expect_last("White\n>");
    assert_eq!(colors(&terminal, 0), (Color::Default, Color::Default));
    assert_eq!(colors(&terminal, 1), (Color::Idx(9), Color::Idx(4)));
    assert_eq!(colors(&terminal, 2), (Color::Idx(0), Color::Idx(8)));
    assert_eq!(colors(&terminal, 4), (Color::Idx(15), Color::Idx(0)));
    assert_eq!(colors(&terminal, 5), (Color::Default, Color::Default));
    terminal.press("\x04");
    assert_eq!(terminal.finish(), 0);
}

#[test]
fn colors_can_be_refused() {
    for setting in [("NO_COLOR", "1"), ("TERM", "dumb")] {
        let (_sandbox, mut terminal) = URQL.on_terminal(COLORFUL, &[setting]);
        terminal.expect_last("White\n>");
        assert_eq!(colors(&terminal, 1), (Color::Default, Color::Default));
    }
}

#[test]
fn cls_clears_and_pause_waits() {
    let quest = "pln old& cls & p new& pause 100000000 & p , and never this";
    let (_sandbox, mut terminal) = URQL.on_terminal(quest, &[]);
    terminal.expect("new");
    terminal.press("\x03");
    assert_eq!(terminal.finish(), 130);
    assert_eq!(terminal.text().trim_end_matches("^C"), "new");
}

#[test]
fn a_pause_of_no_length_does_not_excuse_a_loop() {
    let (_sandbox, mut terminal) =
        URQL.on_terminal(":a\npause 0 & goto a", &[]);
    assert_eq!(terminal.finish(), 1);
    assert!(terminal.text().starts_with("a.qst:2:1: runaway loop"));
}

#[test]
fn a_warning_shows_its_line() {
    let (_sandbox, mut terminal) = URQL.on_terminal("p Ёж& ест\r\n", &[]);
    assert_eq!(terminal.finish(), 0);
    let text = terminal.text();
    assert!(text.starts_with("Ёж\na.qst:1:7: syntax error: "), "{text}");
    assert!(text.contains("1 | p Ёж& ест\n  |       ^\n"), "{text}");
}

#[test]
fn answers_can_be_edited_and_recalled() {
    let quest = "p A?#$& input a & p B?#$& input b & pln #%a$ #%b$";
    let (_sandbox, mut terminal) = URQL.on_terminal(quest, &[]);
    terminal.expect_last("A?");
    terminal.press("ёк\x1b[Dжи\r");
    terminal.expect_last("B?");
    terminal.press("\x1b[Aи\r");
    assert_eq!(terminal.finish(), 0);
    assert_eq!(terminal.text(), "A? ёжик\nB? ёжики\nёжик ёжики");
}

#[test]
fn a_question_keeps_its_color() {
    let quest = "style_dos_textcolor = 12 & p Name?& input name";
    let (_sandbox, mut terminal) = URQL.on_terminal(quest, &[]);
    terminal.expect_last("Name?");
    terminal.press("x");
    terminal.expect_last("Name?x");
    assert_eq!(colors(&terminal, 0), (Color::Idx(9), Color::Idx(0)));
}

#[test]
fn anykey_needs_no_enter() {
    for (key, code) in [("z", 122), ("\r", 13), ("\x1b", 27), ("я", 1103)] {
        let (_sandbox, mut terminal) =
            URQL.on_terminal("p Press& anykey k & pln #k$", &[]);
        terminal.expect_last("Press");
        terminal.press(key);
        assert_eq!(terminal.finish(), 0);
        assert_eq!(terminal.text(), format!("Press\n{code}"));
    }
}

#[test]
fn ctrl_c_at_the_buttons_ends_the_game() {
    let (_sandbox, mut terminal) = URQL.on_terminal(":a\nbtn a,Go", &[]);
    terminal.expect_last("Go\n>");
    terminal.press("\x03");
    assert_eq!(terminal.finish(), 130);
}
