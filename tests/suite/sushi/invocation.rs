//! The ways to start a program, and the forms its file may have.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;

use super::{FILE, printing, sandbox_with};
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
        assert_eq!(sandbox.run(arguments, PROGRAM), printing("é!\n"));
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
        printing("é!\n")
    );
}

#[test]
fn checking_runs_nothing() {
    assert_eq!(sandbox_with(PROGRAM).run(&["-n", FILE], ""), printing(""));
    for option in ["-n", "--emit-bash"] {
        let found = sandbox_with("! echo a\n1 + true").run(&[option, FILE], "");
        assert_eq!((found.status, &*found.stdout), (2, ""));
    }
}

#[test]
fn files_saved_on_windows_run() {
    let marked = format!("\u{feff}{}", PROGRAM.replace('\n', "\r\n"));
    let utf16 = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [marked.into_bytes(), utf16] {
        assert_eq!(sandbox_with(bytes).run(&[FILE], ""), printing("é!\n"));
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
        printing("a\n")
    );
}
