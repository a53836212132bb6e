//! Times the small languages: `cargo bench --bench languages`.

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
    time(
        "BASIC-lite, 10 million instructions",
        &[],
        "a.bas",
        BASIC_LOOP,
    );
    time("URQL, loading 5 MB", &[], "a.qst", &large_quest());
    time("URQL, 1 million commands", &[], "a.qst", URQL_LOOP);
    for lines in [100_000, 400_000] {
        let title = format!("Sushiscript, translating {lines} lines");
        time(&title, &["--emit-bash"], "a.sushi", &long_script(lines));
    }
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

fn long_script(lines: usize) -> String {
    let ten_lines = |n| {
        format!(
            "define f{n}(items: Array Int, label: String) =
  define seen = {{label: {n}}}
  for item in items:
    if item % 2 == 0 and label != \"\": seen[label] = seen[label] + item
    else: ! echo \"${{label}}: ${{item}}\" | ! cat, redirect to ./log append
  return seen[label] * 2
define v{n} = f{n} {{1, 2, 3}} \"run {n}\"
switch v{n}
case 0: ! echo none
default: v{n} = v{n} // 2
"
        )
    };
    (0..lines / 10).map(ten_lines).collect()
}

fn time(title: &str, options: &[&str], name: &str, program: &str) {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join(name);
    fs::write(&path, program).unwrap();
    let run = |_| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_shell"));
        command.args(options);
        let start = Instant::now();
        let status = command.arg(&path).stdout(Stdio::null()).status();
        assert!(status.unwrap().success(), "{title} failed");
        start.elapsed()
    };
    let best = (0..RUNS).map(run).min().unwrap();
    println!("{title}: {:.3} s, best of {RUNS}", best.as_secs_f64());
}
