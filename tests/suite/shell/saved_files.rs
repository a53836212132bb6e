//! Scripts as people really save them.

use super::{assert_has, run, run_file};
use crate::support::language::success;
use crate::support::sandbox::{Sandbox, finish};

const CLEAN: &str =
    "# café\nfor x in a \\\n b; do\n  echo \"$x é\"\ndone\ncat <<E\ndoc\nE\n";

fn variants() -> Vec<Vec<u8>> {
    let windows = CLEAN.replace('\n', "\r\n");
    let marked = format!("\u{feff}{windows}");
    vec![
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.into(),
        windows.into(),
        format!("\u{feff}{CLEAN}").into(),
        CLEAN.trim_end().into(),
        CLEAN.replace('\n', "\r").into(),
        [b"# caf\xe9\n", CLEAN.as_bytes()].concat(),
    ]
}

#[test]
fn each_runs_as_the_clean_file_does_however_it_is_read() {
    let expected = run(CLEAN);
    assert_eq!(expected.stdout, "a é\nb é\ndoc\n");
    for script in variants() {
        let sandbox = Sandbox::new();
        sandbox.write("s", &script);
        for arguments in [
            &["s"][..],
            &["-c", ". ./s"],
            &["-s"],
            &["-c", "cat s | \"$SH\""],
        ] {
            assert_eq!(
                sandbox.run(arguments, &script),
                expected,
                "{arguments:?} {script:?}"
            );
        }
        assert_eq!(
            finish(
                sandbox.command().env("BASH_ENV", "./s").args(["-c", ":"]),
                ""
            ),
            expected
        );
    }
}

#[test]
fn data_is_never_changed() {
    let result = run_file(&[], b"printf 'a\\r\\n' > f; read x < f; y=$(< f)\r\nprintf %s \"$x$y\" '\xe9' | od -An -tx1\r\n");
    assert_eq!(result.stdout, " 61 0d 61 0d e9\n");
}

#[test]
fn what_cannot_run_gets_its_cause() {
    for (script, message, status) in [
        (
            "printf '\\177ELF\\0' > p; \"$SH\" p",
            "p: cannot execute binary file",
            126,
        ),
        ("mkdir p; \"$SH\" p", "p: Is a directory", 126),
        ("mkdir p; . ./p", "./p: is a directory", 1),
        (
            "printf '#!/bin/sh\\r\\n' > p; chmod +x p; ./p",
            "ends in a carriage return",
            127,
        ),
        (
            "echo '#!/no/python' > p; chmod +x p; ./p",
            "no interpreter /no/python",
            127,
        ),
    ] {
        let result = run(script);
        assert_has(&result.stderr, message);
        assert_eq!(result.status, status, "{script}");
    }
}

#[test]
fn lines_may_end_in_cr_alone_without_a_first_comment() {
    let long = format!("echo a\r{}echo b\r", ": padding\r".repeat(5000));
    for script in [
        "echo a\recho b\r",
        "echo a\recho b",
        "echo a\recho b\n",
        "x=a\recho $x\recho b\n",
        "#!/bin/sh\necho a\recho b\r",
        "cat <<E\ra\rE\recho b # it's\r",
        &long,
    ] {
        assert_eq!(run(script), success("a\nb\n"), "{script:?}");
        assert_eq!(Sandbox::new().run(&["-s"], script), success("a\nb\n"));
    }
}

#[test]
fn a_cr_that_is_meant_as_text_stays() {
    for script in [
        "printf %s 'a\rb c'\n",
        "printf %s a\rb' c'\n",
        ":\nprintf %s a\rb \" \" c\n",
    ] {
        assert_eq!(run(script), success("a\rb c"), "{script:?}");
    }
}

#[test]
fn a_log_names_a_character_that_cannot_be_seen() {
    for (script, note) in [
        (
            "echo\u{a0}a",
            "line 1: note: this line has a no-break space",
        ),
        (
            "# it's\nfor\u{a0}x in a\ndo :; done",
            "line 2: note: this line has a no-break space",
        ),
        (":\ntrue\rtrue\n", "line 2: note: a carriage return alone"),
    ] {
        assert_has(&run(script).stderr, note);
    }
    let innocent = run("# a\u{a0}b\necho '\u{a0}'; fi");
    assert_eq!(innocent.status, 2);
    assert!(!innocent.stderr.contains("note"), "{innocent:?}");
}
