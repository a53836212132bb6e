//! The line that `read` takes, and its fields.

use std::ops::Range;

use crate::env::{Ifs, Separator};
use crate::sys::bytes;
use crate::text::chars;

#[derive(Default)]
pub struct Line {
    pub text: Vec<u8>,
    /// Where the characters are that had a backslash, ascending.
    escaped: Vec<usize>,
}

impl Line {
    pub fn new(buffer: Vec<u8>) -> Self {
        Self {
            text: buffer,
            escaped: Vec::new(),
        }
    }

    /// Removes the backslashes from `start` on, and says whether the last byte
    /// was one that still waits for its character.
    pub fn unescape_from(&mut self, start: usize) -> bool {
        if bytes::find(b'\\', &self.text[start..]).is_none() {
            return false;
        }
        let added = self.text.split_off(start);
        let mut rest = &added[..];
        while let Some(at) = chars::find(b'\\', rest) {
            self.text.extend_from_slice(&rest[..at]);
            rest = &rest[at + 1..];
            let Some((escaped, after)) =
                rest.split_at_checked(chars::first_length(rest))
            else {
                return true;
            };
            self.push_escaped(escaped[0]);
            self.text.extend_from_slice(&escaped[1..]);
            rest = after;
        }
        self.text.extend_from_slice(rest);
        false
    }

    /// An escaped newline only continues the line.
    pub fn push_escaped(&mut self, byte: u8) {
        if byte != b'\n' {
            self.escaped.push(self.text.len());
            self.text.push(byte);
        }
    }

    pub fn fields<'a>(&'a self, ifs: &'a Ifs) -> Splitter<'a> {
        let mut splitter = Splitter {
            line: self,
            ifs,
            at: 0,
        };
        splitter.skip_blanks();
        splitter
    }
}

pub struct Splitter<'a> {
    line: &'a Line,
    ifs: &'a Ifs,
    at: usize,
}

impl<'a> Splitter<'a> {
    #[inline]
    fn separator_at(&self, at: usize) -> Option<(Separator, usize)> {
        self.ifs
            .separator_at(&self.line.text[at..])
            .filter(|_| self.line.escaped.binary_search(&at).is_err())
    }

    #[inline]
    fn skip_blanks(&mut self) {
        while let Some((Separator::Blank, length)) = self.separator_at(self.at)
        {
            self.at += length;
        }
    }

    #[inline]
    fn take_field(&mut self) -> Range<usize> {
        let (text, start) = (&self.line.text, self.at);
        loop {
            self.at += self.ifs.field_length(&text[self.at..]);
            if self.at == text.len() || self.separator_at(self.at).is_some() {
                break;
            }
            self.at += chars::first_length(&text[self.at..]);
        }
        let field = start..self.at;
        self.skip_blanks();
        if let Some((Separator::Other, length)) = self.separator_at(self.at) {
            self.at += length;
            self.skip_blanks();
        }
        field
    }

    /// What the last variable gets: one field, or else all that is left.
    pub fn rest(mut self) -> &'a [u8] {
        let (text, field) = (&self.line.text, self.take_field());
        if self.at == text.len() {
            return &text[field];
        }
        let is_blank = |&at: &usize| {
            matches!(
                self.ifs.separator_at(&text[at..]),
                Some((Separator::Blank, _))
            )
        };
        let blanks =
            (field.start..text.len()).rev().take_while(is_blank).count();
        &text[field.start..text.len() - blanks]
    }
}

impl<'a> Iterator for Splitter<'a> {
    type Item = &'a [u8];

    #[inline]
    fn next(&mut self) -> Option<&'a [u8]> {
        (self.at < self.line.text.len())
            .then(|| &self.line.text[self.take_field()])
    }
}
