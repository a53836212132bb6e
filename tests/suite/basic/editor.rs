//! The editor, fed from a file.

use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Command;

use crate::support::language::{as_windows_saves, success};
use crate::support::sandbox::{Finished, Sandbox, binary, finish};

const SAVED: &str = "[Computer]: Program saved to file.\n";

fn edit(sandbox: &Sandbox, typed: impl AsRef<[u8]>) -> Finished {
    sandbox.run(&["--lang", "basic"], typed)
}

fn contents(sandbox: &Sandbox, name: &str) -> String {
    fs::read_to_string(sandbox.path().join(name)).unwrap()
}

#[test]
fn help_has_nine_lines_and_end_leaves() {
    let found = edit(&Sandbox::new(), "help\nEnd\nHELP\n").stdout;
    assert_eq!(found.lines().count(), 9);
    assert!(found.starts_with("HELP         show this list\n"));
    assert!(found.ends_with("-N           delete line N\n"));
}

#[test]
fn a_saved_program_loads_again() {
    let sandbox = Sandbox::new();
    let typed = "020 print\n0 gone\n10  let a  = 1 \nSAVE  ~ $a* \nNEW\nload ~ $a*\nLIST";
    let listing = "10 LET a  = 1\n20 PRINT\n";
    let expected = format!(
        "{SAVED}[Computer]: New program created.\n\
         [Computer]: Program loaded from file.\n{listing}"
    );
    assert_eq!(edit(&sandbox, typed), success(&expected));
    assert_eq!(contents(&sandbox, "~ $a*"), listing);
}

#[test]
fn errors_are_placed_and_the_program_stays() {
    let sandbox = Sandbox::new();
    sandbox.write("bad", "1 print 5\nLIST\n");
    sandbox.write("good", "\n1 print 1/0\n");
    let typed = "1 read a\nRUN\n3\n RUN 1\nLOAD\nLOAD .\nSAVE\nLOAD bad\n2 if\nLIST\n\
                 LOAD good\nRUN\n";
    let expected = Finished {
        stdout: "[Computer]: Ready.\n1 READ a\n[Computer]: Program loaded from file.\n".into(),
        stderr: "\
<stdin>:4:2: [Computer]: Unrecognizable command!
<stdin>:5:1: [Error]: \"\" file not found!
<stdin>:6:1: [Error]: \".\" file not found!
<stdin>:7:1: [Computer]: Can not save to file.
bad:2:1: [Syntax error]: Invalid line identifier
<stdin>:9:5: [Syntax error]: Can not recognize \"\" as an if condition in line: 2
good:2:9: [Error]: Division by zero in line: 1
"
        .into(),
        status: 0,
    };
    assert_eq!(edit(&sandbox, typed), expected);
}

#[test]
fn input_from_windows_reads_the_same() {
    for typed in as_windows_saves("1 read a\n2 print a\nRUN\n5\n") {
        assert_eq!(
            edit(&Sandbox::new(), typed),
            success("5\n[Computer]: Ready.\n")
        );
    }
}

#[test]
fn save_keeps_links_and_permissions() {
    let sandbox = Sandbox::new();
    let path = |name| sandbox.path().join(name);
    sandbox.write("private", "a longer old text");
    sandbox.write("twin", "a longer old text");
    fs::set_permissions(path("private"), Permissions::from_mode(0o640))
        .unwrap();
    symlink("private", path("link")).unwrap();
    fs::hard_link(path("twin"), path("other")).unwrap();
    let found = edit(&sandbox, "1 print\nSAVE link\nSAVE other\n");
    assert_eq!(found, success(&SAVED.repeat(2)));
    assert_eq!(contents(&sandbox, "private"), "1 PRINT\n");
    assert_eq!(contents(&sandbox, "twin"), "1 PRINT\n");
    let mode = fs::metadata(path("private")).unwrap().permissions().mode();
    assert_eq!(mode & 0o777, 0o640);
}

#[test]
fn a_failed_save_leaves_files_as_they_were() {
    let sandbox = Sandbox::new();
    sandbox.write("old", "1 PRINT 1\n");
    sandbox.write("twin", "2 PRINT 2\n");
    fs::hard_link(sandbox.path().join("twin"), sandbox.path().join("other"))
        .unwrap();
    let typed = format!(
        "1 print \"{}\"\nSAVE old\nSAVE twin\nSAVE new\n",
        "x".repeat(9000)
    );
    let found = finish(
        Command::new("/bin/sh")
            .args(["-c", "ulimit -f 1; exec \"$0\" --lang basic"])
            .arg(binary())
            .current_dir(sandbox.path()),
        typed,
    );
    assert_eq!(found.stderr.matches("Can not save to file.").count(), 3);
    assert_eq!(contents(&sandbox, "old"), "1 PRINT 1\n");
    assert_eq!(contents(&sandbox, "twin"), "2 PRINT 2\n");
    assert_eq!(fs::read_dir(sandbox.path()).unwrap().count(), 3);
}
