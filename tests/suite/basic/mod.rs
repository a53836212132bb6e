//! BASIC-lite. Plain programs are in `tests/cases/basic`.

mod editor;
mod messages;
mod terminal;

use serde_json::json;

use crate::support::language::{Language, as_windows_saves, success};
use crate::support::sandbox::Sandbox;

const BASIC: Language = Language("a.bas");

#[test]
fn check_loads_and_runs_nothing() {
    let check = |program| BASIC.run_with(&["-n"], program, "");
    assert_eq!(check("10 print 1/0"), success(""));
    let message = "1:10: [Syntax error]: Missing brackets in line: 10";
    assert_eq!(check("10 print ("), BASIC.failure("", message, 2));
}

#[test]
fn a_program_may_be_an_argument() {
    let found =
        Sandbox::new().run(&["--lang", "basic", "-c", "1 print 6*7"], "");
    assert_eq!(found, success("42"));
}

#[test]
fn a_missing_file_is_reported_as_the_shell_does() {
    let found = Sandbox::new().run(&["no.bas"], "");
    assert_eq!(found.stderr, "shell: no.bas: No such file or directory\n");
    assert_eq!(found.status, 127);
}

#[test]
fn files_from_windows_read_the_same() {
    for bytes in as_windows_saves("10 print \"é😀\"\n20 print 1\n") {
        assert_eq!(BASIC.run(bytes, ""), success("é😀1"));
    }
}

#[test]
fn a_file_may_end_all_its_lines_with_cr() {
    assert_eq!(
        BASIC.run("0 note\r1 print 1\r2 print 2\r", ""),
        success("12")
    );
    assert_eq!(BASIC.run("1 print \"a\rb\"", ""), success("a\rb"));
    for program in [
        "0 a \" note\r1 print 1\r2 print 2",
        "1 print 1\r2 print 2\n",
    ] {
        assert_eq!(BASIC.run(program, ""), success("12"), "{program:?}");
    }
    let typed = Sandbox::new().run(&["--lang", "basic"], "1 print 12\rRUN\r");
    assert!(typed.stdout.starts_with("12"), "{typed:?}");
}

#[test]
fn a_legacy_code_page_gets_one_warning() {
    let program = b"0 \xe9\n1 print \"caf\xe9\"\n2 print \"\xe9\"\n";
    let typed = Sandbox::new().run(&["--lang", "basic"], program);
    for found in [BASIC.run(program, ""), typed] {
        let warning = ":2:13: warning: this text is not UTF-8";
        assert!(found.stderr.contains(warning), "{found:?}");
        assert_eq!((found.stderr.lines().count(), found.status), (1, 0));
    }
    assert_eq!(BASIC.run(b"0 caf\xe9\n1 print 1", ""), success("1"));
}

#[test]
fn a_log_names_a_no_break_space() {
    for program in ["1 print\u{a0}5".as_bytes(), b"1\xa0print 5"] {
        let found = BASIC.run(program, "");
        assert!(found.stderr.contains("has a no-break space"), "{found:?}");
        assert_eq!(found.status, 2);
    }
}

#[test]
fn dump_has_every_instruction_in_number_order() {
    let program =
        " 20 print \"é\\n\" \n10 read My A\n30 print\n40 if 1.5\n50 goto B";
    let lines = json!([
        {"Type": "Read", "Number": 10, "Location": "[2, 1]-[2, 12]", "Name": "mya"},
        {"Type": "Print", "Number": 20, "Location": "[1, 2]-[1, 15]", "Expr":
            {"Type": "String", "Location": "[1, 11]-[1, 15]", "Text": "é\n"}},
        {"Type": "Print", "Number": 30, "Location": "[3, 1]-[3, 8]", "Expr": null},
        {"Type": "If", "Number": 40, "Location": "[4, 1]-[4, 9]", "Expr":
            {"Type": "Number", "Location": "[4, 7]-[4, 9]", "Value": 1.5}},
        {"Type": "Goto", "Number": 50, "Location": "[5, 1]-[5, 9]", "Expr":
            {"Type": "Register", "Location": "[5, 9]-[5, 9]", "Name": "b"}},
    ]);
    assert_eq!(
        BASIC.dump(program),
        json!({"Language": "basic", "Lines": lines})
    );
}

#[test]
fn dump_locates_operators_across_blanks_and_parentheses() {
    let expected = json!({
        "Type": "Assign", "Location": "[1, 7]-[1, 21]", "Name": "a", "Value": {
            "Type": "Binary", "Location": "[1, 11]-[1, 21]", "Op": "&&",
            "Left": {
                "Type": "Unary", "Location": "[1, 12]-[1, 13]", "Op": "-",
                "Operand": {"Type": "Register", "Location": "[1, 13]-[1, 13]", "Name": "b"}},
            "Right": {"Type": "Number", "Location": "[1, 19]-[1, 21]", "Value": 10}}
    });
    assert_eq!(
        BASIC.dump("1 let A = (-b)& & 1 0")["Lines"][0]["Expr"],
        expected
    );
}

#[test]
fn a_flat_chain_has_no_limit() {
    let program = format!("10 print 1{}", "+1".repeat(99_999));
    assert_eq!(BASIC.run(&program, ""), success("100000"));
    let dump = BASIC.run_with(&["--dump"], &program, "");
    assert_eq!(dump.stdout.matches("Binary").count(), 99_999);
}

#[test]
fn nesting_may_reach_200_levels() {
    let message = "1:10: [Syntax error]: Expression too deep in line: 10";
    for (before, after) in [("(", ")"), ("-", ""), ("a=", "")] {
        let program =
            |n| format!("10 print {}7{}", before.repeat(n), after.repeat(n));
        assert_eq!(BASIC.run(program(200), ""), success("7"));
        assert_eq!(BASIC.run(program(201), ""), BASIC.failure("", message, 2));
    }
}

#[test]
fn ten_million_instructions_may_run_after_each_read() {
    // Lines 30 to 60 are 1 + 3 * 3333333 instructions.
    let program = "10 print 1\n20 read n\n30 let i = 0\n40 let i = i + 1\n\
                   50 if i == n\n55 print 2\n60 goto 40\n";
    assert_eq!(BASIC.run(program, "3333333"), success("12"));
    let message =
        "8:1: [Syntax error]: Program shutdown due to infinite cycle!";
    assert_eq!(
        BASIC.run(format!("{program}70 print 3"), "3333333"),
        BASIC.failure("12", message, 1)
    );
}

#[test]
fn the_example_finds_a_number() {
    let found = BASIC.run_example("guess.bas", "1\n-1\n0\n");
    let ending =
        "Is it 50? Is it 75? Is it 62? Found it in 3 tries.\nGoodbye.\n";
    assert!(found.stdout.ends_with(ending), "{found:?}");
}
