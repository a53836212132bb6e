//! Every message and limit, with its place and status.

use super::URQL;
use crate::support::language::success;

const TOO_DEEP: &str = "syntax error: nesting too deep";

/// Each command is faulted where it starts, after the one before it has run.
#[track_caller]
fn assert_fail(commands: &[&str], message: &str, status: i32) {
    let stdout = if status == 0 { "я\n" } else { "я" };
    let expected = URQL.failure(stdout, &format!("1:7: {message}"), status);
    for command in commands {
        assert_eq!(
            URQL.run(format!("p я&\t {command}"), ""),
            expected,
            "{command}"
        );
    }
}

#[test]
fn load_errors_come_before_anything_runs() {
    for (quest, error) in [
        ("pln a\n  : ;b", "2:3: empty label"),
        ("pln a\n:b#c$", "2:1: substitution in label"),
    ] {
        assert_eq!(URQL.run(quest, ""), URQL.failure("", error, 2));
    }
}

#[test]
fn syntax_errors_are_warnings() {
    for (commands, message) in [
        (
            &["jump a", "-----", "then", "inv a", "#%\"x\"$"][..],
            "unknown command",
        ),
        (
            &[
                "x =",
                "x == 1",
                "x = 1/0 +",
                "x = 1 + not 0",
                "pln #1 (1)$",
                "pln # $",
                "inv+ ,a",
                "pause",
            ],
            "malformed expression",
        ),
        (&["x = (1"], "`(` without `)`"),
        (&["x = \"a & pln b", "x = \"##34$"], "unclosed string"),
        (&["if 1 & pln a", "if a pln b"], "`if` without `then`"),
        (&["else pln a", "x = 1 else"], "`else` without `if`"),
        (
            &["btn a", "btn a##44$b"],
            "`btn` needs a comma between its label and its caption",
        ),
        (&["instr a"], "`instr` needs `=` after the name"),
        (
            &["pln\"a\"", "goto:a"],
            "a blank must follow the command's name",
        ),
        (&["inv+", "inv- 2, "], "the item's name is missing"),
        (&["= 1", "input", "====="], "the variable's name is missing"),
        (
            &["end now", "quit 1", "x = 1)", "input a + b"],
            "extra text after the command",
        ),
    ] {
        assert_fail(commands, &format!("syntax error: {message}"), 0);
    }
}

#[test]
fn run_time_errors() {
    assert_fail(
        &["x = 0 and 1/0", "pln a#1/\"\"$", "#1/0$"],
        "division by zero",
        1,
    );
    assert_fail(
        &[
            "p ##0$",
            "p ##65.5$",
            "p ##55296$",
            "p ##1114112$",
            "p ##0-1$",
        ],
        "bad character code",
        1,
    );
    let huge = "9".repeat(200);
    let commands = [format!("x = {huge}*{huge}"), format!("x = {huge}{huge}")];
    assert_fail(&[&commands[0], &commands[1]], "number out of range", 1);
}

#[test]
fn a_refused_write_is_an_error() {
    assert_eq!(
        URQL.run_with(&["--stdout", "/dev/full"], "pln a", ""),
        URQL.failure("", "1:1: write error: No space left on device", 1)
    );
}

#[test]
fn a_million_commands_may_run_after_each_input() {
    // After the input: 3 * 333333 - 1 commands, and two more.
    let quest = "input n\n:a\ni = i + 1 & if i < n then goto a\np a& p b";
    assert_eq!(
        URQL.run(format!("{quest}& p c"), "333333"),
        URQL.failure("333333\nab", "4:11: runaway loop", 1)
    );
}

#[test]
fn a_thousand_procs_may_be_pending() {
    let quest = |most| format!(":a\nif count_a <= {most} then proc a");
    assert_eq!(URQL.run(quest(1000), ""), success(""));
    assert_eq!(
        URQL.run(quest(1001), ""),
        URQL.failure("", "2:25: proc nesting too deep", 1)
    );
}

#[test]
fn a_string_may_have_a_mebibyte_of_characters() {
    let longest = format!("s = \"я\"{}\n", " & s = s + s".repeat(20));
    assert_eq!(
        URQL.run(format!("{longest}instr t = #%s$ & pln #t$"), ""),
        success("1048576\n")
    );
    for command in [
        "s = s + \"a\"",
        "s = \"a#%s$\"",
        "p a#%s$",
        "btn a,#%s$#%s$",
        "#%s$#%s$ = 1",
    ] {
        let found = URQL.run(format!("{longest}{command}"), "");
        assert_eq!(
            found,
            URQL.failure("", "2:1: string too long", 1),
            "{command}"
        );
    }
}

#[test]
fn nesting_may_reach_200_levels() {
    for (before, after) in [("(", ")"), ("-", ""), ("not ", ""), ("#0+", "$")] {
        let quest = |n| {
            format!("x = {}1{}\npln #x$", before.repeat(n), after.repeat(n))
        };
        assert_eq!(URQL.run(quest(200), ""), success("1\n"));
        let error = format!("1:1: {TOO_DEEP}");
        assert_eq!(URQL.run(quest(201), ""), URQL.failure("", &error, 2));
    }
    let ifs = |n| "if 1 then ".repeat(n) + "pln in";
    assert_eq!(URQL.run(ifs(200), ""), success("in\n"));
    let error = format!("1:2001: {TOO_DEEP}");
    assert_eq!(URQL.run(ifs(201), ""), URQL.failure("", &error, 2));
}

#[test]
fn both_kinds_of_nesting_fit_the_stack_together() {
    let (open, close) = ("(".repeat(200), ")".repeat(200));
    let quest = format!(
        "pln {}7{}",
        format!("#{open}").repeat(200),
        format!("{close}$").repeat(200)
    );
    assert_eq!(URQL.run(quest, ""), success("7\n"));
}

#[test]
fn flat_chains_have_no_limit() {
    let quest = format!(
        "x = 0{}{} & pln #x$",
        "+1".repeat(50_000),
        " & x = x + 1".repeat(50_000)
    );
    assert_eq!(URQL.run(quest, ""), success("100000\n"));
}
