//! The programs in `examples/` and in the manual.

use std::fs;

use super::{run_both_ways, sandbox_with};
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
