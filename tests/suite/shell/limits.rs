//! Endless recursion at run time ends in a message, on any size of stack.

use super::{assert_has, run};

#[test]
fn recursion_stops_at_its_limit_and_the_script_goes_on() {
    for stack in ["", "ulimit -s 128"] {
        for (script, kind) in [
            ("f() { f; }; f", "function"),
            (
                "f() { if [[ a ]]; then for x in 1; do { ! f && :; } 2>&2; done; fi; }; ulimit -n hard; f",
                "function",
            ),
            ("e='eval \"$e\"'; eval \"$e\"", "eval"),
            ("echo '. ./s' > s; . ./s", "source"),
            ("trap 'kill -USR1 $$' USR1; kill -USR1 $$", "trap"),
        ] {
            let result = run(&format!(
                "cat > inner <<'END'\n{script}\necho survived\nEND\n{stack}\n\"$SH\" inner"
            ));
            assert_eq!(
                result.stdout, "survived\n",
                "{script} {}",
                result.stderr
            );
            if !result.stderr.contains("Too many open files") {
                assert_has(
                    &result.stderr,
                    &format!("maximum {kind} nesting level exceeded (10000)"),
                );
            }
        }
    }
}

#[test]
fn recursion_through_a_substitution_stops_too() {
    let result = run("f() { echo $(f); }; f; echo survived");
    assert_has(
        &result.stderr,
        "maximum function nesting level exceeded (10000)",
    );
    assert_eq!(result.stdout, "\nsurvived\n");
}

#[test]
fn recursion_below_the_limit_works_on_a_small_stack() {
    let result = run(
        "ulimit -s 128; f() { (($1)) && f $(($1 - 1)) || echo ${#FUNCNAME[@]}; }; f 9998",
    );
    assert_eq!((&result.stdout[..], &result.stderr[..]), ("10000\n", ""));
}

#[test]
fn long_chains_of_builtins_and_tests_do_not_overflow() {
    let result = run(
        "ulimit -s 128; $(printf 'command builtin %.0s' {1..50000}) echo a; test $(printf '! %.0s' {1..100001}) a; echo $?; test $(printf '( %.0s' {1..5000}) a",
    );
    assert_eq!(result.stdout, "a\n1\n");
    assert_has(
        &result.stderr,
        "test: maximum nesting level exceeded (1000)",
    );
}
