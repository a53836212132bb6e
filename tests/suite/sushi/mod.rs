//! Sushiscript, beyond what `tests/cases/sushi` can say.

mod advice;
mod dump;
mod examples;
mod invocation;
mod limits;
mod round_trip;
mod static_errors;

use std::fs;
use std::process::Command;

use crate::support::case_file;
use crate::support::sandbox::{Finished, Sandbox, finish, project_path};

const FILE: &str = "case.sushi";

fn sandbox_with(program: impl AsRef<[u8]>) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(FILE, program);
    sandbox
}

fn run_directly(
    sandbox: &Sandbox,
    arguments: &[&str],
    stdin: &str,
) -> Finished {
    sandbox.run(&[&[FILE], arguments].concat(), stdin)
}

/// Translates the sandbox's program, and runs that under bash.
fn run_under_bash(
    sandbox: &Sandbox,
    arguments: &[&str],
    stdin: &str,
) -> Finished {
    let translation = sandbox.run(&["--emit-bash", FILE], "");
    assert_eq!((translation.status, &*translation.stderr), (0, ""));
    let script = tempfile::NamedTempFile::new().unwrap();
    fs::write(&script, translation.stdout).unwrap();
    let shell = sandbox.command();
    let environment = shell
        .get_envs()
        .filter_map(|(name, value)| Some((name, value?)));
    let mut bash = Command::new("/bin/bash");
    bash.arg(script.path())
        .args(arguments)
        .current_dir(sandbox.path())
        .env_clear()
        .envs(environment);
    finish(&mut bash, stdin)
}

/// Runs the sandbox's program both ways, which must agree.
fn run_both_ways(sandbox: &Sandbox, stdin: &str) -> Finished {
    run_both_ways_with(sandbox, &[], stdin)
}

fn run_both_ways_with(
    sandbox: &Sandbox,
    arguments: &[&str],
    stdin: &str,
) -> Finished {
    let under_bash = run_under_bash(sandbox, arguments, stdin);
    assert_eq!(run_directly(sandbox, arguments, stdin), under_bash);
    under_bash
}

#[test]
fn translated_cases_give_the_same_output_under_bash() {
    for entry in fs::read_dir(project_path("tests/cases/sushi")).unwrap() {
        let text = fs::read_to_string(entry.unwrap().path()).unwrap();
        for case in case_file::parse(&text) {
            let found =
                run_under_bash(&sandbox_with(case.script), &[], &case.stdin);
            assert_eq!(found, case.expected, "{}", case.name);
        }
    }
}
