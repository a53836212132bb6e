//! The ways to start a program, and the forms its file may have.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;

use super::{FILE, run_both_ways_with, sandbox_with};
use crate::support::language::{Language, as_windows_saves, success};
use crate::support::sandbox::{Sandbox, binary};

const PROGRAM: &str = "define s = \"é\\\n  !\"\nif true:\n  ! echo ${s}\n";

#[test]
fn the_extension_or_an_option_picks_the_language() {
    let sandbox = Sandbox::new();
    sandbox.write("a.SUS", PROGRAM);
    sandbox.write("plain", PROGRAM);
    for arguments in [
        &["a.SUS"][..],
        &["--lang", "sushi", "plain"],
        &["--lang", "sushi", "-c", PROGRAM],
        &["--lang", "sushi"],
    ] {
        assert_eq!(sandbox.run(arguments, PROGRAM), success("é!\n"));
    }
}

#[test]
fn a_shebang_line_picks_the_language() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "tool",
        format!("#!{} --lang=sushi\n{PROGRAM}", binary().display()),
    );
    fs::set_permissions(
        sandbox.path().join("tool"),
        Permissions::from_mode(0o755),
    )
    .unwrap();
    // Another test's child may still hold the original open for writing.
    assert_eq!(
        sandbox.run(&["-c", "cp tool copy && ./copy"], ""),
        success("é!\n")
    );
}

#[test]
fn the_arguments_are_the_scripts_even_in_a_function() {
    let sandbox =
        sandbox_with("define f(n: Int) = ! echo ${join args \"|\"}\nf 1");
    let found = run_both_ways_with(&sandbox, &["a b", "", "*", "-n"], "");
    assert_eq!(found, success("a b||*|-n\n"));
}

#[test]
fn checking_runs_nothing() {
    assert_eq!(sandbox_with(PROGRAM).run(&["-n", FILE], ""), success(""));
    for option in ["-n", "--emit-bash"] {
        let found = sandbox_with("! echo a\n1 + true").run(&[option, FILE], "");
        assert_eq!((found.status, &*found.stdout), (2, ""));
    }
}

#[test]
fn files_saved_on_windows_run() {
    for bytes in as_windows_saves(PROGRAM) {
        assert_eq!(sandbox_with(bytes).run(&[FILE], ""), success("é!\n"));
    }
}

#[test]
fn another_encoding_is_refused_at_its_place() {
    let found = sandbox_with(b"! echo a\n! echo caf\xe9").run(&[FILE], "");
    assert!(
        found.stderr.starts_with("case.sushi:2:11: LexicalError: "),
        "{found:?}"
    );
    assert_eq!((found.status, &*found.stdout), (2, ""));
}

#[test]
fn a_missing_file_is_reported() {
    let found = Sandbox::new().run(&[FILE], "");
    assert_eq!(
        found.stderr,
        "shell: case.sushi: No such file or directory\n"
    );
    assert_eq!(found.status, 127);
}

#[test]
fn a_capture_works_with_stderr_closed() {
    let sandbox = sandbox_with("! echo ${! echo a, redirect to here}");
    assert_eq!(
        sandbox.run(&["-c", "$SH case.sushi 2>&-"], ""),
        success("a\n")
    );
}

#[test]
fn on_a_terminal_an_error_shows_its_lines() {
    let program = "define x = 1\n! echo é; define x = 2\n";
    let (_sandbox, mut terminal) = Language(FILE).on_terminal(program, &[]);
    assert_eq!(terminal.finish(), 2);
    let text = terminal.text();
    assert!(
        text.starts_with("case.sushi:2:18: Redefinition: "),
        "{text}"
    );
    let caret = format!("define x = 2\n  | {:>18}\n", "^");
    assert!(text.contains(&caret), "{text}");
    assert!(text.contains("- first defined here"), "{text}");
}

#[test]
fn the_shell_names_the_source_line_of_a_missing_command() {
    let program = "define f() =\n\n  if false: ()\n  else if ! nowhere: ()\nf()\n! absent";
    let found = sandbox_with(program).run(&[FILE], "");
    let expected = "case.sushi: line 4: nowhere: command not found\n\
                    case.sushi: line 6: absent: command not found\n";
    assert_eq!(found.stderr, expected);
}
