//! An error as `FILE:LINE:COL: message`.

use std::fmt;
use std::ops::Range;

use crate::source::Position;
use crate::source::explain::{self, Explanation, Mark};
use crate::sys::fd;
use crate::text::{append, join};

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
        let hidden = hidden_character(self.line);
        // In a log the line is not shown, and nothing else would name the cause.
        if let Some(cause) = hidden.as_ref().filter(|_| !explain::is_wanted()) {
            append!(
                &mut text,
                self.file,
                ":",
                line,
                ":",
                column,
                ": note: ",
                cause.as_str(),
                "\n"
            );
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

/// The name of a character in `text` that looks like a space or like nothing.
/// Text copied from a web page or a word processor has them.
pub fn invisible_space(text: &[u8]) -> Option<&'static str> {
    let mut characters =
        text.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
    characters.find_map(|character| match character {
        '\u{a0}' => Some("a no-break space (U+00A0)"),
        '\u{2007}' => Some("a no-break space (U+2007)"),
        '\u{202f}' => Some("a narrow no-break space (U+202F)"),
        '\u{200b}' => Some("a zero-width space (U+200B)"),
        '\u{3000}' => Some("an ideographic space (U+3000)"),
        '\u{feff}' => Some("a byte order mark (U+FEFF)"),
        _ => None,
    })
}

/// Why a line that looks right may not be.
fn hidden_character(line: &[u8]) -> Option<String> {
    if let Some(space) = invisible_space(line) {
        return Some(format!("this line has {space}, which is not a blank"));
    }
    memchr::memmem::find(line, b"\x1b[")
        .map(|_| "this line has a terminal's colour codes".to_owned())
}
