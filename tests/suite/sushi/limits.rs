//! Nesting has a limit and a message; flat programs have neither.

use super::{FILE, run_both_ways, sandbox_with};
use crate::support::language::success;

/// Programs that nest in each way, and print `1`.
fn nested(depth: usize) -> [String; 7] {
    let wrap = |open: &str, inner: &str, close: &str| {
        open.repeat(depth) + inner + &close.repeat(depth)
    };
    let shown = |value: String| format!("define x = {value}\n! echo ${{x}}");
    [
        shown(wrap("1 * (", "1", ")")),
        shown(wrap("+", "1", "")),
        shown(wrap("\"${", "1", "}\"")),
        shown(wrap("{", "1", ", 1}[1]")),
        "define f(n: Int) = return n\n".to_owned()
            + &shown(wrap("f (", "1", ")")),
        wrap("if true: ", "! echo 1", ""),
        wrap("! false, or (", "! echo 1", ")"),
    ]
}

#[test]
fn nesting_works_to_its_limit() {
    for program in nested(200) {
        assert_eq!(run_both_ways(&sandbox_with(program), ""), success("1\n"));
    }
}

#[test]
fn deeper_nesting_is_refused() {
    let deep_type = format!("define x: {}", "(".repeat(100_000));
    for program in [201, 100_000]
        .into_iter()
        .flat_map(nested)
        .chain([deep_type])
    {
        let found = sandbox_with(program).run(&[FILE], "");
        assert!(found.stderr.contains(": NestingTooDeep: "), "{found:?}");
        assert_eq!(found.status, 2);
    }
}

#[test]
fn flat_programs_may_be_long() {
    const LENGTH: usize = 20_000;
    let many = |piece: &str| piece.repeat(LENGTH);
    let arms: String = (1..LENGTH)
        .map(|n| format!("else if n == {n}: ! echo ${{n}}\n"))
        .collect();
    let programs = [
        (
            format!(
                "define one() = return 1\ndefine f() = ! echo ${{0{}}}\nf()",
                many(" + one()")
            ),
            "20000\n",
        ),
        (format!("! echo ${{0{}}}", many(" + 1")), "20000\n"),
        (
            format!("! echo ${{true{}}}", many(" and false or true")),
            "true\n",
        ),
        (
            format!("! echo ${{(\"\"{})[19999]}}", many(" + \"a\"")),
            "a\n",
        ),
        (
            format!(
                "define f(n: Int) =\n{}  ! echo ${{n}}\nf 0",
                many("  n = n + 1\n")
            ),
            "20000\n",
        ),
        (
            format!("define n = 1234\nif false: ()\n{arms}else: ! echo none"),
            "1234\n",
        ),
        (
            format!("define n = 0\nif false: ()\n{arms}else: ! echo none"),
            "none\n",
        ),
    ];
    for (program, expected) in programs {
        let sandbox = sandbox_with(program);
        assert_eq!(run_both_ways(&sandbox, ""), success(expected));
        assert_eq!(sandbox.run(&["--dump", FILE], "").status, 0);
    }
}

#[test]
fn an_inferred_type_may_be_deep() {
    let chain: String = (1..20_000)
        .map(|n| format!("define f{n}() = return f{}\n", n - 1))
        .collect();
    let found = sandbox_with(format!("define f0() = ()\n{chain}-f19999"))
        .run(&[FILE], "");
    assert!(
        found.stderr.contains(":20001:2: InvalidType: "),
        "{found:?}"
    );
}

#[test]
fn a_long_function_reaches_the_limit_on_calls() {
    let rest = "  ! true\n".repeat(1000);
    let sandbox =
        sandbox_with(format!("define f(n: Int) =\n  for true: f n\n{rest}f 0"));
    let found = run_both_ways(&sandbox, "");
    assert_eq!(found.stderr, "case.sushi:2:13: call depth exceeded\n");
    assert_eq!(found.status, 1);
}
