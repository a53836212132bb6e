use std::fs;

use crate::shell::run_file;
use crate::support::sandbox::{Sandbox, finish};

const SCRIPT: &str = "\
inner() {
  sleep 0.05
}
outer() {
  inner
  inner
}
outer
cd /; exit 3
";

/// Own time, total time, calls and processes in the row for `place`.
fn row(table: &str, place: &str) -> Vec<f64> {
    let mut rows = table
        .lines()
        .map(|line| line.split_whitespace().collect::<Vec<_>>());
    let row = rows
        .find(|cells| cells.get(4) == Some(&place))
        .unwrap_or_else(|| panic!("{place} in\n{table}"));
    row[..4].iter().map(|cell| cell.parse().unwrap()).collect()
}

#[test]
fn the_table_has_functions_and_lines() {
    let result = run_file(&["--profile"], SCRIPT);
    assert_eq!((&result.stdout[..], result.status), ("", 3));
    let [inner, outer, line] =
        ["inner", "outer", "t.sh:2"].map(|place| row(&result.stderr, place));
    assert_eq!(
        (&inner[2..], &outer[2..], &line[2..]),
        (&[2.0, 2.0][..], &[1.0, 0.0][..], &[2.0, 2.0][..])
    );
    assert!(
        inner[0] >= 100.0
            && outer[1] >= inner[1]
            && outer[0] <= outer[1] - 99.0,
        "{}",
        result.stderr
    );
}

#[test]
fn a_file_gets_folded_stacks() {
    let sandbox = Sandbox::new();
    sandbox.write("t.sh", SCRIPT);
    assert_eq!(sandbox.run(&["--profile=out", "t.sh"], "").stderr, "");
    let stacks = fs::read_to_string(sandbox.path().join("out")).unwrap();
    let time = stacks.lines().find_map(|line| {
        line.strip_prefix("t.sh:8;outer;t.sh:6;inner;t.sh:2 ")
    });
    assert!(time.unwrap().parse::<u64>().unwrap() >= 50_000, "{stacks}");
}

#[test]
fn only_the_main_shell_reports_even_before_exec() {
    let table = run_file(&["--profile"], "(cd /; exec true)\nexec true").stderr;
    assert_eq!(table.matches("profile:").count(), 1, "{table}");
}

#[test]
fn an_interactive_shell_reports_on_its_start_up_files() {
    let sandbox = Sandbox::new();
    sandbox.write(".shellrc", "slow() { sleep 0.01; }\nslow\n");
    let report = sandbox.run(&["--profile", "-i"], "echo typed >&2\n").stderr;
    assert_eq!(row(&report, "slow")[2], 1.0);
    assert!(
        report.find("slow") < report.find("typed\n")
            && report.matches("profile:").count() == 1,
        "{report}"
    );
}

#[test]
fn programs_are_ranked_by_their_starts_in_all_subshells() {
    let script = "\
for i in 1 2; do x=$(sleep 0); done
(sleep 0; env true; x=$(y=$(sleep 0)); sleep 0)
sleep 0 | env true & wait
nosuchprogram 2> /dev/null; echo builtin";
    for always_forks in ["0", "1"] {
        let sandbox = Sandbox::new();
        let mut command = sandbox.command();
        command.env("SHELL_ALWAYS_FORK", always_forks);
        let table =
            finish(command.args(["--profile", "-c", script]), "").stderr;
        assert_eq!(
            table.split_once("starts  program\n").unwrap().1,
            "         6  /usr/bin/sleep\n         2  /usr/bin/env\n"
        );
    }
}
