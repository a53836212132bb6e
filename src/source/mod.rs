//! Reading and decoding input, and places in it. Every language uses this.
//!
//! Takes a file, standard input or a text, and gives lines. Start at [`Lines`];
//! a place in a [`Source`] is a [`Span`].

pub mod decode;
pub mod invisible;
mod lines;
mod map;
mod script;
mod span;

use std::cell::{Ref, RefCell};
use std::rc::Rc;

pub use lines::{FileLines, Lines, ReadError, StdinLines, TextLines};
pub use map::SourceMap;
pub use script::{STDIN_NAME, Script};
pub use span::{LineColumn, LineIndex, Position, Span};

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
    /// The words in it that were replaced by an alias's value.
    alias_uses: RefCell<Vec<Span>>,
    most_kept: usize,
}

impl Source {
    pub fn new(name: Rc<[u8]>, origin: Origin, first_line: u32) -> Rc<Self> {
        Rc::new(Self {
            name,
            origin,
            first_line,
            text: RefCell::default(),
            alias_uses: RefCell::default(),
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
            alias_uses: RefCell::default(),
            most_kept: usize::MAX,
        })
    }

    /// The span of a line's text, if it has been kept.
    pub fn line_span(&self, line: u32) -> Option<Span> {
        let text = self.text();
        let ends = memchr::memchr_iter(b'\n', &text).map(|end| end + 1);
        let start = [0]
            .into_iter()
            .chain(ends)
            .nth(line.checked_sub(self.first_line)? as usize)?;
        let length =
            memchr::memchr(b'\n', &text[start..]).unwrap_or(text.len() - start);
        Some((start..start + length).into())
    }

    pub fn record_alias_use(&self, word: Span) {
        if (word.end as usize) < self.most_kept {
            self.alias_uses.borrow_mut().push(word);
        }
    }

    /// Whether what has this span came from an alias's value.
    pub fn is_alias_use(&self, span: Span) -> bool {
        self.alias_uses.borrow().contains(&span)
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
