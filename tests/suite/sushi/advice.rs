//! Warnings, and errors that say what to write.

use super::{FILE, sandbox_with};
use crate::support::language::{Language, success};

const SUSHI: Language = Language(FILE);

/// What a log gets from a program that is refused.
fn refusal(program: &str) -> String {
    let found = SUSHI.run(program, "");
    assert_eq!((found.status, &*found.stdout), (2, ""), "{program}");
    found.stderr
}

#[test]
fn checking_warns_of_what_only_looks_like_shell_syntax() {
    for (word, advice) in [
        ("&&", "`! a, and ! b`"),
        (">", "redirect to ./file`"),
        (">out.txt", "redirect to ./file`"),
        (">>", "redirect to ./file append`"),
        ("<", "redirect from ./file`"),
        ("2>/dev/null", "redirect stderr to ./file`"),
        ("2>&1", "redirect stderr to stdout`"),
        ("a\u{a0}b", "a no-break space (U+00A0)"),
    ] {
        let program = format!("! echo {word} c");
        let found = SUSHI.run_with(&["-n"], &program, "");
        assert!(
            found.stderr.starts_with("case.sushi:1:8: warning: ")
                && found.stderr.contains(advice),
            "{found:?}"
        );
        assert_eq!(found.status, 0);
        assert_eq!(SUSHI.run(&program, ""), success(&format!("{word} c\n")));
    }
}

#[test]
fn quoted_or_longer_words_get_no_warning() {
    let program = "! echo \"&&\" '>' \\< \"||\" a>b <b> -> >= \"a\u{a0}b\"";
    assert_eq!(SUSHI.run_with(&["-n"], program, ""), success(""));
}

#[test]
fn a_terminal_gets_the_warning_and_the_program_runs() {
    let (_sandbox, mut terminal) = SUSHI.on_terminal("! echo ran && b", &[]);
    assert_eq!(terminal.finish(), 0);
    let text = terminal.text();
    assert!(text.starts_with("case.sushi:1:12: warning: `&&`"), "{text}");
    assert!(text.contains("\nran && b"), "{text}");
}

#[test]
fn checking_warns_of_an_export_that_no_child_can_use() {
    for (program, cause) in [
        ("export define f(b: Bool) = ()", "its parameter `b`"),
        ("export define f() = ! echo ${args[0]}", "it uses `args`"),
        ("export define printf() = ()", "bash needs that name"),
        ("export define UID = 1", "`UID` is read-only"),
    ] {
        let found = SUSHI.run_with(&["-n"], program, "");
        assert!(found.stderr.contains(cause), "{found:?}");
        assert_eq!(found.status, 0);
    }
}

#[test]
fn an_error_says_what_to_write_in_a_log() {
    for (program, advice) in [
        ("! true || ! echo b", "write `! a, or ! b`"),
        ("! echo http://host/", "write `\\:`"),
        ("! cut -d: -f1", "write `\\:`"),
        ("! echo hello, world", "write `\\,`"),
        ("! cut -d, -f1", "write `\\,`"),
        ("! echo ${7 / 2}", "write `//`"),
        ("define n = 7\nn = n/2", "write `//`"),
        ("define n = length \"a\" / 2", "write `//`"),
        ("define n: Int = args[0]", "`int text`"),
        ("lenght \"a\"", "did you mean `length`?"),
        ("ls ./a", "write `! ls`"),
        ("split \"a\"", "write `split text separator`"),
        ("define\u{a0}x = 1", "a no-break space (U+00A0)"),
        ("if true:\n\u{202f}()", "no-break space (U+202F)"),
    ] {
        let message = refusal(program);
        assert!(message.contains(advice), "{program}: {message}");
        assert_eq!(message.lines().count(), 1, "{message}");
    }
}

#[test]
fn a_comma_or_colon_in_its_place_is_not_blamed() {
    for program in ["! true, and absent", "if ! true: absent"] {
        assert!(!refusal(program).contains("ends a command"), "{program}");
    }
}

#[test]
fn a_no_break_space_in_a_program_name_is_named_in_a_log() {
    let found = SUSHI.run("! echo\u{a0}a", "");
    assert!(found.stderr.contains("a no-break space"), "{found:?}");
}

#[test]
fn a_cr_alone_always_gets_a_message() {
    for program in [
        "! echo a\r! echo b\r",
        "! echo a\r! echo b\n",
        "# it's hidden\r! echo b\n",
        "()\n! echo a\r! echo b",
    ] {
        let found = sandbox_with(program).run(&[FILE], "");
        assert!(found.stderr.contains("CR alone"), "{program:?}: {found:?}");
    }
    assert_eq!(SUSHI.run("! echo \"a\rb\"\n", ""), success("a\rb\n"));
}
