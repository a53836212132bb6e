//! Runs every case in `tests/cases`.

use std::fs;
use std::path::Path;

use crate::support::case_file::{self, Case};
use crate::support::sandbox::{Sandbox, finish, project_path};

#[test]
fn cases_give_their_expected_output() {
    let wanted = std::env::var("CASES").unwrap_or_default();
    let pattern = project_path("tests/cases/**/*.txt");
    let mut count = 0;
    let mut failures = Vec::new();
    for path in glob::glob(pattern.to_str().unwrap()).unwrap().flatten() {
        if !path.to_string_lossy().contains(&wanted) {
            continue;
        }
        for case in case_file::parse(&fs::read_to_string(&path).unwrap()) {
            count += 1;
            failures.extend(failure_of(&path, &case));
        }
    }
    assert!(count > 0, "no case file matches `{wanted}`");
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

fn failure_of(path: &Path, case: &Case) -> Option<String> {
    let script = script_name(path);
    let run = |always_forks: bool| {
        let sandbox = Sandbox::new();
        sandbox.write(script, &case.script);
        let switch = always_forks.then_some(("SHELL_ALWAYS_FORK", "1"));
        finish(sandbox.command().arg(script).envs(switch), &case.stdin)
    };
    let mut found = run(false);
    // A script must not be able to tell whether its subshells fork.
    if found == case.expected && script == "case.sh" {
        found = run(true);
    }
    (found != case.expected).then(|| {
        format!(
            "{}: {}\n  expected {:?}\n     found {found:?}",
            path.display(),
            case.name,
            case.expected
        )
    })
}

/// The folder of a case file says which language its cases are in.
fn script_name(path: &Path) -> &'static str {
    let folder = path.parent().and_then(Path::file_name).unwrap();
    match folder.to_str().unwrap() {
        "sushi" => "case.sushi",
        "basic" => "case.bas",
        "urql" => "case.qst",
        _ => "case.sh",
    }
}
