use serde_json::{Value, json};

use super::run_file;

fn body(script: &str) -> Value {
    let result = run_file(&["--dump"], script);
    let mut tree: Value = serde_json::from_str(&result.stdout).unwrap();
    assert_eq!(tree["Language"], "sh");
    tree["Body"].take()
}

#[test]
fn a_command_has_its_words_with_their_places_in_characters() {
    let word = |place: &str, part| json!({"Type": "Word", "Location": place, "Parts": [part]});
    let expected = json!([{
        "Type": "Command",
        "Location": "[2, 2]-[2, 15]",
        "Assignments": [{
            "Type": "Assignment", "Location": "[2, 2]-[2, 4]", "Name": "x", "Subscript": null, "Appends": false,
            "Parts": [{"Kind": "Literal", "Text": "é"}],
        }],
        "Words": [
            word("[2, 6]-[2, 7]", json!({"Kind": "Literal", "Text": "ls"})),
            word("[2, 9]-[2, 10]", json!({"Kind": "Parameter", "Name": "y", "Text": "$y", "Operands": []})),
        ],
        "Redirects": [{
            "Type": "Redirect", "Location": "[2, 12]-[2, 15]", "Descriptor": 2, "Operator": ">>",
            "Word": word("[2, 15]-[2, 15]", json!({"Kind": "Literal", "Text": "f"})), "Document": null,
        }],
    }]);
    assert_eq!(body("# note\n x=é ls $y 2>>f  # more"), expected);
}

#[test]
fn each_kind_of_command_spans_its_text() {
    for (kind, script) in [
        ("Pipeline", "! a | b"),
        ("AndOr", "a && b || c"),
        ("Background", "a &"),
        ("Group", "{ a; } >f"),
        ("Subshell", "(a)"),
        ("If", "if a; then b; elif c; then d; else e; fi"),
        ("While", "while a; do b; done"),
        ("Until", "until a; do b; done"),
        ("For", "for x in $(a) `b` <(c) ~; do d; done"),
        ("Select", "select x; do a; done"),
        ("ArithmeticFor", "for ((;;)); do a; done"),
        ("Case", "case ${a[1]:-b} in c|d) e;& esac"),
        ("Arithmetic", "((1 + $x))"),
        ("Conditional", "[[ ! (a == b* || -f c) && d ]]"),
        ("Function", "f() { a=([1]=2 3); }"),
        ("Coprocess", "coproc N { a; }"),
    ] {
        let node = &body(&format!("{script} \n"))[0];
        assert_eq!(
            (&node["Type"], &node["Location"]),
            (
                &json!(kind),
                &json!(format!("[1, 1]-[1, {}]", script.len()))
            ),
            "{script}"
        );
    }
}

#[test]
fn nothing_runs_and_a_syntax_error_gives_no_tree() {
    assert_eq!(
        body("cat <<E\n$(exit)\nE\n")[0]["Redirects"][0]["Document"],
        "$(exit)\n"
    );
    let result = run_file(&["--dump"], "echo a\nfi\n");
    assert_eq!((&result.stdout[..], result.status), ("", 2));
    assert!(
        result.stderr.starts_with("t.sh: line 2: syntax error"),
        "{}",
        result.stderr
    );
}
