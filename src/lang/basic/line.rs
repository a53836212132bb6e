//! A line of text, and its three parts.

use std::ops::Range;
use std::rc::Rc;

use crate::source::LineColumn;

pub fn is_blank(byte: u8) -> bool {
    byte == b' ' || byte == b'\t'
}

pub fn without_blanks(text: &[u8]) -> impl Iterator<Item = u8> {
    text.iter().copied().filter(|&byte| !is_blank(byte))
}

/// Bytes that are not UTF-8 are kept, so that a literal prints as it is stored.
#[derive(Clone)]
pub struct Line {
    pub file: Rc<[u8]>,
    /// Where it is in the file, which is not its BASIC number.
    pub row: u32,
    /// Without blanks at its end, so that a missing part is an empty span just
    /// past the last word.
    pub text: Rc<[u8]>,
}

impl Line {
    pub fn new(file: &Rc<[u8]>, row: u32, text: &[u8]) -> Self {
        let last = text.iter().rposition(|&byte| !is_blank(byte));
        Self {
            file: file.clone(),
            row,
            text: text[..last.map_or(0, |last| last + 1)].into(),
        }
    }

    pub fn first_word(&self) -> Range<usize> {
        self.word_from(0)
    }

    pub fn keyword(&self) -> Range<usize> {
        self.word_from(self.first_word().end)
    }

    pub fn parameter(&self) -> Range<usize> {
        self.rest_from(self.keyword().end)
    }

    /// Everything after the first word.
    pub fn rest(&self) -> Range<usize> {
        self.rest_from(self.first_word().end)
    }

    /// The first word, if it is a valid line number.
    pub fn number(&self) -> Option<i32> {
        let word = str::from_utf8(&self.text[self.first_word()]).ok()?;
        let number = word.parse().ok()?;
        (!word.starts_with('+') && number != i32::MIN).then_some(number)
    }

    /// The first and the last character of a span that ends in an ASCII one.
    pub fn location(&self, span: Range<usize>) -> [LineColumn; 2] {
        [span.start, span.end - 1]
            .map(|offset| LineColumn::after(self.row, &self.text[..offset]))
    }

    fn rest_from(&self, offset: usize) -> Range<usize> {
        let blanks = self.text[offset..].iter().take_while(|&&b| is_blank(b));
        offset + blanks.count()..self.text.len()
    }

    fn word_from(&self, offset: usize) -> Range<usize> {
        let start = self.rest_from(offset).start;
        let word = self.text[start..].iter().take_while(|&&b| !is_blank(b));
        start..start + word.count()
    }
}
