//! Times the first prompt and the drawing of keys, with a long history and a
//! large directory: `cargo bench --bench prompt`.

use std::time::{Duration, Instant};

#[allow(dead_code)]
#[path = "../tests/suite/support"]
mod support {
    pub mod sandbox;
    pub mod terminal;
}

use support::sandbox::Sandbox;
use support::terminal::{Terminal, text_of};

const ENTRIES: usize = 100_000;
/// As many as the file holds before it is cleaned up.
const NOTES: usize = 12_000;
const FILES: usize = 50_000;
const RUNS: usize = 21;
/// No entry starts like it for long, so every key searches them all.
const TYPED: &str = "git commit --amend -m \"$USER\" | less";

/// The times of each thing measured, in the order of their first.
#[derive(Default)]
struct Times(Vec<(&'static str, Vec<Duration>)>);

impl Times {
    fn take<T>(&mut self, what: &'static str, step: impl FnOnce() -> T) -> T {
        let began = Instant::now();
        let result = step();
        let time = began.elapsed();
        match self.0.iter_mut().find(|it| it.0 == what) {
            Some((_, times)) => times.push(time),
            None => self.0.push((what, vec![time])),
        }
        result
    }

    /// Times keys until the screen has a text.
    fn of_keys(
        &mut self,
        what: &'static str,
        terminal: &mut Terminal,
        keys: &str,
        text: &str,
    ) {
        self.take(what, || {
            terminal.press(keys);
            terminal.expect(text);
        });
    }

    fn report(self) {
        for (what, mut times) in self.0 {
            times.sort();
            let [median, high] =
                [50, 95].map(|percent| times[times.len() * percent / 100]);
            println!("{what}: median {median:.2?}, 95th percentile {high:.2?}");
        }
    }
}

fn prepare() -> Sandbox {
    let sandbox = Sandbox::new();
    let entry = |number| format!("grep -rn pattern{number} src/ | sort\n");
    sandbox.write(
        ".shell_history",
        (0..ENTRIES).map(entry).collect::<String>(),
    );
    let note = |number| format!("21{number:08x} 10c0ffee00 2\n");
    sandbox.write(
        ".shell_history.notes",
        (0..NOTES).map(note).collect::<String>(),
    );
    (0..FILES)
        .for_each(|number| sandbox.write(&format!("many/{number:05}"), ""));
    sandbox
}

fn drop_line(terminal: &mut Terminal) {
    terminal.press("\x03");
    terminal.expect("^C\n%");
    terminal.press("\x0c");
    terminal.wait_until("a clear screen", |it| !text_of(it).contains("^C"));
}

fn main() {
    let (sandbox, mut times) = (prepare(), Times::default());
    for _ in 0..RUNS {
        let terminal = &mut times.take("first prompt", || {
            let mut terminal = Terminal::start(
                sandbox.command().env("SHELL_COMPLETION_FILE", ""),
            );
            terminal.expect("%");
            terminal
        });
        for (column, key) in (3..).zip(TYPED.bytes()) {
            times.take("a key", || {
                terminal.press([key]);
                terminal.wait_until("the key", |it| {
                    it.cursor_position().1 == column
                });
            });
        }
        drop_line(terminal);
        terminal.press("\x12");
        terminal.expect("i-search");
        // Nothing matches, so each letter that replaces another reads every entry.
        for letter in "QWYZJK".chars() {
            let (keys, shown) =
                (format!("\x7f{letter}"), format!("`{letter}'"));
            times.of_keys("a key of Ctrl-R", terminal, &keys, &shown);
        }
        drop_line(terminal);
        times.of_keys(
            "opening the menu",
            terminal,
            ": many/\t",
            "50000 matches",
        );
        times.of_keys("filtering the menu", terminal, "4", "10000 matches");
        times.of_keys("a move in the menu", terminal, "\t", "many/40000");
    }
    times.report();
}
