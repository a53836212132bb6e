//! Every message, with its place and status.

use super::BASIC;

/// Each row is a program and its message after the file's name.
#[track_caller]
fn assert_errors(status: i32, rows: &[(&str, &str)]) {
    for (program, message) in rows {
        let expected = BASIC.failure("", message, status);
        assert_eq!(BASIC.run(program, ""), expected, "{program}");
    }
}

#[test]
fn bad_line_numbers() {
    let message = "2:3: [Syntax error]: Invalid line identifier";
    for word in [
        "print",
        "+1",
        "1.0",
        "-",
        "10print",
        "2147483648",
        "-2147483648",
    ] {
        assert_errors(2, &[(&format!("1 print 1\n \t{word} 1"), message)]);
    }
    let message = "2:2: [Syntax error]: Line identifier already exists: 10";
    assert_errors(2, &[("10 print\n 010 junk", message)]);
}

#[test]
fn unknown_keywords() {
    for (program, column) in
        [("7 print\"x\"", 3), ("7  ", 2), (" 7\tlist 1", 4)]
    {
        let message = format!(
            "1:{column}: [Syntax error]: Instruction not recognized in line: 7"
        );
        assert_errors(2, &[(program, &message)]);
    }
}

#[test]
fn wrong_literals() {
    let message = "1:9: [Syntax error]: Wrong string literal in line: 7";
    for parameter in
        ["\"", "\"a", "\"a\\\"", "\"a\" \"b\"", "(\"a\"", "\"a\"+1"]
    {
        assert_errors(2, &[(&format!("7 print {parameter}"), message)]);
    }
}

#[test]
fn brackets_are_checked_first() {
    let message = "1:9: [Syntax error]: Missing brackets in line: 7";
    for rest in ["print )(", "read  (a", "if    1)", "goto  ((*)", "let   ("] {
        assert_errors(2, &[(&format!("7 {rest}"), message)]);
    }
}

#[test]
fn malformed_parameters() {
    for (keyword, role, parameters) in [
        (
            "print",
            "a print argument",
            &["1e5", "1.2.3", ".", "()", "é", "a & b"][..],
        ),
        (
            "if",
            "an if condition",
            &["", "1 >", "a===1", "\"a\"", "1!"],
        ),
        ("goto", "a goto argument", &["", "2(3)"]),
        (
            "let",
            "a let argument",
            &["", "a", "a==1", "(a)=1", "-a=1", "a=1+b=2"],
        ),
        ("read", "a read argument", &["", "1", "a,b", "(a)"]),
    ] {
        for parameter in parameters {
            let column =
                keyword.len() + if parameter.is_empty() { 3 } else { 4 };
            let message = format!(
                "1:{column}: [Syntax error]: Can not recognize \"{parameter}\" as {role} in line: 7"
            );
            assert_errors(
                2,
                &[(&format!("7 {keyword} {parameter} "), &message)],
            );
        }
    }
}

#[test]
fn run_errors() {
    let unset =
        "1:7: [Syntax error]: Unrecognized register name \"MySum\" in line: 7";
    let fraction = "1:8: [Syntax error]: Can not recognize \"7 / 2\" as a goto argument in line: 7";
    let nowhere =
        "1:8: [Syntax error]: No line identifier found to jump to in line: 7";
    let division = "1:9: [Error]: Division by zero in line: 7";
    let range = "1:9: [Error]: Number out of range in line: 7";
    let huge = "9".repeat(200);
    assert_errors(
        1,
        &[
            ("7 let mysum = My Sum + 1", unset),
            ("7 goto 7 / 2", fraction),
            ("7 goto 0", nowhere),
            ("7 goto 4294967303", nowhere),
            ("7 print 1/0", division),
            ("7 print 1%-.9", division),
            (&format!("7 print {huge}{huge}"), range),
            (&format!("7 print 1/({huge}*{huge})"), range),
        ],
    );
}

#[test]
fn invalid_input() {
    let message = "1:2: [Error]: Invalid input were given!";
    let too_deep = format!("{}1", "-".repeat(201));
    for answer in [
        "", "\n", " \r\n", "b=1", "0&&(b=1)", "b", "1/0", "(1", &too_deep,
    ] {
        assert_eq!(
            BASIC.run(" 7 read a", answer),
            BASIC.failure("", message, 1)
        );
    }
}

#[test]
fn a_refused_write_is_blamed_on_its_print() {
    let program = "1 let a = 1\n2 print a\n3 print a\n4 print 1/0";
    assert_eq!(
        BASIC.run_with(&["--stdout", "/dev/full"], program, ""),
        BASIC.failure("", "2:9: [Error]: Unknown error in line: 2", 1)
    );
}
