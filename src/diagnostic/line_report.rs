//! An error as `FILE:LINE:COL: message`, the form of BASIC-lite and URQL.

use std::ops::Range;

use super::excerpt::Excerpt;
use super::output::{is_explained, write};
use super::printable::printable;
use crate::source::{LineColumn, Span, invisible};
use crate::sys::fd;
use crate::text::{append, join};

pub struct LineReport<'a> {
    pub file: &'a [u8],
    pub line_number: u32,
    pub line: &'a [u8],
    /// The bytes of the line that are at fault.
    pub span: Range<usize>,
    pub message: &'a [u8],
    /// For a person at a terminal, who is also shown the line.
    pub advice: Option<&'a str>,
}

impl LineReport<'_> {
    pub fn show(&self) {
        let LineColumn { line, column } =
            LineColumn::after(self.line_number, &self.line[..self.span.start]);
        let mut text =
            join!(self.file, ":", line, ":", column, ": ", self.message);
        if fd::is_terminal(fd::STDERR) {
            text = printable(&text).into_bytes();
        }
        text.push(b'\n');
        let hidden = hidden_character(self.line);
        // In a log the line is not shown, and nothing else would name the cause.
        if let Some(cause) = hidden.as_ref().filter(|_| !is_explained()) {
            let rest = format!(":{line}:{column}: note: {cause}\n");
            append!(&mut text, self.file, rest);
        }
        write(&text);
        let help = self.advice.map(String::from).into_iter().chain(hidden);
        Excerpt {
            file: self.file,
            text: self.line,
            first_line: line,
            marks: &[Span::from(self.span.clone()).into()],
            help: &Vec::from_iter(help),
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
