//! Reading and decoding input, and places in it. Every language uses this.
//!
//! Takes a file, standard input or a text, and gives lines. Start at [`Lines`].

pub mod decode;
pub mod explain;
pub mod invisible;
mod lines;
mod save;
mod script;

use std::cell::{Ref, RefCell};
use std::rc::Rc;

pub use lines::{FileLines, Lines, ReadError, StdinLines, TextLines};
pub use save::save;
pub use script::Script;

/// A place in a source. Both count from 1, and the column counts bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

/// Where a source's text comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Origin {
    /// The script that the shell was started with.
    Script,
    /// A file read by `source`, or a start-up file.
    Sourced,
    /// The argument of `-c`.
    Argument,
    Stdin,
    /// What a Sushiscript program became.
    Translation,
    /// A function imported from the environment.
    Environment,
    /// Text run by what this names: `eval`, `trap`, `command substitution`.
    Text(&'static str),
}

/// A script, or a piece of text that runs as one.
#[derive(Debug)]
pub struct Source {
    /// The file as the user named it; text run from a file has that file's.
    pub name: Rc<[u8]>,
    pub origin: Origin,
    /// The number of the first line.
    pub first_line: u32,
    /// What has been read so far, for showing a line in a message.
    text: RefCell<Vec<u8>>,
    most_kept: usize,
}

impl Source {
    pub fn new(name: Rc<[u8]>, origin: Origin, first_line: u32) -> Rc<Self> {
        Rc::new(Self {
            name,
            origin,
            first_line,
            text: RefCell::default(),
            // A script piped in may never end.
            most_kept: 8 << 20,
        })
    }

    /// A source that keeps all of its text, however long.
    pub fn whole(name: Rc<[u8]>, origin: Origin) -> Rc<Self> {
        Rc::new(Self {
            name,
            origin,
            first_line: 1,
            text: RefCell::default(),
            most_kept: usize::MAX,
        })
    }

    /// The number of the last line that has been kept.
    pub fn last_line(&self) -> u32 {
        self.first_line
            + memchr::memchr_iter(b'\n', self.text().trim_ascii_end()).count()
                as u32
    }

    pub fn record(&self, line: &[u8]) {
        let mut text = self.text.borrow_mut();
        if text.len() < self.most_kept {
            text.extend_from_slice(line);
        }
    }

    pub fn text(&self) -> Ref<'_, [u8]> {
        Ref::map(self.text.borrow(), Vec::as_slice)
    }
}
