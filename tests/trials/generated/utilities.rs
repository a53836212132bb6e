//! Compares the utilities that run in the process with the real programs.

use std::os::unix::fs::symlink;
use std::sync::LazyLock;

use fastrand::Rng;
use libtest_mimic::{Completion, Trial};

use super::grammar::{Derivation, Rules, rules_of};
use crate::needs;
use crate::support::sandbox::{Sandbox, finish};

static RULES: LazyLock<Rules> =
    LazyLock::new(|| rules_of(include_str!("utilities.txt")));

const FILTERS: &str = "cat cut grep head sed sort tail tr uniq wc";
const OTHERS: &str =
    "basename date dirname expr id mkdir readlink realpath rm seq uname";
const CALLS_FOR_A_SEED: usize = 100;

/// The page faults of a shell's children grow with each process that it reaps.
const END_OF_CALL: &str =
    "read -ra stat < /proc/$$/stat; echo \"@${stat[10]}@\"; echo @0@ >&2";

pub fn trials() -> Vec<Trial> {
    let filters = FILTERS.split(' ').map(|name| (name, "filter wiring"));
    let others = OTHERS.split(' ').map(|name| (name, "plain wiring"));
    let trial = |(name, wiring): (&'static str, &'static str)| {
        let title = format!("generated::utilities::{name}");
        needs::trial(title, vec![name.to_owned()], move || {
            let usual = if name == "sed" || name == "grep" {
                4
            } else {
                1
            };
            super::seeds(usual).for_each(|seed| compare(name, wiring, seed));
            Ok(Completion::Completed)
        })
    };
    filters.chain(others).map(trial).collect()
}

/// Starts afresh at the same path, since `uniq` writes to its second operand.
fn furnish(sandbox: &Sandbox) {
    std::fs::remove_dir_all(sandbox.path()).unwrap();
    std::fs::create_dir(sandbox.path()).unwrap();
    sandbox.write("other", "b:1\nab\n");
    sandbox.write("dir/file", "");
    let absolute = sandbox.path().join("dir");
    for (link, target) in [
        ("link", "other"),
        ("up", "dir/.."),
        ("dangling", "nothing"),
        ("loop", "loop"),
        ("absolute", absolute.to_str().unwrap()),
    ] {
        symlink(target, sandbox.path().join(link)).unwrap();
    }
}

/// For each call its output and messages, and the count of faults after it.
fn run(
    sandbox: &Sandbox,
    calls: &[String],
    always_forks: bool,
) -> Vec<([String; 2], String)> {
    furnish(sandbox);
    sandbox.write("calls", format!("nl=$'\\n'\n{}", calls.concat()));
    let mut command = sandbox.command();
    if always_forks {
        command.env("SHELL_ALWAYS_FORK", "1");
    }
    // As text, the output would lose the value of an invalid byte.
    finish(command.args(["-c", ". ./calls > out 2> err"]), "");
    let [out, err] = ["out", "err"].map(|name| {
        let bytes = std::fs::read(sandbox.path().join(name)).unwrap();
        bytes.escape_ascii().to_string()
    });
    (out.split_terminator("@\\n")
        .zip(err.split_terminator("@0@\\n")))
    .map(|(out, err)| {
        let (out, faults) = out.rsplit_once('@').unwrap();
        ([out.to_owned(), err.to_owned()], faults.to_owned())
    })
    .collect()
}

fn compare(name: &'static str, wiring: &'static str, seed: u64) {
    let mut random = Rng::with_seed(seed);
    let mut derive =
        |rule| Derivation::by(&RULES, rule, &mut random).to_string();
    let calls: Vec<_> = (0..CALLS_FOR_A_SEED)
        .map(|_| {
            let call = derive(wiring).replace('▷', &derive(name));
            format!("{}; {call}\n{END_OF_CALL}\n", derive("setup"))
        })
        .collect();
    let sandbox = Sandbox::new();
    let both = || (run(&sandbox, &calls, false), run(&sandbox, &calls, true));
    let (mut ours, mut real) = both();
    let agree = |ours: &[(_, _)], real: &[(_, _)]| {
        ours.iter().map(|it| &it.0).eq(real.iter().map(|it| &it.0))
    };
    // Midnight may have come between the two.
    if name == "date" && !agree(&ours, &real) {
        (ours, real) = both();
    }
    assert_eq!((ours.len(), real.len()), (calls.len(), calls.len()));
    for (call, (ours, real)) in calls.iter().zip(ours.iter().zip(&real)) {
        assert_eq!(ours.0, real.0, "seed {seed}:\n{call}");
    }
    let has_no_process = |pair: &&[(_, String)]| pair[0].1 == pair[1].1;
    let served = ours.windows(2).filter(has_no_process).count();
    assert!(
        served >= 5 || cfg!(feature = "always-fork"),
        "seed {seed}: only {served} calls needed no process"
    );
}
