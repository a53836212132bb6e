//! What the renderer sends, and where.

use super::{LEFT, Prompt, Sandbox};

#[test]
fn only_the_difference_is_sent() {
    let sandbox = Sandbox::new();
    let mut shell = Prompt::with(&sandbox, &[("NO_COLOR", "1")]);
    shell.check("echo one", "% echo one");
    let before = shell.received().len();
    shell.press("s");
    shell.expect_screen("% echo ones");
    shell.press("\r");
    shell.expect_screen("% echo ones\nones\n%");
    let sent = shell.received().split_off(before);
    assert!(sent.starts_with("s\r"), "{sent:?}");
    assert_eq!(sent.matches("% ").count(), 1, "{sent:?}");
}

#[test]
fn the_line_is_drawn_on_descriptor_2() {
    let sandbox = Sandbox::new();
    let mut shell = Prompt::start(&sandbox);
    shell.run("exec >log", "");
    shell.run("echo kept", "");
    assert_eq!(super::read(&sandbox, "log"), "kept\n");
    shell.press("exec 2>errors; PS1=MA''RK\rexit\r");
    assert_eq!(shell.finish(), 0);
    assert!(super::read(&sandbox, "errors").contains("MARK"));
    assert!(!shell.text().contains("MARK"));
}

#[test]
fn a_wide_character_wraps_whole() {
    let sandbox = Sandbox::new();
    let mut shell = Prompt::start(&sandbox);
    shell.resize(10);
    shell.check(": abcde日本", "% : abcde\n日本");
    shell.press(format!("{LEFT}{LEFT}"));
    shell.wait_until("the cursor", |it| it.cursor_position() == (1, 0));
    shell.press("\x7f");
    shell.expect_screen("% : abcd日\n本");
    assert!(shell.screen().row_wrapped(0));
}

#[test]
fn a_line_that_just_fills_its_row_leaves_no_empty_one() {
    let sandbox = Sandbox::new();
    let mut shell = Prompt::start(&sandbox);
    shell.resize(10);
    shell.check("echo abc", "% echo abc");
    shell.wait_until("the cursor", |it| it.cursor_position() == (1, 0));
    shell.press("\r");
    shell.expect_screen("% echo abc\nabc\n%");
}

#[test]
fn a_resize_draws_the_line_anew_and_keeps_the_output() {
    let sandbox = Sandbox::new();
    let mut shell = Prompt::start(&sandbox);
    shell.run("echo a", "a");
    shell.press(": 日本語 0123456789");
    shell.expect_screen("% echo a\na\n% : 日本語 0123456789");
    shell.resize(12);
    shell.expect_screen("% echo a\na\n% : 日本語 0\n123456789");
    shell.resize(40);
    shell.expect_screen("% echo a\na\n% : 日本語 0123456789");
}

#[test]
fn a_grapheme_is_one_step_and_the_unseen_is_shown() {
    let sandbox = Sandbox::new();
    let mut shell = Prompt::start(&sandbox);
    shell.edit(": a👩\u{200d}💻🇸🇪\x7f\x7fb", ": ab");
    shell.edit(": a\u{200b}b", ": a<200B>b");
}

#[test]
fn a_redraw_mends_what_a_completion_function_has_written() {
    let sandbox = Sandbox::new();
    sandbox.write(
        ".shellrc",
        r#"noisy() { printf '\rnoise'; COMPREPLY=(word); }; complete -F noisy x
           bind '"@": redraw-current-line'"#,
    );
    Prompt::start(&sandbox).edit("x w\t@.", "x word .");
}
