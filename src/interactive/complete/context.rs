//! Which word of which command the cursor is in.

use std::ops::Range;

use crate::env::Field;
use crate::syntax::draft::{Draft, Expected, Role};
use crate::text::units::unit_end;
use crate::text::{self, join};

pub struct Context<'a> {
    line: &'a [u8],
    point: usize,
    /// `$COMP_WORDBREAKS`, without the quotes.
    breaks: Vec<u8>,
    pub command_start: usize,
    /// Where the part of the word starts that is to be replaced.
    pub start: usize,
    pub expected: Expected,
    /// Where a quote stands that is open at the cursor.
    pub open_quote: Option<usize>,
    /// Where the `$` stands of a variable that ends at the cursor.
    pub variable: Option<usize>,
}

/// The command around the cursor, as a completion function gets it.
pub struct Command<'a> {
    pub text: &'a [u8],
    pub point: usize,
    pub words: Vec<Field>,
    pub index: usize,
}

impl<'a> Context<'a> {
    pub fn new(line: &'a [u8], point: usize, mut breaks: Vec<u8>) -> Self {
        breaks.retain(|byte| !b"\"'\\".contains(byte));
        let (before, draft) = (&line[..point], Draft::parse(&line[..point]));
        let end = draft.end;
        let is_break = |&at: &usize| {
            draft.roles[at] == Role::Plain && breaks.contains(&line[at])
        };
        // An `@` stays, since it marks a host.
        let after_break = (end.word_start..point)
            .rfind(is_break)
            .map(|at| at + usize::from(line[at] != b'@'));
        let name = before
            .iter()
            .rev()
            .take_while(|&&it| text::is_name_byte(it))
            .count();
        let variable = match &before[..point - name] {
            [.., b'$'] => Some(point - name - 1),
            [.., b'$', b'{'] => Some(point - name - 2),
            _ => None,
        };
        Self {
            line,
            point,
            breaks,
            command_start: end.command_start,
            start: after_break.unwrap_or(end.word_start),
            expected: match end.expected {
                // The value of an assignment.
                Expected::Command if after_break.is_some() => Expected::Target,
                expected => expected,
            },
            open_quote: end.open_quote.filter(|&at| b"\"'".contains(&line[at])),
            variable: variable.filter(|&at| draft.roles[at] == Role::Variable),
        }
    }

    /// With its quotes.
    pub fn typed(&self) -> &'a [u8] {
        &self.line[self.start..self.point]
    }

    pub fn text_from(&self, start: usize) -> &'a [u8] {
        &self.line[start..self.point]
    }

    /// The line and the cursor, with `text` in the place of a part before it.
    pub fn with(&self, part: Range<usize>, text: &[u8]) -> (Vec<u8>, usize) {
        let line = join!(self.line[..part.start], text, self.line[part.end..]);
        (line, self.point + text.len() - part.len())
    }

    pub fn is_line_empty(&self) -> bool {
        self.line.trim_ascii().is_empty()
    }

    /// A run of word breaks that are no blanks is a word too.
    pub fn command(&self) -> Command<'a> {
        let roles = Draft::parse(self.line).roles;
        let ends_command = |&at: &usize| match self.line[at] {
            b'\n' => roles[at] == Role::Plain,
            byte => b";&|)`".contains(&byte) && roles[at] == Role::Operator,
        };
        let end = (self.point..self.line.len())
            .find(ends_command)
            .unwrap_or(self.line.len());
        let (text, point) = (
            &self.line[self.command_start..end],
            self.point - self.command_start,
        );
        let kind = |at: usize| {
            (
                text[at].is_ascii_whitespace(),
                self.breaks.contains(&text[at]),
            )
        };
        let (mut spans, mut at) = (Vec::new(), 0);
        while at < text.len() {
            let start = at;
            while at < text.len() && kind(at) == kind(start) {
                at = unit_end(text, at);
            }
            spans.extend((!kind(start).0).then_some(start..at));
        }
        let index = spans.partition_point(|span| span.end < point);
        if spans.get(index).is_none_or(|span| span.start > point) {
            spans.insert(index, point..point);
        }
        let words = spans.into_iter().map(|span| text[span].to_vec()).collect();
        Command {
            text,
            point,
            words,
            index,
        }
    }
}
