//! An error as `FILE:LINE:COL: message`.

use std::fmt;
use std::ops::Range;

use crate::source::explain::{self, Explanation, Mark};
use crate::source::{Position, invisible};
use crate::sys::fd;
use crate::text::{append, join};

/// Both count from 1, and the column counts characters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LineColumn {
    pub line: u32,
    pub column: u32,
}

impl LineColumn {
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

impl fmt::Display for LineColumn {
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
        let LineColumn { line, column } =
            LineColumn::after(self.line_number, &self.line[..self.span.start]);
        let mut text =
            join!(self.file, ":", line, ":", column, ": ", self.message);
        if fd::is_terminal(fd::STDERR) {
            text = explain::printable(&text).into_bytes();
        }
        text.push(b'\n');
        let hidden = hidden_character(self.line);
        // In a log the line is not shown, and nothing else would name the cause.
        if let Some(cause) = hidden.as_ref().filter(|_| !explain::is_wanted()) {
            let rest = format!(":{line}:{column}: note: {cause}\n");
            append!(&mut text, self.file, rest);
        }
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
            advice: advice.map(String::from).chain(hidden).collect(),
        }
        .show();
    }
}

/// Why a line that looks right may not be.
fn hidden_character(line: &[u8]) -> Option<String> {
    // In a Windows code page, a no-break space is this one byte.
    let has_legacy_space =
        line.utf8_chunks().any(|chunk| chunk.invalid() == b"\xa0");
    let space = invisible::space_in(line)
        .or(has_legacy_space.then_some("a no-break space (byte A0)"));
    space.map(invisible::blame).or_else(|| {
        memchr::memmem::find(line, b"\x1b[")
            .map(|_| "this line has a terminal's colour codes".to_owned())
    })
}
