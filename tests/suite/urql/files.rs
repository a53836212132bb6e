//! Archives, manifests, encodings and line ends.

use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::URQL;
use crate::support::language::{Language, success};
use crate::support::sandbox::{Finished, Sandbox};

const ARCHIVE: Language = Language("a.qsz");

/// Prints `a` in the classic dialect, and `a;b` in `urqw`.
const SEMICOLON: &str = "pln a;b";

fn zip(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in members {
        writer
            .start_file(*name, SimpleFileOptions::default())
            .unwrap();
        writer.write_all(bytes).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

fn scrambled(plain: &[u8]) -> Vec<u8> {
    let turn = |&byte| if byte < 32 { byte } else { 255 - (byte - 32) };
    plain.iter().map(turn).collect()
}

#[track_caller]
fn assert_refused(found: Finished, cause: &str) {
    assert!(found.stderr.contains(cause), "{found:?}");
    assert_eq!((found.stdout.as_str(), found.status), ("", 2));
}

#[test]
fn an_archive_is_joined_with_underscores_first() {
    let archive = zip(&[
        ("game/b.QST", b"pln b\r\n\x1a"),
        ("game/cover.jpg", b"pln picture"),
        ("game/a.qs1", &scrambled(b"pln \xff")),
        ("game/_z.qst", b"pln first"),
        ("__MACOSX/game/._b.qst", b"\0\x05"),
    ]);
    let sandbox = Sandbox::new();
    sandbox.write("a.QSZ", &archive);
    sandbox.write("a.zip", &archive);
    for arguments in [&["a.QSZ"][..], &["--lang", "urql", "a.zip"]] {
        assert_eq!(sandbox.run(arguments, ""), success("first\nb\nя\n"));
    }
    assert_eq!(sandbox.path().read_dir().unwrap().count(), 2);
}

#[test]
fn a_fault_in_an_archive_names_its_file_and_line() {
    let archive = zip(&[("a.qst", b"x=1\ny=2\n"), ("b.qst", b"\nx = 1/0")]);
    let found = ARCHIVE.run(archive, "");
    assert_eq!(found.stderr, "a.qsz/b.qst:2:1: division by zero\n");
}

#[test]
fn too_large_an_archive_is_refused_whatever_size_it_states() {
    let half = vec![b'\n'; (8 << 20) + 1];
    let mut archive = zip(&[("a.qst", &half), ("b.qst", &half)]);
    assert_refused(ARCHIVE.run(&archive, ""), "too large");
    let size = (half.len() as u32).to_le_bytes();
    while let Some(at) = archive.windows(4).position(|it| it == size) {
        archive[at..at + 4].copy_from_slice(&9u32.to_le_bytes());
    }
    assert_refused(ARCHIVE.run(&archive, ""), "archive");
}

#[test]
fn what_cannot_be_played_is_refused_and_is_no_shell_script() {
    let script = b"echo shell\n";
    for name in ["a.qs2", "a.QS3"] {
        assert_refused(Language(name).run(script, ""), "encrypted");
    }
    let whole = zip(&[("a.qst", script)]);
    for (archive, cause) in [
        (&script[..], "cannot read the archive"),
        (&whole[..whole.len() / 2], "cannot read the archive"),
        (&zip(&[("a.txt", script)]), "no .qst or .qs1 file"),
        (&zip(&[("a.qs2", script)]), "encrypted"),
    ] {
        assert_refused(ARCHIVE.run(archive, ""), cause);
    }
    assert_eq!(Language("a.qs1").run(script, "").stdout, "");
    // The header of a stored member has a newline before its first NUL.
    let found = Language("a.zip").run(b"PK\x03\x04\n\0\necho shell\n", "");
    assert_eq!((found.stdout.as_str(), found.status), ("", 126));
}

#[test]
fn a_scrambled_quest_is_windows_1251() {
    let quest = scrambled(b"pln \xc4\xe0\r\npln b\r\n");
    assert_eq!(Language("a.qs1").run(quest, ""), success("Да\nb\n"));
}

#[test]
fn a_manifest_sets_the_dialect() {
    for (manifest, first_line, shown) in [
        ("{}", "", "a;b\n"),
        ("\u{feff}{\"urq_mode\": \"urqw\"}", "", "a;b\n"),
        (r#"{"urq_mode": "ripurq"}"#, "", "a\n"),
        ("{}", "urq_mode = \"dosurq\"", "a\n"),
        (r#"{"urq_mode": "akurq"}"#, "urq_mode = \"urqw\"", "a\n"),
    ] {
        let quest = format!("{first_line}\n{SEMICOLON}");
        let sandbox = Sandbox::new();
        sandbox.write("a.qst", &quest);
        sandbox.write("manifest.json", manifest);
        assert_eq!(sandbox.run(&["a.qst"], ""), success(shown), "{manifest}");
        let archive = zip(&[
            ("manifest.json", manifest.as_bytes()),
            ("a.qst", quest.as_bytes()),
        ]);
        assert_eq!(ARCHIVE.run(archive, ""), success(shown), "{manifest}");
    }
}

#[test]
fn a_broken_manifest_gets_a_warning() {
    let archive =
        zip(&[("manifest.json", b"{"), ("a.qst", SEMICOLON.as_bytes())]);
    let found = ARCHIVE.run(archive, "");
    assert!(found.stderr.starts_with("a.qsz/manifest.json: not JSON"));
    assert_eq!((found.stdout.as_str(), found.status), ("a;b\n", 0));
}

#[test]
fn the_code_page_that_reads_better_is_taken() {
    for (quest, shown) in [
        (
            &b"pln \x8f\xe0\xa8\xa2\xa5\xe2 \xc9\xcd\xbb"[..],
            "Привет ╔═╗\n",
        ),
        (b"pln \xcf\xf0\xe8\xe2\xe5\xf2", "Привет\n"),
        (b"pln \x93a\x94 \x97 b", "“a” — b\n"),
    ] {
        assert_eq!(URQL.run(quest, ""), success(shown));
    }
}

#[test]
fn lines_may_end_in_a_return_alone() {
    assert_eq!(
        URQL.run("; note\rpln a\r_ b\r\rx = 1/0\r", ""),
        URQL.failure("a b\n", "5:1: division by zero", 1)
    );
    assert_eq!(
        URQL.run("pln a\rpln b\npln c\rd\n\n", ""),
        success("a\nb\ncd\n")
    );
}

#[test]
fn a_no_break_space_in_code_is_a_blank_and_is_named() {
    let quest = "x~=~2\nif~x~then~pln~a~b".replace('~', "\u{a0}");
    let played = URQL.run(&quest, "");
    assert_eq!((played.stdout.as_str(), played.status), ("a\u{a0}b\n", 0));
    assert!(played.stderr.starts_with("a.qst:1:2: no-break space"));
    let checked = URQL.run_with(&["-n"], &quest, "");
    assert_refused(checked, "a.qst:2:3: no-break space");
}

#[test]
fn a_no_break_space_in_a_name_is_no_fault() {
    let quest = "inv+ a~b & goto my~room\nend\n:my~room\npln #a b$";
    assert_eq!(URQL.run(quest.replace('~', "\u{a0}"), ""), success("1\n"));
}
