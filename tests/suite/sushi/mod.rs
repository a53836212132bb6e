//! Sushiscript, beyond what `tests/cases/sushi` can say.

mod advice;
mod dump;
mod examples;
mod invocation;
mod limits;
mod round_trip;
mod static_errors;

use crate::support::reference;
use crate::support::sandbox::{Finished, Sandbox};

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
    reference::run_translation(sandbox, FILE, arguments, stdin)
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
