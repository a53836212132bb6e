//! Times the first prompt and a keystroke, with a long history:
//! `cargo bench --bench prompt`.

use std::time::{Duration, Instant};

#[allow(dead_code)]
#[path = "../tests/suite/support"]
mod support {
    pub mod sandbox;
    pub mod terminal;
}

use support::{sandbox::Sandbox, terminal::Terminal};

const ENTRIES: usize = 100_000;
const RUNS: usize = 21;
/// No entry starts like it for long, so every key searches them all.
const TYPED: &str = "git commit --amend -m \"$USER\" | less";

fn report(what: &str, mut times: Vec<Duration>) {
    times.sort();
    let [median, high] =
        [50, 95].map(|percent| times[times.len() * percent / 100]);
    println!("{what}: median {median:.2?}, 95th percentile {high:.2?}");
}

fn main() {
    let sandbox = Sandbox::new();
    let entry = |number| format!("grep -rn pattern{number} src/ | sort\n");
    sandbox.write(
        ".shell_history",
        (0..ENTRIES).map(entry).collect::<String>(),
    );
    let (mut starts, mut keys) = (Vec::new(), Vec::new());
    for _ in 0..RUNS {
        let began = Instant::now();
        let mut terminal = Terminal::start(&mut sandbox.command());
        terminal.expect("%");
        starts.push(began.elapsed());
        for (column, key) in (3..).zip(TYPED.bytes()) {
            let began = Instant::now();
            terminal.press([key]);
            terminal
                .wait_until("the key", |it| it.cursor_position().1 == column);
            keys.push(began.elapsed());
        }
    }
    report("first prompt", starts);
    report("keystroke", keys);
}
