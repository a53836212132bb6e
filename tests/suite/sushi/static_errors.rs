//! Each kind of error that is found before a program runs, and its place.

use super::{FILE, sandbox_with};

fn assert_refused(kind: &str, programs: &[(&str, &str)]) {
    for (place, program) in programs {
        let found = sandbox_with(program).run(&[FILE], "");
        let start = format!("{FILE}:{place}: {kind}: ");
        assert!(found.stderr.starts_with(&start), "{program:?}: {found:?}");
        assert_eq!((found.status, &*found.stdout), (2, ""), "{program:?}");
    }
}

#[test]
fn lexical_errors() {
    assert_refused(
        "LexicalError",
        &[
            ("1:5", "\"é\" @"),
            ("1:1", "$x"),
            ("1:8", "! echo \"open\n\""),
            ("1:8", "! echo \"${1\n! echo"),
            ("1:1", "''"),
            ("1:1", "'ab'"),
            ("1:10", "! echo it's"),
            ("1:1", "9223372036854775808"),
            ("1:1", "0x10"),
            ("1:2", "1.5"),
            ("1:1", "~root"),
            ("1:4", "# a\r! echo b\r"),
            ("2:2", "if true:\n \t()"),
            ("2:3", "! echo\n# \0"),
        ],
    );
}

#[test]
fn layout_errors() {
    assert_refused(
        "UnexpectedIndent",
        &[
            ("2:2", "()\n ()"),
            ("2:1", " ()\n()"),
            ("3:3", "if true:\n    ()\n  ()"),
            ("2:3", "if true: ()\n  ()"),
            ("2:2", "if true: ()\n else: ()"),
            ("3:2", "switch 1\ncase 1: ()\n case 2: ()"),
        ],
    );
    assert_refused(
        "EmptyBlock",
        &[
            ("1:1", "if true:\n()"),
            ("2:1", "if true: ()\nelse"),
            ("1:1", "for true\n  # nothing"),
            ("1:1", "define f() =\nreturn"),
            ("3:1", "switch 1\ncase 1:\ndefault:"),
        ],
    );
}

#[test]
fn loop_levels() {
    assert_refused(
        "InvalidLoopLevel",
        &[
            ("1:1", "break"),
            ("1:11", "for true: continue 2"),
            ("1:11", "for true: break 0"),
            ("1:24", "for true: define f() = break"),
            ("2:9", "switch 1\ncase 1: break"),
        ],
    );
}

#[test]
fn syntax_errors() {
    assert_refused(
        "SyntaxError",
        &[
            ("1:1", "return"),
            ("1:8", "define if = 1"),
            ("1:15", "export define _sushi_x = 1"),
            ("1:4", "f(1, 2)"),
            ("2:1", "1\n* 2"),
            ("1:4", "{1,}"),
            ("1:3", "(1"),
            ("1:4", "();;"),
            ("1:2", "!\n()"),
            ("1:9", "! echo a:b"),
            ("1:10", "! echo ${}"),
            ("1:14", "if true: (); else: ()"),
            ("2:1", "switch 1\ndefault: ()"),
            ("1:17", "define a: Array Array Int = {}"),
            ("1:18", "! a, redirect to here | ! b"),
            ("1:34", "! a, redirect to here, stderr to here"),
            ("1:20", "! a, redirect from here"),
            ("1:7", "! a | 1"),
        ],
    );
}

#[test]
fn scope_errors() {
    assert_refused(
        "UndefinedIdentifier",
        &[
            ("1:12", "define x = x"),
            ("1:14", "define f() = g()\ndefine g() = ()"),
            ("2:1", "for x in {1}: ()\nx"),
            ("2:1", "1 + true\nlater"),
        ],
    );
    assert_refused(
        "Redefinition",
        &[
            ("2:8", "define f() = ()\ndefine f = 1"),
            ("1:18", "define f(a: Int, a: Int) = ()"),
            ("1:27", "define f(a: Int) = define a = 1"),
            ("1:22", "for x in {1}: define x = 1"),
        ],
    );
}

#[test]
fn operands_of_the_wrong_type() {
    assert_refused(
        "InvalidType",
        &[
            ("1:1", "true + 1"),
            ("1:5", "1 + true"),
            ("1:7", "\"a\" + 'b'"),
            ("1:5", "2 * \"a\""),
            ("1:1", "1 < 2 < 3"),
            ("1:1", "/a < /b"),
            ("1:7", "/a // /b"),
            ("1:1", "{1: 1} == {1: 1}"),
            ("1:7", "{1} + {true}"),
            ("1:6", "1 == true"),
            ("1:1", "1 and true"),
            ("1:5", "not 1"),
            ("1:2", "-\"a\""),
            ("1:5", "{1, \"a\"}"),
            ("1:5", "{1}[\"a\"]"),
            ("1:4", "\"${()}\""),
            ("1:4", "\"${stdin}\""),
            ("1:10", "! echo ${{1}}"),
        ],
    );
}

#[test]
fn statements_with_the_wrong_type() {
    assert_refused(
        "InvalidType",
        &[
            ("1:4", "if 1: ()"),
            ("1:5", "for \"a\": ()"),
            ("1:21", "define r: RelPath = /a"),
            ("1:24", "define a: Array Path = {./a}"),
            ("1:19", "export define A = {1}"),
            ("2:8", "define s = \"a\"\ns[0] = \"b\""),
            ("2:11", "define n = 1\n! read -r n"),
            ("1:18", "! a, redirect to \"file\""),
            ("1:20", "! a, redirect from stdin"),
            ("2:6", "switch 1\ncase \"a\":"),
            ("3:6", "define f(n: Int) = return n\nswitch 1\ncase f:"),
            ("2:3", "define f() = ()\nf 1"),
            ("3:10", "define f() =\n  return 1\n  return true"),
            ("2:7", "define f() =\n  1 + ()\n  return 1 + true"),
        ],
    );
}

#[test]
fn collection_errors() {
    assert_refused(
        "AmbiguousType",
        &[
            ("1:12", "define a = {}"),
            ("1:1", "{} == {}"),
            ("1:10", "for x in {}: ()"),
        ],
    );
    assert_refused(
        "RequireSimpleType",
        &[
            ("1:2", "{{1}}"),
            ("1:5", "{1: {}}"),
            ("2:2", "define f() = ()\n{f}"),
        ],
    );
    assert_refused(
        "InvalidIndexable",
        &[
            ("1:1", "1[0]"),
            ("1:1", "\"a\"[0][0]"),
            ("2:1", "define n = 1\nn[0] = 1"),
        ],
    );
    assert_refused(
        "InvalidRange",
        &[
            ("1:10", "for c in \"ab\": ()"),
            ("1:10", "for k in {1: 2}: ()"),
        ],
    );
    assert_refused(
        "InvalidLvalue",
        &[
            ("1:1", "1 = 2"),
            ("1:1", "{1}[0] = 2"),
            ("2:1", "define x = 1\n(x) = 2"),
            ("2:1", "define f() = ()\nf = f"),
        ],
    );
}

#[test]
fn function_errors() {
    assert_refused(
        "InvalidFunction",
        &[
            ("2:1", "define n = 6\nn / 2"),
            ("3:10", "define f() =\n  define g() = ()\n  return g"),
        ],
    );
    assert_refused(
        "WrongNumOfParams",
        &[
            ("2:1", "define f(a: Int, b: Int) = ()\nf 1"),
            ("2:1", "define f() = ()\nf () ()"),
        ],
    );
    assert_refused(
        "MissingReturnValue",
        &[
            ("1:19", "define f(): Int = return"),
            ("1:24", "define f() = return 1; return"),
        ],
    );
    assert_refused(
        "MissingTypeDeclaration",
        &[
            ("1:8", "define f() = return f()"),
            ("1:8", "define f() =\n  define x = f()\n  return x"),
            (
                "1:8",
                "define f() =\n  define g() = return f()\n  return g()",
            ),
        ],
    );
}

#[test]
fn predefined_functions_check_their_arguments() {
    assert_refused(
        "InvalidType",
        &[
            ("1:8", "length 1"),
            ("1:6", "keys {1}"),
            ("1:12", "has {1: 2} \"1\""),
            ("1:5", "int 1"),
            ("1:11", "split \"a\" ','"),
            ("1:6", "join {stdin} \"\""),
            ("1:14", "contains {1} true"),
            ("1:6", "glob ./a"),
        ],
    );
    assert_refused("WrongNumOfParams", &[("1:1", "trim \"a\" \"b\"")]);
    assert_refused("AmbiguousType", &[("1:12", "define f = length")]);
    assert_refused("InvalidLvalue", &[("1:1", "trim = trim")]);
}
