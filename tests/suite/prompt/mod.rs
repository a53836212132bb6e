//! The interactive shell, on a pseudo-terminal.

mod completion;
mod drawing;
mod editing;
mod first_day;
mod functions;
mod history;
mod hooks;
mod jobs;
mod menu;
mod rows;
mod simple;
mod status;
mod suggestions;
mod vi;

use std::ops::{Deref, DerefMut};

use crate::support::sandbox::Sandbox;
use crate::support::terminal::Terminal;

const UP: &str = "\x1b[A";
const DOWN: &str = "\x1b[B";
const RIGHT: &str = "\x1b[C";
const LEFT: &str = "\x1b[D";

/// A shell at its prompt, which sees nothing of the machine's set-up.
struct Prompt(Terminal);

impl Prompt {
    fn start(sandbox: &Sandbox) -> Self {
        Self::with(sandbox, &[])
    }

    fn with(sandbox: &Sandbox, variables: &[(&str, &str)]) -> Self {
        let mut command = sandbox.command();
        // With `PS1` set, the right edge stays empty.
        command
            .env("PS1", "% ")
            .env("INPUTRC", "inputrc")
            .env("SHELL_COMPLETION_FILE", "completions");
        let mut terminal =
            Terminal::start(command.envs(variables.iter().copied()));
        terminal.expect_last("%");
        Self(terminal)
    }

    /// Presses keys on a cleared screen, and waits until it shows just this.
    #[track_caller]
    fn check(&mut self, keys: &str, screen: &str) {
        self.press("\x0c");
        self.expect_screen("%");
        self.press(keys);
        self.expect_screen(screen);
    }

    /// Enters a line, and waits for its output and the next prompt.
    #[track_caller]
    fn run(&mut self, line: &str, output: &str) {
        let newline = if output.is_empty() { "" } else { "\n" };
        self.check(
            &format!("{line}\r"),
            &format!("% {line}\n{output}{newline}%"),
        );
    }

    /// Presses keys, waits until they have made this line, and drops it.
    #[track_caller]
    fn edit(&mut self, keys: &str, line: &str) {
        self.check(keys, &format!("% {line}"));
        self.cancel();
    }

    /// Presses more keys, and waits until the screen shows just this.
    #[track_caller]
    fn then(&mut self, keys: &str, screen: &str) {
        self.press(keys);
        self.expect_screen(screen);
    }

    /// The cells of a row that pass a test, such as being underlined.
    fn cells(&self, row: u16, passes: fn(&vt100::Cell) -> bool) -> String {
        let columns = 0..self.screen().size().1.get();
        let cells = columns.filter_map(|it| self.screen().cell(row, it));
        cells
            .filter(|it| passes(it))
            .map(|it| it.contents())
            .collect()
    }

    #[track_caller]
    fn cancel(&mut self) {
        self.press("\x03");
        self.expect_last("^C\n%");
    }

    #[track_caller]
    fn expect_screen(&mut self, text: &str) {
        self.wait_until(text, |screen| {
            crate::support::terminal::text_of(screen) == text
        });
    }
}

impl Deref for Prompt {
    type Target = Terminal;

    fn deref(&self) -> &Terminal {
        &self.0
    }
}

impl DerefMut for Prompt {
    fn deref_mut(&mut self) -> &mut Terminal {
        &mut self.0
    }
}

fn read(sandbox: &Sandbox, name: &str) -> String {
    let bytes = std::fs::read(sandbox.path().join(name)).unwrap();
    String::from_utf8_lossy(&bytes).into_owned()
}
