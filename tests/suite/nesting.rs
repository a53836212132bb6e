//! Deep syntax and values that lead back to themselves, on a small stack.

use crate::support::sandbox::{Finished, Sandbox};

const SYNTAX: &str = "syntax error: maximum nesting level exceeded (1000)";
const ARITHMETIC: &str = "expression recursion level exceeded";

/// What stands in `‹ ›` is repeated `depth` times, which is also `$n`.
fn run(template: &str, depth: usize, kilobytes: u32) -> Finished {
    let pieces = template
        .split(['‹', '›'])
        .zip([1, depth].into_iter().cycle());
    let script: String =
        pieces.map(|(piece, times)| piece.repeat(times)).collect();
    let sandbox = Sandbox::new();
    sandbox.write("deep", format!("n={depth}\n{script}\n"));
    let start = format!("ulimit -s {kilobytes} -v 2000000; exec \"$SH\" deep");
    sandbox.run(&["-c", &start], "")
}

fn assert_refused(template: &str, depth: usize, message: &str) {
    let done = run(template, depth, 64);
    assert!(
        done.stderr.contains(message) && matches!(done.status, 1 | 2),
        "{template}: {} {:.300}",
        done.status,
        done.stderr
    );
}

/// Each prints `1` just below the limit, and gives the message beyond it.
fn assert_limited(templates: &[&str], message: &str) {
    for template in templates {
        // On the second, the stack runs low while the tree is being walked.
        for kilobytes in [64, 1400] {
            let done = run(template, 990, kilobytes);
            assert_eq!(
                (&*done.stdout, &*done.stderr, done.status),
                ("1\n", "", 0),
                "{template}"
            );
        }
        assert_refused(template, 5000, message);
    }
}

#[test]
fn commands() {
    let templates = [
        "‹{ ›echo 1‹; }›",
        "‹( ›echo 1‹ )›",
        "‹if :; then ›echo 1‹; fi›",
        "‹for i in 1; do ›echo $i‹; done›",
        "‹case a in a) ›echo 1‹;; esac›",
        "‹f() { ›:‹; }›; echo 1",
        "[[ ‹( a && b || ›a‹ )› ]] && echo 1",
        "[[ ‹! ›a ]] && echo 1",
    ];
    assert_limited(&templates, SYNTAX);
}

#[test]
fn words() {
    let templates = [
        "echo ‹\"$(echo ›1‹)\"›",
        "echo ‹${x:-›1‹}›",
        "x=a; echo ‹${x/a/›1‹}›",
        "a=(0 1); echo ‹${a[›1‹]}›",
        "echo ‹$((›1‹))›",
        "‹a=($(›:‹))›; echo 1",
    ];
    assert_limited(&templates, SYNTAX);
}

#[test]
fn printing_and_dropping_a_tree() {
    let templates = [
        "f() { ‹{ ›echo 1‹; }›; }; x=$(declare -f f); unset -f f; eval \"$x\"; f",
        "f() { echo ‹$(echo ›1‹)›; }; x=$(declare -f f); unset -f f; eval \"$x\"; f",
        "eval ': ‹${x:-›1‹}› )' 2>&- || echo 1; : ‹${x:-›1‹}›",
    ];
    assert_limited(&templates, SYNTAX);
}

#[test]
fn arithmetic() {
    let templates = [
        "echo $((‹(›1‹)›))",
        "echo $((‹0 || 1 && 1 | 1 ^ 1 & 1 == 1 < 1 << 1 + 1 * (›1‹)›))",
        "echo $((‹!›1))",
        "echo $((‹1 ? ›1‹ : 0›))",
        "echo $((‹x = ›1))",
        "echo $((‹1 ** ›1))",
        "a=(0 1); echo $((‹a[›1‹]›))",
        "for ((i = 0; i < n; i++)); do declare v$i=v$((i + 1)); done; echo $((v0 + 1))",
    ];
    assert_limited(&templates, ARITHMETIC);
}

#[test]
fn patterns() {
    let templates = [
        "[[ a == ‹@(›a‹)› ]] && echo 1",
        "[[ aaaa == ‹+(›a‹)› ]] && echo 1",
        "[[ a == ‹!(›a‹)› ]] && echo 1",
        "shopt -s extglob nullglob; x='‹*(›a‹)›'; echo 1 $x",
        "x=(‹{a,›1‹}›); echo ${x[-1]}",
    ];
    assert_limited(&templates, "maximum nesting level exceeded (1000)");
}

#[test]
fn regular_expressions() {
    let message = "regular expression: more than 10000 operators";
    for template in ["[[ a =~ a‹*› ]]", "[[ a =~ ‹a?› ]]", "[[ a =~ ‹b|›a ]]"]
    {
        assert_eq!(run(template, 300, 64).status, 0, "{template}");
        assert_refused(template, 100_000, message);
    }
    assert_refused("[[ a =~ (a?){200}{200} ]]", 0, message);
}

#[test]
fn a_chain_of_aliases() {
    let chain = "shopt -s expand_aliases; alias a$n='echo 1'
        for ((i = 0; i < n; i++)); do alias a$i=a$((i + 1)); done\na0";
    assert_limited(&[chain], SYNTAX);
}

#[test]
fn values_that_lead_back_to_themselves() {
    for template in [
        "x='‹1 + (›x‹)›'; : $((x))",
        "x='a[$x]'; : $((x))",
        "x='a[${!x}]'; : ${!x}",
        "x='${x@P}'; : ${x@P}",
        "x='a[$(: $((x)))]'; ((x))",
        "declare -n x='a[x]'; x=1",
        "declare -A a; declare -n x='a[$x]'; : $x",
        "declare -i x; y='x = y'; x=y",
    ] {
        assert_refused(template, 990, ARITHMETIC);
    }
    assert_refused("declare -n x=y y=x; x=1", 0, "circular name reference");
}
