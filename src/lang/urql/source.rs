//! A quest's decoded text, and how a fault in it is shown.

use super::error::Error;
use crate::diagnostic::LineReport;

/// One file's text, or the texts of an archive's files one after another.
#[derive(Default)]
pub struct Source {
    text: String,
    /// The offset of each line.
    line_starts: Vec<usize>,
    /// Each file's name, and how many lines come before it.
    files: Vec<(Vec<u8>, usize)>,
}

impl Source {
    pub fn append(&mut self, name: Vec<u8>, text: &str) {
        if !self.files.is_empty() {
            self.text.push('\n');
        }
        self.files.push((name, self.line_starts.len()));
        let start = self.text.len();
        self.line_starts.push(start);
        let breaks = memchr::memchr_iter(b'\n', text.as_bytes());
        self.line_starts.extend(breaks.map(|end| start + end + 1));
        self.text.push_str(text);
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn show(&self, error: &Error) {
        let index = error.place.line as usize - 1;
        let file = self.files.iter().rfind(|file| file.1 <= index);
        let (file, lines_before) = file.map_or((&[][..], 0), |f| (&f.0, f.1));
        let rest = self.line_starts.get(index).map_or("", |&n| &self.text[n..]);
        let line = rest.lines().next().unwrap_or_default().replace('\r', "");
        let span = line
            .char_indices()
            .nth(error.place.column as usize - 1)
            .map_or(line.len()..line.len(), |(start, character)| {
                start..start + character.len_utf8()
            });
        LineReport {
            file,
            line_number: error.place.line - lines_before as u32,
            line: line.as_bytes(),
            span,
            message: error.problem.to_string().as_bytes(),
            advice: error.problem.advice(),
        }
        .show();
    }
}
