use std::fs;

use super::assert_has;
use crate::support::sandbox::Sandbox;

#[test]
fn streams_can_be_files_and_the_two_outputs_one() {
    let sandbox = Sandbox::new();
    sandbox.write("in", "data\n");
    let arguments = [
        "--stdin",
        "in",
        "--stdout",
        "log",
        "--stderr=log",
        "-c",
        "read x; echo $x; echo oops >&2; echo end",
    ];
    assert_eq!(sandbox.run(&arguments, "").stdout, "");
    assert_eq!(
        fs::read_to_string(sandbox.path().join("log")).unwrap(),
        "data\noops\nend\n"
    );
}

#[test]
fn help_fits_a_screen_and_has_examples() {
    let help = Sandbox::new().run(&["--help"], "");
    assert_has(&help.stdout, "Examples:");
    assert!(
        help.stdout.lines().count() <= 25
            && help.stdout.lines().all(|line| line.len() <= 80),
        "{}",
        help.stdout
    );
}

#[test]
fn the_version_and_the_manual_come_from_the_definition() {
    let sandbox = Sandbox::new();
    assert_has(
        &sandbox.run(&["--version"], "").stdout,
        env!("CARGO_PKG_VERSION"),
    );
    let page = sandbox.run(&["--manual"], "").stdout;
    for piece in [".TH shell 1", "\\-\\-profile", ".shellrc"] {
        assert_has(&page, piece);
    }
}

#[test]
fn a_bad_option_gets_a_short_message() {
    for arguments in [
        &["--nope"][..],
        &["-z"],
        &["-c"],
        &["--lang", "cobol"],
        &["--emit-bash", "-c", ":"],
        &["--profile", "a.bas"],
    ] {
        let result = Sandbox::new().run(arguments, "");
        assert_eq!(result.status, 2, "{arguments:?}");
        assert!(
            (1..=4).contains(&result.stderr.lines().count()),
            "{}",
            result.stderr
        );
    }
}

#[test]
fn what_follows_the_script_is_the_scripts() {
    let result =
        Sandbox::new().run(&["-c", "echo $0 $@", "--help", "-x", "--dump"], "");
    assert_eq!(result.stdout, "--help -x --dump\n");
}

#[test]
fn checking_runs_nothing_and_fails_on_any_syntax_error() {
    let check = |script| Sandbox::new().run(&["-n", "-c", script], "");
    assert_eq!(
        (check("echo a").stdout, check("echo a").status),
        (String::new(), 0)
    );
    for script in ["if", "[[ a b ]]", "a=(;)", "echo $(if)"] {
        assert_eq!(check(script).status, 2, "{script}");
    }
}
