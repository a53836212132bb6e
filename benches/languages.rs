//! Times BASIC-lite and URQL: `cargo bench --bench languages`.

use std::fs;
use std::process::{Command, Stdio};
use std::time::Instant;

const RUNS: usize = 5;

/// Two instructions, then four for each of 2,499,999 rounds.
const BASIC_LOOP: &str = "\
10 let i = 0
20 let sum = 0
30 let sum = (sum + i * i) % 1000003
40 let i = i + 1
50 if i < 2499999
60 goto 30
";

/// One command, then four for each of 249,999 rounds.
const URQL_LOOP: &str = "\
i = 0
:again
i = i + 1 & pln Round #i$ of the loop
if i < 249999 then goto again
";

fn main() {
    time("BASIC-lite, 10 million instructions", "a.bas", BASIC_LOOP);
    time("URQL, loading 5 MB", "a.qst", &large_quest());
    time("URQL, 1 million commands", "a.qst", URQL_LOOP);
}

/// It quits at once, so that only loading is timed.
fn large_quest() -> String {
    let mut quest = String::from("quit\n");
    let mut room = 0;
    while quest.len() < 5_000_000 {
        room += 1;
        quest += &format!(
            ":room {room} ; a comment\r\n\
             pln Комната {room}: #%name#i$$ has /* some */#coins$ coins\r\n\
             if 3 coins then btn room 1,Pay\r\n  _ else inv+ coins\r\n\
             end\r\n"
        );
    }
    quest
}

fn time(title: &str, name: &str, program: &str) {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join(name);
    fs::write(&path, program).unwrap();
    let run = |_| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_shell"));
        let start = Instant::now();
        let status = command.arg(&path).stdout(Stdio::null()).status();
        assert!(status.unwrap().success(), "{title} failed");
        start.elapsed()
    };
    let best = (0..RUNS).map(run).min().unwrap();
    println!("{title}: {:.3} s, best of {RUNS}", best.as_secs_f64());
}
