use crate::shell::assert_has;
use crate::support::sandbox::{Sandbox, finish};

/// Runs `script` with `value` as `$MY_TOKEN`, and gives both outputs. They must
/// be the same whether subshells are virtual or not.
fn run(value: &str, options: &[&str], script: &str) -> (String, String) {
    let sandbox = Sandbox::new();
    sandbox.write("t.sh", script);
    let [lazy, forking] = ["0", "1"].map(|always_forks| {
        let mut command = sandbox.command();
        command
            .env("SHELL_MASK", "*TOKEN*:*SECRET*")
            .env("SHELL_ALWAYS_FORK", always_forks)
            .env("MY_TOKEN", value);
        finish(command.args(options).arg("t.sh"), "")
    });
    assert_eq!(lazy, forking);
    (lazy.stdout, lazy.stderr)
}

fn trace(value: &str, script: &str) -> String {
    run(value, &["-x"], script).1
}

#[test]
fn a_trace_hides_the_value_and_the_script_prints_it() {
    let script = "echo $MY_TOKEN \"Bearer $MY_TOKEN\" url?k=${MY_TOKEN}x other; echo $MY_TOKEN >&2";
    let (stdout, stderr) = run("hunter2", &["-x"], script);
    assert_eq!(stdout, "hunter2 Bearer hunter2 url?k=hunter2x other\n");
    assert_eq!(
        stderr,
        "+ echo *** 'Bearer ***' 'url?k=***x' other\n+ echo ***\nhunter2\n"
    );
}

#[test]
fn no_quoting_or_splitting_gives_it_away() {
    let script = r#"
: "$MY_TOKEN" $MY_TOKEN "a${MY_TOKEN}b" "${MY_TOKEN@Q}" "$(printf %q "$MY_TOKEN")"
copy=$MY_TOKEN; declare -a list=("$MY_TOKEN"); export other="$MY_TOKEN"
[[ $MY_TOKEN == "$MY_TOKEN" && $MY_TOKEN =~ "$MY_TOKEN" ]]
"$MY_TOKEN"; cd "$MY_TOKEN"; : < "$MY_TOKEN"; : ${unset?$MY_TOKEN}"#;
    for value in [
        "zq'zq",
        "zq  zq",
        "zq\"$zq\\zq",
        "zq*[zq].",
        "zq\x01zq",
        "zqzq\nzq zq\n",
        "zq\tzq",
        "zqézq",
    ] {
        let text = trace(value, script);
        assert!(
            text.contains("***") && !text.contains("zq"),
            "{value:?}:\n{text}"
        );
    }
}

#[test]
fn a_value_is_hidden_in_the_trace_of_its_own_assignment() {
    let script = "\
A_SECRET=one1; A_SECRET+=two2
export B_SECRET=three3
f() { local C_SECRET=four4; }; f
D_SECRET=five5 true
SECRETS=(six6 seven7); : ${SECRETS[1]}
printf -v E_SECRET %s eight8
for F_SECRET in nine9; do :; done
declare -n reference=G_SECRET; reference=ten10
plain=eleven";
    let text = trace("", script);
    assert!(!text.contains(|it: char| it.is_ascii_digit()), "{text}");
    assert_has(
        &text,
        "+ A_SECRET=***\n+ A_SECRET+=***\n+ export B_SECRET=***\n",
    );
    assert_has(&text, "+ plain=eleven\n");
}

#[test]
fn a_copy_stays_hidden_after_the_variable_has_gone() {
    let script = "\
f() { local SECRET; read -r SECRET <<< local1; copy=$SECRET; }; f
old=$MY_TOKEN; MY_TOKEN=new1; new=$MY_TOKEN; unset MY_TOKEN
(SECRET=inner1)
set -x; : $copy $old $new inner1";
    assert_eq!(run("old1", &[], script).1, "+ : *** *** *** inner1\n");
}

#[test]
fn messages_and_explanations_hide_it() {
    let script =
        "cd /no/$MY_TOKEN\n: $((MY_TOKEN))\nf() { cd /no/zq1%%zq2 && :; }; f\n";
    for options in [&[][..], &["--explain"], &["-v"]] {
        let text = run("zq1%%zq2", options, script).1;
        assert_has(
            &text,
            "t.sh: line 1: cd: /no/***: No such file or directory\n",
        );
        assert!(!text.contains("zq"), "{text}");
    }
    let text = run("zq1%%zq2", &["--explain"], script).1;
    assert_has(&text, "3 | f() { cd /no/*** && :; }; f\n");
}

#[test]
fn child_scripts_and_another_trace_descriptor_hide_it() {
    let script = "$SH -xc ': $MY_TOKEN'; BASH_XTRACEFD=1; set -x; : $MY_TOKEN";
    let expected = "+ : ***\n".to_owned();
    assert_eq!(run("hunter2", &[], script), (expected.clone(), expected));
}

#[test]
fn a_script_can_set_the_mask_itself() {
    let script =
        "key=hunter2; other=open; SHELL_MASK='k?y'; set -x; : $key $other";
    assert_eq!(run("", &[], script).1, "+ : *** open\n");
}

#[test]
fn a_notice_of_a_job_hides_the_value() {
    let script =
        "eval \": $MY_TOKEN &\"; while kill -0 $! 2>&-; do :; done\n:\n";
    let sandbox = Sandbox::new();
    let mut command = sandbox.command();
    command
        .env("SHELL_MASK", "*TOKEN")
        .env("MY_TOKEN", "hunter2");
    let stderr = finish(command.arg("-i"), script).stderr;
    assert_has(&stderr, "Done                       : ***");
}

#[test]
fn the_report_of_a_killed_job_hides_the_value() {
    let script = r#"eval "sh -c 'kill \$\$' $MY_TOKEN"; :"#;
    let stderr = run("hunter2", &[], script).1;
    assert_has(&stderr, "Terminated");
    assert_has(&stderr, "sh -c 'kill $$' ***");
}
