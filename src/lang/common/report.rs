//! An error as `FILE:LINE:COL: message`.

use std::fmt;
use std::ops::Range;

use crate::source::Position;
use crate::source::explain::{self, Explanation, Mark};
use crate::sys::fd;
use crate::text::join;

/// Both count from 1, and the column counts characters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place {
    pub line: u32,
    pub column: u32,
}

impl Place {
    /// The place of the character after `before`, which starts the line.
    pub fn after(line: u32, before: &[u8]) -> Self {
        let count: usize = before
            .utf8_chunks()
            .map(|chunk| chunk.valid().chars().count() + chunk.invalid().len())
            .sum();
        Self {
            line,
            column: u32::try_from(count + 1).unwrap_or(u32::MAX),
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "[{}, {}]", self.line, self.column)
    }
}

pub struct Report<'a> {
    pub file: &'a [u8],
    pub line_number: u32,
    pub line: &'a [u8],
    /// The bytes of the line that are at fault.
    pub span: Range<usize>,
    pub message: &'a [u8],
    /// For a person at a terminal, who is also shown the line.
    pub advice: Option<&'a str>,
}

impl Report<'_> {
    pub fn show(&self) {
        let Place { line, column } =
            Place::after(self.line_number, &self.line[..self.span.start]);
        let mut text =
            join!(self.file, ":", line, ":", column, ": ", self.message);
        if fd::is_terminal(fd::STDERR) {
            text = explain::printable(&text).into_bytes();
        }
        text.push(b'\n');
        let _ = fd::write_all(fd::STDERR, &text);
        let column = u32::try_from(self.span.start + 1).unwrap_or(u32::MAX);
        let advice = self.advice.into_iter();
        Explanation {
            file: self.file,
            text: self.line,
            first_line: line,
            marks: vec![Mark {
                position: Position { line, column },
                length: self.span.len(),
                label: String::new(),
            }],
            advice: advice
                .chain(hidden_character(self.line))
                .map(String::from)
                .collect(),
        }
        .show();
    }
}

/// Text copied from a web page or a terminal looks right, and is not.
fn hidden_character(line: &[u8]) -> Option<&'static str> {
    let has =
        |text: &str| memchr::memmem::find(line, text.as_bytes()).is_some();
    if has("\u{a0}") {
        Some("this line has a no-break space (U+00A0), which is not a blank")
    } else {
        has("\x1b[").then_some("this line has a terminal's colour codes")
    }
}
