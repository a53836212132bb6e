//! Generated programs must do under the shell what they do under bash.

use std::os::unix::process::CommandExt;
use std::process::Command;

use super::grammar::Derivation;
use crate::support::reference;
use crate::support::sandbox::{Finished, Sandbox, binary, finish};

/// The seeds of programs that still do what they did in bash 5.2.
const KNOWN_FAILURES: [u64; 4] = [88, 284, 331, 360];

/// Drops line numbers, since inside `$(…)` bash counts the lines of its own
/// reprint.
fn comparable(message: &str) -> String {
    let is_digit = |character: char| character.is_ascii_digit();
    let pieces = message
        .split(": line ")
        .map(|piece| piece.trim_start_matches(is_digit));
    pieces.chain(["\n"]).collect()
}

fn run(shell: &mut Command, sandbox: &Sandbox, program: &str) -> Finished {
    sandbox.write(".program", program);
    shell
        .arg0("shell")
        .arg(".program")
        .current_dir(sandbox.path())
        // No program is to be found, whatever a word expands to.
        .env("PATH", sandbox.path().join("nowhere"))
        .env("HOME", "home")
        .env("LC_ALL", "C.UTF-8");
    let mut done = finish(shell, "");
    done.stderr = done.stderr.lines().map(comparable).collect();
    done
}

/// What bash did and what we did, if that differs with or without forks.
fn difference(sandbox: &Sandbox, program: &str) -> Option<[Finished; 2]> {
    let expected = run(
        Command::new(reference::bash()).env_clear(),
        sandbox,
        program,
    );
    let mut outcomes = ["0", "1"].into_iter().map(|always| {
        let mut shell = Command::new(binary());
        run(
            shell.env_clear().env("SHELL_ALWAYS_FORK", always),
            sandbox,
            program,
        )
    });
    let found = outcomes.find(|found| *found != expected)?;
    Some([expected, found])
}

/// Prints what one outcome has and the other lacks.
fn show(name: &str, one: &Finished, other: &Finished) {
    let is_own = |line: &&str| !other.stdout.lines().any(|same| same == *line);
    let lines: Vec<_> = one.stdout.lines().filter(is_own).take(3).collect();
    println!("---- {name}: {} {lines:?} {:?}", one.status, one.stderr);
}

pub fn builtins_do_what_they_do_in_bash() {
    let sandbox = Sandbox::new();
    for name in ["a", "ab", "b c"] {
        sandbox.write(name, "");
    }
    let differs = |program: &str| difference(&sandbox, program).is_some();
    let mut failures = 0;
    for seed in super::seeds(400).filter(|seed| !KNOWN_FAILURES.contains(seed))
    {
        let derivation = Derivation::new("program", seed);
        if differs(&derivation.to_string()) {
            failures += 1;
            let program = derivation.shrunk(differs);
            println!("#### seed {seed}\n{program}");
            if let Some([expected, found]) = difference(&sandbox, &program) {
                show("bash", &expected, &found);
                show("ours", &found, &expected);
            }
        }
    }
    assert_eq!(failures, 0, "programs differ");
}
