use super::{assert_has, run, run_file};
use crate::support::sandbox::{Sandbox, finish};
use crate::support::terminal::Terminal;

fn explained(script: &str) -> String {
    run_file(&["--explain"], script).stderr
}

#[test]
fn without_a_terminal_a_message_is_one_line() {
    assert_eq!(
        run("set -e; ecoh hi").stderr,
        "t.sh: line 1: ecoh: command not found\n"
    );
}

#[test]
fn a_mistyped_command_gets_a_caret_and_its_nearest_match() {
    let expected = "\
t.sh: line 1: ecoh: command not found
 --> t.sh:1:7
  |
1 | true; ecoh hi
  |       ^^^^
  |
  = help: did you mean `echo`?
";
    assert_eq!(explained("true; ecoh hi"), expected);
    assert_has(
        &explained("deploy() { :; }; deplyo"),
        "did you mean `deploy`?",
    );
    assert!(!explained("qqqzzzqqq").contains("help"));
}

#[test]
fn a_terminal_or_the_variable_turns_it_on() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(
        sandbox
            .command()
            .args(["-c", "ecoh $'\\e[2J'; $'a\\e[2J'; cd $'b\\e[2J'"]),
    );
    terminal.expect("cd: $'b\\E[2J'");
    assert_has(&terminal.text(), "did you mean `echo`?");
    let result = finish(
        sandbox
            .command()
            .env("SHELL_EXPLAIN", "1")
            .args(["-c", "ecoh"]),
        "",
    );
    assert_has(&result.stderr, "1 | ecoh\n  | ^^^^\n");
}

#[test]
fn the_caret_follows_source_eval_functions_and_here_documents() {
    assert_has(
        &explained("echo 'f() { cd /nope; }' > lib; . ./lib\nf"),
        " --> ./lib:1:10\n  |\n1 | f() { cd /nope; }\n  |          ^^^^^\n",
    );
    assert_has(
        &explained("x=nope\neval \": ; $x\""),
        " --> t.sh (eval):2:5\n  |\n2 | : ; nope\n  |     ^^^^\n",
    );
    assert_has(
        &explained("set -u; name=1\ncat <<E\nhello $nmae\nE"),
        "3 | hello $nmae\n  |       ^^^^^\n  |\n  = help: did you mean `$name`?",
    );
}

/// The text above the carets.
fn underlined(script: &str) -> String {
    let report = explained(script);
    let lines: Vec<_> = report.lines().collect();
    let at = lines.iter().position(|line| line.contains('^')).unwrap();
    let columns = lines[at].find('^').unwrap()..=lines[at].rfind('^').unwrap();
    lines[at - 1][columns].to_owned()
}

#[test]
fn a_builtin_marks_the_word_at_fault_or_else_the_whole_command() {
    for (script, word) in [
        (r#"x=1; printf -v1b %s "$x""#, "-v1b"),
        (r#"x=1; read -p "$x" -a1b"#, "-a1b"),
        ("read a 1b c <<< text", "1b"),
        ("getopts 1b 1b", "getopts 1b 1b"),
        ("[ x -eq 2 ]", "x"),
        (r#"n=x; test "$n" -eq 2"#, r#""$n""#),
        ("trap : INT FOO", "FOO"),
        ("cd -LZ /", "-LZ"),
        ("hash cat nosuch", "nosuch"),
        ("command nosuch", "nosuch"),
        ("for ((i = 0; i < 1/0; i++)); do :; done", "i < 1/0"),
    ] {
        assert_eq!(underlined(script).trim(), word, "{script}");
    }
}

#[test]
fn help_goes_with_the_error_and_not_with_its_words() {
    assert_has(&explained("test a b c d e"), "put it in double quotes");
    assert_has(&explained("x='a b'; : > $x"), "exactly one word");
    assert!(!explained(": ${x:?n: integer expected}").contains("help"));
}

#[test]
fn the_caret_is_under_the_part_that_failed() {
    for (script, shown) in [
        (
            r#"set -u; echo "cost: \$price is" "$price""#,
            format!("  | {}^^^^^^\n", " ".repeat(33)),
        ),
        ("echo 1/0 $((1/0))", "  |          ^^^^^^^^\n".to_owned()),
        (
            "set -u; cat <<-E\n\tx $x\nE",
            "2 |     x $x\n  |       ^^\n".to_owned(),
        ),
        (
            "set -u; : `echo \\$1 $x`",
            "  |                 ^^^\n".to_owned(),
        ),
        ("d=/nope; cd \"$d\"", "  |             ^^^^\n".to_owned()),
        ("cat /no/f </no/f", "  |            ^^^^^\n".to_owned()),
    ] {
        assert_has(&explained(script), &shown);
    }
}

#[test]
fn text_from_an_alias_points_at_the_alias() {
    let setup =
        "shopt -s expand_aliases; alias l='echo a long value' n=': ; nope'\n";
    assert_has(
        &explained(&format!("{setup}l; ecoh")),
        "2 | l; ecoh\n  |    ^^^^\n",
    );
    assert_has(
        &explained(&format!("{setup}l; n x")),
        "2 | l; n x\n  |    ^ in the value of this alias\n",
    );
}

#[test]
fn what_is_never_closed_is_shown_where_it_opened() {
    for (script, shown) in [
        (
            ":\necho \"a\n\n",
            "2 | echo \"a\n  |      ^ this is never closed",
        ),
        (
            ":\n if true; then\n:\n",
            "2 |  if true; then\n  |  ^^ this `if` is never closed",
        ),
        ("for x in a; do\n:\n", "close it with `done`"),
        (
            "x=$(echo\n:\n",
            "1 | x=$(echo\n  |   ^^ this `$(` is never closed",
        ),
        (
            "cat <<END\ntext\n END\n",
            "1 | cat <<END\n  |       ^^^ this here-document is never closed",
        ),
    ] {
        assert_has(&explained(script), shown);
    }
}

#[test]
fn common_slips_get_a_line_of_advice() {
    for (script, advice) in [
        ("x = 1", "no spaces around `=`"),
        ("$x=1", "has no `$`"),
        ("echo\u{a0}a", "line 1 has a no-break space"),
        ("for\u{a0}x in a\ndo :; done", "line 1 has a no-break space"),
        ("if [$x]; then :; fi", "words of their own"),
        ("[ a = a]", "put a space before it"),
        ("[ $x = a ]", "put it in double quotes"),
        ("if true\n  echo\nfi", "`then` is missing"),
        ("while true\n  echo\ndone", "`do` is missing"),
        ("f() { echo }", "`}` needs a `;`"),
        ("set -u; echo $1", "write `${1:-}`"),
    ] {
        assert_has(&explained(script), advice);
    }
}

#[test]
fn control_characters_in_the_source_are_escaped() {
    let text = explained("nope \x1b[31m");
    assert_has(&text, "1 | nope \\x1b[31m");
    assert!(!text.contains('\x1b'));
}

#[test]
fn errexit_shows_the_command_its_status_and_the_callers() {
    let expected = "\
t.sh: line 2: set -e: `( exit 3 )' failed with status 3
 --> t.sh:2:11
  |
2 | inner() { (exit 3); }
  |           ^^^^^^^^
  in inner, called at t.sh:3
  in outer, called at ./lib:1
  in ./lib, sourced at t.sh:4
";
    assert_eq!(
        explained(
            "set -e\ninner() { (exit 3); }\nouter() { inner; }\necho outer > lib; . ./lib"
        ),
        expected
    );
}

#[test]
fn nounset_shows_the_callers_and_a_long_stack_is_cut() {
    let text =
        explained("set -u\nf() { (($1)) || echo $nope; f $(($1 - 1)); }\nf 99");
    assert_has(&text, "  in f, called at t.sh:2\n  ... 80 more calls\n");
    assert!(text.ends_with("  in f, called at t.sh:3\n"), "{text}");
}
