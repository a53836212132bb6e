//! The programs in `examples/` and in the manual.

use std::fs;

use super::{
    run_both_ways, run_both_ways_with, run_directly, run_under_bash,
    sandbox_with,
};
use crate::support::language::success;
use crate::support::sandbox::{Sandbox, project_path};

fn example(name: &str) -> Sandbox {
    sandbox_with(fs::read(project_path("examples").join(name)).unwrap())
}

#[test]
fn word_count_draws_a_chart() {
    let found = run_both_ways(
        &example("word-count.sushi"),
        "The cat; the *hat*, THE cat\nthe",
    );
    let rows = [("the", 4), ("cat", 2), ("hat", 1)];
    let rows = rows.map(|(word, count)| {
        format!("{word:16} {count:6} {}\n", "#".repeat(count * 10))
    });
    assert_eq!(found, success(&rows.concat()));
}

#[test]
fn duplicates_finds_copies() {
    let sandbox = example("duplicates.sushi");
    sandbox.write("a *", "same");
    assert_eq!(run_both_ways(&sandbox, ""), success("no duplicates\n"));
    sandbox.write("b/$(c)\n", "same");
    let found = run_both_ways(&sandbox, "");
    assert_eq!(found.stdout, "./b/$(c)\n is a copy of ./a *\n");
    assert_eq!(found.status, 1);
}

#[test]
fn rotate_backups_keeps_the_newest() {
    for run in [run_directly, run_under_bash] {
        let sandbox = example("rotate-backups.sushi");
        sandbox.write("my notes/a", "text");
        for name in ["8", "9", "other"] {
            sandbox.write(&format!("[old]/backup-{name}.tar.gz"), "");
        }
        let rotate =
            |source, count| run(&sandbox, &[source, "[old]", count], "");
        assert_eq!(rotate("my notes", "3"), success("made backup 10\n"));
        for (source, count) in [("absent", "1"), (".", "0"), (".", "few")] {
            assert_eq!(rotate(source, count).status, 1);
        }
        assert_eq!(
            rotate("my notes", "2"),
            success("made backup 11\nremoved backup 8\nremoved backup 9\n")
        );
        let look = "cd '[old]'; ls -A; tar -xOzf backup-11.tar.gz ./a";
        assert_eq!(
            sandbox.run(&["-c", look], "").stdout,
            "backup-10.tar.gz\nbackup-11.tar.gz\nbackup-other.tar.gz\ntext"
        );
    }
}

#[test]
fn log_summary_counts_requests() {
    let requests = [
        ("/a", "404 10"),
        ("/", "200 500"),
        ("/a", "500 -"),
        ("/", "200 7\r"),
    ];
    let lines = requests.map(|(page, result)| {
        format!("host - - [01/Feb/2024:10:00:00 +0000] \"GET {page} HTTP/1.1\" {result}\n")
    });
    let sandbox = example("log-summary.sushi");
    sandbox.write("first log", lines[..2].concat());
    sandbox.write("second", lines[2..].concat() + "cut off");
    let summary = "status 200: 2\nstatus 404: 1\nstatus 500: 1\nfailed /a: 2\nbytes sent: 517\n";
    assert_eq!(run_both_ways(&sandbox, &lines.concat()), success(summary));
    assert_eq!(
        run_both_ways_with(&sandbox, &["first log", "second"], ""),
        success(&format!("{summary}lines not understood: 1\n"))
    );
    let found = run_both_ways_with(&sandbox, &["absent"], "");
    assert_eq!((found.status, &*found.stdout), (1, ""));
}

/// A comment `# => text` gives a line of its program's output.
#[test]
fn the_manual_shows_what_its_programs_print() {
    let manual =
        fs::read_to_string(project_path("docs/sushiscript.md")).unwrap();
    let blocks: Vec<_> = manual.split("```sushi\n").skip(1).collect();
    assert!(!blocks.is_empty());
    for block in blocks {
        let (program, _) = block.split_once("```").unwrap();
        let lines = program.lines().filter_map(|line| line.split_once("# => "));
        let expected: String =
            lines.map(|(_, line)| format!("{line}\n")).collect();
        assert_eq!(
            run_both_ways(&sandbox_with(program), ""),
            success(&expected),
            "{program}"
        );
    }
}
