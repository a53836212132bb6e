//! Where expanded text goes: into one string, or by word splitting into fields.
//! Quote removal needs no pass of its own, since text arrives without its quotes.

use std::ops::Range;
use std::rc::Rc;

use smallvec::SmallVec;

use crate::env::{Field, Fields, Ifs, Separator};
use crate::pattern::{self, regex};
use crate::syntax::ast::Joining;
use crate::text::quote;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Quoting {
    Bare,
    /// In the word of an unquoted `${name:-word}`, where literals split too.
    Operand,
    Quoted,
}

/// What the text is for. bash treats `$@` and `$*` a little differently in each.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    /// Of an assignment or a here-string.
    Value,
    /// `name=value` after `declare` and its kin.
    Declaration,
    /// `[index]=value` in an indexed array's `(…)`.
    Element,
    Other,
}

impl Purpose {
    pub fn is_assignment(self) -> bool {
        matches!(self, Self::Value | Self::Declaration)
    }
}

pub(super) trait Sink {
    fn purpose(&self) -> Purpose {
        Purpose::Other
    }

    /// Unquoted text of the script: it can match files but is not split.
    fn literal(&mut self, text: &[u8]);
    /// The unquoted result of an expansion.
    fn expanded(&mut self, text: &[u8]);
    fn quoted(&mut self, text: &[u8]);
    /// What stands between two items of a list.
    fn separate(&mut self, joining: Joining, quoting: Quoting, joiner: &[u8]);
    /// Makes the current field count even if it stays empty.
    fn open(&mut self) {}

    /// Sets whether an empty `"$@"` has been seen, and returns what it was.
    fn swap_empty_list(&mut self, _is_seen: bool) -> bool {
        false
    }

    #[inline]
    fn value(&mut self, text: &[u8], quoting: Quoting) {
        if quoting == Quoting::Quoted {
            self.quoted(text)
        } else {
            self.expanded(text)
        }
    }
}

/// How quoted characters are kept from meaning something later.
#[derive(Clone, Copy)]
pub(super) enum Escaping {
    None,
    /// A backslash before each of these.
    Before(&'static [u8]),
    /// The text is known to be outside brackets at this offset.
    Regex(usize),
}

pub(super) struct TextSink<'a> {
    pub out: &'a mut Vec<u8>,
    pub escaping: Escaping,
    pub purpose: Purpose,
}

impl<'a> TextSink<'a> {
    pub fn new(out: &'a mut Vec<u8>, purpose: Purpose) -> Self {
        Self {
            out,
            escaping: Escaping::None,
            purpose,
        }
    }
}

impl Sink for TextSink<'_> {
    fn purpose(&self) -> Purpose {
        self.purpose
    }

    fn literal(&mut self, text: &[u8]) {
        self.out.extend_from_slice(text);
    }

    fn expanded(&mut self, text: &[u8]) {
        self.out.extend_from_slice(text);
    }

    fn quoted(&mut self, text: &[u8]) {
        match self.escaping {
            Escaping::Before(special) => {
                quote::escape_into(text, special, self.out)
            }
            Escaping::Regex(outside)
                if !regex::ends_in_bracket(&self.out[outside..]) =>
            {
                let follows_backslash = self.out.ends_with(b"\\");
                quote::escape_into(text, regex::SPECIAL, self.out);
                if !follows_backslash {
                    self.escaping = Escaping::Regex(self.out.len());
                }
            }
            _ => self.out.extend_from_slice(text),
        }
    }

    fn separate(&mut self, joining: Joining, quoting: Quoting, joiner: &[u8]) {
        let uses_joiner = joining == Joining::Joined
            || self.purpose == Purpose::Element
                && quoting != Quoting::Operand
                && !joiner.is_empty();
        self.value(if uses_joiner { joiner } else { b" " }, quoting);
    }
}

/// Splits one word's text into fields as it arrives.
pub(super) struct FieldSink<'a> {
    out: &'a mut Fields,
    ifs: Rc<Ifs>,
    /// The last field of `out` is still growing.
    is_open: bool,
    /// Blanks ended the last field, and may be part of one separator with the next.
    follows_blank: bool,
    has_empty_list: bool,
    may_match_files: bool,
    quoted_spans: SmallVec<[Range<usize>; 4]>,
    /// The fields that may match files: their indexes and their patterns.
    pub patterns: Vec<(usize, Vec<u8>)>,
}

impl<'a> FieldSink<'a> {
    pub fn new(out: &'a mut Fields, ifs: Rc<Ifs>) -> Self {
        Self {
            out,
            ifs,
            is_open: false,
            follows_blank: false,
            has_empty_list: false,
            may_match_files: false,
            quoted_spans: SmallVec::new(),
            patterns: Vec::new(),
        }
    }

    #[inline]
    fn field(&mut self) -> &mut Field {
        self.follows_blank = false;
        if !std::mem::replace(&mut self.is_open, true) {
            return self.out.add();
        }
        let last = self.out.len() - 1;
        &mut self.out[last]
    }

    #[inline]
    pub fn close(&mut self) {
        if std::mem::take(&mut self.may_match_files) {
            self.note_pattern();
        }
        self.is_open = false;
        self.quoted_spans.clear();
    }

    fn note_pattern(&mut self) {
        let index = self.out.len() - 1;
        let (field, mut text, mut done) = (&self.out[index], Vec::new(), 0);
        for span in &self.quoted_spans {
            text.extend_from_slice(&field[done..span.start]);
            // A quoted slash does not end a bracket expression.
            let is_in_bracket = || {
                text.iter().rfind(|byte| b"[]/".contains(byte)) == Some(&b'[')
                    && !text.ends_with(b"\\[")
            };
            if field[span.start] == b'/' && is_in_bracket() {
                text.push(b'\\');
            }
            quote::escape_into(
                &field[span.clone()],
                pattern::SPECIAL,
                &mut text,
            );
            done = span.end;
        }
        text.extend_from_slice(&field[done..]);
        self.patterns.push((index, text));
    }
}

impl Sink for FieldSink<'_> {
    #[inline]
    fn literal(&mut self, text: &[u8]) {
        if !text.is_empty() {
            self.field().extend_from_slice(text);
            self.may_match_files |= text.iter().fold(false, |found, byte| {
                found | matches!(byte, b'*' | b'?' | b'[' | b'(')
            });
        }
    }

    fn expanded(&mut self, mut text: &[u8]) {
        loop {
            let (piece, rest) = text.split_at(self.ifs.field_length(text));
            self.literal(piece);
            let Some((separator, length)) = self.ifs.separator_at(rest) else {
                return;
            };
            if separator == Separator::Other && !self.follows_blank {
                self.open();
            }
            self.follows_blank = separator == Separator::Blank
                && (self.is_open || self.follows_blank);
            self.close();
            text = &rest[length..];
        }
    }

    fn quoted(&mut self, text: &[u8]) {
        if !text.is_empty() {
            let field = self.field();
            let start = field.len();
            field.extend_from_slice(text);
            self.quoted_spans.push(start..start + text.len());
        }
    }

    fn separate(&mut self, joining: Joining, quoting: Quoting, joiner: &[u8]) {
        match (quoting, joining) {
            (Quoting::Quoted, Joining::Joined) => self.quoted(joiner),
            (Quoting::Bare | Quoting::Operand, _) if !joiner.is_empty() => {
                self.expanded(joiner)
            }
            _ => self.close(),
        }
    }

    fn open(&mut self) {
        self.field();
    }

    fn swap_empty_list(&mut self, is_seen: bool) -> bool {
        std::mem::replace(&mut self.has_empty_list, is_seen)
    }
}
