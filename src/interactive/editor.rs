//! The line editor: rustyline, and the terminal's own where that cannot work.

use std::io::ErrorKind;

use rustyline::error::{ReadlineError, Signal};
use rustyline::history::{History, MemHistory};
use rustyline::{Config, Helper, Prompt};

use crate::sys::read_line::{self, Stop};
use crate::sys::{Errno, fd, signal};

/// What a person answered.
#[derive(Debug, PartialEq)]
pub enum Entry {
    /// Without its final newline. A paste may put several lines into one.
    Line(Vec<u8>),
    /// Ctrl-C.
    Interrupted,
    /// Ctrl-D, or the terminal has gone.
    End,
}

/// Reads standard input and draws on standard output.
///
/// Keys typed ahead wait inside it, so whatever else wants a line from the
/// person should ask the same editor.
pub struct Editor<H: Helper = (), I: History = MemHistory> {
    inner: rustyline::Editor<H, I>,
    can_edit: bool,
}

impl Editor {
    /// An editor whose history lasts as long as it does.
    pub fn new() -> Option<Self> {
        let config = Config::builder().max_history_size(1000).ok()?.build();
        let history = MemHistory::with_config(&config);
        Self::with(config, history, None)
    }
}

impl<H: Helper, I: History> Editor<H, I> {
    pub fn with(config: Config, history: I, helper: Option<H>) -> Option<Self> {
        let mut inner =
            rustyline::Editor::with_history(config, history).ok()?;
        inner.set_helper(helper);
        Some(Self {
            inner,
            can_edit: can_edit(),
        })
    }

    /// `prompt` is a `str`, or a pair of its plain and its coloured form.
    pub fn read(&mut self, prompt: &(impl Prompt + ?Sized)) -> Entry {
        if !self.can_edit {
            return read_after_prompt(prompt.raw());
        }
        loop {
            return match self.inner.readline(prompt) {
                Ok(line) => Entry::Line(line.into_bytes()),
                Err(ReadlineError::Signal(Signal::Resize)) => continue,
                Err(ReadlineError::Interrupted | ReadlineError::Signal(_)) => {
                    Entry::Interrupted
                }
                Err(ReadlineError::Io(error))
                    if error.kind() == ErrorKind::InvalidData =>
                {
                    let notice = b"the line was dropped: it is not UTF-8\n";
                    let _ = fd::write_all(fd::STDERR, notice);
                    Entry::Interrupted
                }
                Err(_) => Entry::End,
            };
        }
    }

    /// Reads on a row where `shown` stands already, before the cursor.
    pub fn read_after(&mut self, shown: &str) -> Entry {
        if !self.can_edit {
            return read_after_prompt("");
        }
        // Editing redraws the row, so its text has to become the prompt.
        let columns = self.inner.dimensions().map_or(80, |size| size.0);
        let is_one_row = shown.chars().count() < usize::from(columns)
            && !shown.chars().any(|c| c.is_control() && c != '\t');
        if is_one_row {
            return self.read(shown);
        }
        let _ = fd::write_all(fd::STDOUT, b"\n");
        self.read("")
    }

    /// Lets the arrow keys and Ctrl-R find `line`.
    pub fn remember(&mut self, line: &str) {
        let _ = self.inner.add_history_entry(line);
    }
}

/// Whether rustyline would refuse the terminal that the process was given.
pub fn is_terminal_simple() -> bool {
    std::env::var_os("TERM").is_some_and(|kind| {
        ["dumb", "cons25", "emacs"]
            .iter()
            .any(|name| kind.eq_ignore_ascii_case(name))
    })
}

/// Anywhere else rustyline would read past the line, through `io::stdin`.
fn can_edit() -> bool {
    !is_terminal_simple()
        && fd::is_terminal(fd::STDIN)
        && fd::is_terminal(fd::STDOUT)
}

fn read_after_prompt(prompt: &str) -> Entry {
    let _ = fd::write_all(fd::STDOUT, prompt.as_bytes());
    let entry = read_unedited();
    if !matches!(entry, Entry::Line(_)) {
        let _ = fd::write_all(fd::STDOUT, b"\n");
    }
    entry
}

/// Takes one line of standard input and not a byte more. Only a caught
/// `SIGINT` interrupts it.
pub fn read_unedited() -> Entry {
    let mut line = Vec::new();
    loop {
        if signal::take_pending(signal::SIGINT) {
            return Entry::Interrupted;
        }
        let stop = read_line::read_until(
            fd::STDIN,
            Some(b'\n'),
            usize::MAX,
            &mut line,
        );
        return match stop {
            Err(Errno::EINTR) if signal::pending_fatal().is_none() => continue,
            Ok(Stop::Delimiter) => Entry::Line(line),
            _ if line.is_empty() => Entry::End,
            _ => Entry::Line(line),
        };
    }
}
