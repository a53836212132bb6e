//! Under signals, traps, errexit and limits, generated programs must print what
//! they print under bash, end as they do, and leave the same files.

use std::collections::BTreeMap;
use std::fs;
use std::os::unix::fs::symlink;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::Stdio;
use std::sync::LazyLock;

use fastrand::Rng;

use super::grammar::{Derivation, Rules, rules_of};
use super::settle;
use crate::session;
use crate::support::reference;
use crate::support::sandbox::{Sandbox, binary, within_patience};

static RULES: LazyLock<Rules> =
    LazyLock::new(|| rules_of(include_str!("faults.txt")));

/// bash does not always agree with itself, so a difference must repeat.
const TRIES: usize = 5;

#[derive(Debug, PartialEq)]
struct Traces {
    output: Vec<String>,
    status: Option<i32>,
    signal: Option<i32>,
    files: BTreeMap<String, String>,
}

fn numbered(program: &str) -> String {
    let mut pieces = program.split('№');
    let first = pieces.next().unwrap().to_owned();
    (pieces.zip(1..))
        .fold(first, |text, (piece, n)| format!("{text}{n}{piece}"))
}

fn run(shell: &Path, always_forks: bool, program: &str) -> Traces {
    let (tools, sandbox) = (Sandbox::new(), Sandbox::new());
    tools.write("program", numbered(program));
    let helper = tools.path().join(settle::NAME);
    symlink(std::env::current_exe().unwrap(), helper).unwrap();
    let child = session::command(&sandbox, shell)
        .arg(tools.path().join("program"))
        .env("PATH", format!("/usr/bin:/bin:{}", tools.path().display()))
        .env("SHELL_ALWAYS_FORK", if always_forks { "1" } else { "0" })
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // The pipes end when the last process does, which may outlive the shell.
    let done = within_patience(child, |it| it.wait_with_output().unwrap());
    let messages = String::from_utf8_lossy(&done.stderr);
    assert!(!messages.contains("panicked"), "{program}\n{messages}");
    let output = String::from_utf8_lossy(&done.stdout);
    let mut output: Vec<_> = output.lines().map(String::from).collect();
    // The processes of a group act on its signal in any order.
    if program.contains("$signal 0") {
        output.sort();
    }
    let files = fs::read_dir(sandbox.path()).unwrap().flatten();
    Traces {
        output,
        status: done.status.code(),
        signal: done.status.signal(),
        files: files
            .map(|file| {
                let name = file.file_name().into_string().unwrap();
                (name, fs::read_to_string(file.path()).unwrap())
            })
            .collect(),
    }
}

/// What bash did and what we did, if with or without forks we never do as it does.
fn difference(program: &str, tries: usize) -> Option<String> {
    let mut expected = vec![run(reference::bash(), false, program)];
    [false, true].into_iter().find_map(|always_forks| {
        let mut found = Vec::new();
        for attempt in 0..tries {
            if expected.len() <= attempt {
                expected.push(run(reference::bash(), false, program));
            }
            found.push(run(&binary(), always_forks, program));
            if found.iter().any(|traces| expected.contains(traces)) {
                return None;
            }
        }
        let way = if always_forks { "forking" } else { "ours" };
        Some(format!("bash: {:?}\n{way}: {:?}", expected[0], found[0]))
    })
}

pub fn signals_and_failures_do_what_they_do_in_bash() {
    let differs = |program: &str| difference(program, 1).is_some();
    let mut failures = 0;
    for seed in super::seeds(100) {
        let derivation =
            Derivation::by(&RULES, "program", &mut Rng::with_seed(seed));
        if difference(&derivation.to_string(), TRIES).is_some() {
            println!("#### seed {seed}");
            failures += 1;
            let program = derivation.shrunk(differs);
            let difference = difference(&program, TRIES).unwrap_or_default();
            println!("{}\n{difference}", numbered(&program));
        }
    }
    assert_eq!(failures, 0, "programs differ");
}
