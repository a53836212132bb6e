//! `settle [SIGNAL TARGET [survive]]`, the program by which a generated script
//! sends a signal at a known point: when all its other processes are asleep.

use std::fs;
use std::time::{Duration, Instant};

use nix::sys::signal::{SigSet, Signal, kill};
use nix::unistd::{Pid, getpid, getsid};

use crate::support::sandbox::PATIENCE;

pub const NAME: &str = "settle";

pub fn main(arguments: &[String]) {
    wait_for_the_others();
    if let [name, target, survives @ ..] = arguments {
        let signal: Signal = format!("SIG{name}").parse().unwrap();
        if !survives.is_empty() {
            SigSet::from(signal).thread_block().unwrap();
        }
        // An earlier signal may have ended the target.
        let _ = kill(Pid::from_raw(target.parse().unwrap()), signal);
        wait_for_the_others();
    }
}

fn wait_for_the_others() {
    let started = Instant::now();
    let mut before = None;
    // One look is no snapshot: a process may wake one that has been passed.
    loop {
        let now = sleepers();
        if now.is_some() && now == before {
            return;
        }
        assert!(started.elapsed() < PATIENCE, "a process never sleeps");
        before = now;
        std::thread::sleep(Duration::from_micros(300));
    }
}

/// The other processes of the session, each with how often it has been switched
/// out; `None` if one is awake.
fn sleepers() -> Option<Vec<(Pid, String)>> {
    let session = getsid(None).unwrap();
    let names = fs::read_dir("/proc").unwrap().flatten();
    let others = names
        .filter_map(|entry| entry.file_name().to_str()?.parse().ok())
        .map(Pid::from_raw)
        .filter(|&pid| pid != getpid() && getsid(Some(pid)) == Ok(session));
    let mut sleepers = Vec::new();
    for pid in others {
        let status = fs::read_to_string(format!("/proc/{pid}/status")).ok()?;
        let has = |text: &str| status.contains(text);
        // Of two that wait for each other, the older goes first.
        if has(&format!("Name:\t{NAME}\n")) && pid > getpid() {
            continue;
        }
        if !has("State:\tS") && !has("State:\tZ") {
            return None;
        }
        let switches = status.lines().filter(|line| line.contains("ctxt"));
        sleepers.push((pid, switches.collect()));
    }
    Some(sleepers)
}
