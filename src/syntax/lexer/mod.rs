//! The character-level lexer. The parser asks for one token at a time and says
//! where in the grammar it is ([`Context`]); inside a word the lexer moves
//! between the states of [`state::State`].
//!
//! Takes lines, and gives tokens. Start at `next_token`, then `word`.

mod assignment;
mod dollar;
mod heredoc;
mod input;
mod next_token;
mod notes;
mod noting;
mod parameter;
mod parts;
mod plain;
mod state;
mod tilde;
mod token;
mod word;

use std::rc::Rc;

use super::ast::{Heredoc, List, Part};
use super::{DEEPEST_NESTING, Problem, Result, Settings, SyntaxError};
use crate::source::{Lines, Position, Source, Span};
use crate::sys::bytes;
use crate::sys::stack;
pub use input::Input;
pub use notes::{End, Expected, Notes, Role};
pub use tilde::mark_tildes;
pub use token::{Context, Operator, Token, TokenKind};

/// Reads the commands of a substitution and its closer. The parser provides it, so that the
/// lexer need not know the parser.
pub type ReadSubstitution = fn(&mut Lexer, u8) -> Result<List>;

pub struct Lexer<'a> {
    read_substitution: ReadSubstitution,
    input: &'a mut Input,
    lines: &'a mut dyn Lines,
    pub settings: &'a Settings,
    /// Only while a draft is read.
    pub notes: Option<&'a mut Notes>,
    /// Here-documents whose text starts after the next newline.
    unread_documents: Vec<Rc<Heredoc>>,
    /// The offset in the source at which the latest here-document ends.
    heredocs_end: u32,
    /// What closes the innermost substitution.
    awaited: Option<u8>,
    /// The text is a here-document's, outside any substitution.
    is_in_heredoc: bool,
    /// The `$LINENO` of the simple command whose words are being read.
    command_line: Option<u32>,
    /// The line on which the innermost substitution starts, and the `$LINENO`
    /// that its commands there take from the command around them.
    inherited_line: Option<(u32, u32)>,
    depth: u32,
    /// The offset at which the token before the latest one ends.
    earlier_end: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(
        input: &'a mut Input,
        lines: &'a mut dyn Lines,
        settings: &'a Settings,
        read_substitution: ReadSubstitution,
    ) -> Self {
        Self {
            read_substitution,
            input,
            lines,
            settings,
            notes: None,
            unread_documents: Vec::new(),
            heredocs_end: 0,
            awaited: None,
            is_in_heredoc: false,
            command_line: None,
            inherited_line: None,
            depth: 0,
            earlier_end: 0,
        }
    }

    pub fn source(&self) -> Rc<Source> {
        self.input.source.clone()
    }

    /// Whether what is read from here on depends on nothing but its own text and
    /// the settings: no alias, here-document, substitution or catalogue of
    /// translations reaches into it.
    pub fn is_self_contained(&self) -> bool {
        self.unread_documents.is_empty()
            && self.awaited.is_none()
            && self.settings.translation.is_none()
            && self.input.is_verbatim()
    }

    /// Whether `span`, which began self-contained and has just been read, can
    /// be read again from the source with the same result.
    pub fn can_read_again(&self, span: Span) -> bool {
        // The locale, which may change meanwhile, decides what `$'\u…'` gives
        // and where a character ends.
        let ignores_locale = |text: &[u8]| {
            text.is_ascii()
                && bytes::find_all(b'\\', text)
                    .all(|at| !matches!(text.get(at + 1), Some(b'u' | b'U')))
        };
        self.is_self_contained()
            && self.heredocs_end <= span.end
            && self
                .input
                .source
                .text()
                .get(span.range())
                .is_some_and(ignores_locale)
    }

    /// The next byte as it stands.
    #[inline]
    fn peek_raw(&mut self) -> Option<u8> {
        if self.input.is_drained() {
            self.input.fill(self.lines, self.settings.verbose.as_ref());
        }
        self.input.buffer.get(self.input.at).copied()
    }

    /// The next byte after any line continuations.
    #[inline(always)]
    fn peek(&mut self) -> Option<u8> {
        match self.input.buffer.get(self.input.at) {
            Some(b'\\') | None => self.peek_across_lines(),
            next => next.copied(),
        }
    }

    #[inline(never)]
    fn peek_across_lines(&mut self) -> Option<u8> {
        loop {
            match self.peek_raw() {
                Some(b'\\') if self.peek_second() == Some(b'\n') => {
                    self.input.at += 2
                }
                next => return next,
            }
        }
    }

    /// The next bytes without any line continuations between them. Zeros stand
    /// for those after a newline, a backslash or the end.
    #[inline(always)]
    fn upcoming<const COUNT: usize>(&mut self) -> [u8; COUNT] {
        if let Some(bytes) = self.rest().first_chunk()
            && !bytes.iter().any(|byte| matches!(byte, b'\n' | b'\\'))
        {
            return *bytes;
        }
        self.upcoming_across_lines()
    }

    #[inline(never)]
    fn upcoming_across_lines<const COUNT: usize>(&mut self) -> [u8; COUNT] {
        let (start, mut bytes) = (self.input.at, [0; COUNT]);
        for byte in &mut bytes {
            *byte = self.peek().unwrap_or(0);
            if matches!(byte, 0 | b'\n' | b'\\') {
                break;
            }
            self.skip(1);
        }
        self.input.at = start;
        bytes
    }

    /// Consumes a byte, and any line continuations before it.
    fn advance(&mut self) {
        let is_there = self.peek().is_some();
        self.skip(is_there.into());
    }

    /// The byte after the next, on the same line.
    #[inline]
    fn peek_second(&self) -> Option<u8> {
        self.rest().get(1).copied()
    }

    /// What has been read and not consumed.
    #[inline]
    fn rest(&self) -> &[u8] {
        &self.input.buffer[self.input.at..]
    }

    #[inline]
    fn skip(&mut self, count: usize) {
        self.input.at += count;
    }

    /// Consumes bytes as literal text.
    #[inline(always)]
    fn take_literal(&mut self, count: usize, parts: &mut Vec<Part>) {
        let start = self.input.at;
        self.skip(count);
        parts::push_first_of(
            parts,
            &self.input.buffer[start..],
            self.input.at - start,
            self.span_from(start),
        );
    }

    #[inline]
    fn eat(&mut self, wanted: u8) -> bool {
        let is_next = self.peek() == Some(wanted);
        self.skip(is_next.into());
        is_next
    }

    #[inline]
    fn position(&self) -> Position {
        self.input.position_of(self.input.at)
    }

    /// The place of the byte consumed last.
    fn previous_position(&self) -> Position {
        self.input.position_of(self.input.at.saturating_sub(1))
    }

    /// The span from an offset in the buffer to what has been consumed.
    #[inline]
    fn span_from(&self, start: usize) -> Span {
        self.input.map.span(start..self.input.at)
    }

    /// The span from a place in the source to what has been consumed.
    #[inline]
    fn span_since(&self, position: Position) -> Span {
        Span {
            start: position.offset,
            end: self.input.map.end(self.input.at),
        }
    }

    /// The end of the latest token or of the one before, and its last line.
    #[inline]
    pub fn end_of_token(&self, is_earlier: bool) -> Position {
        let end = if is_earlier {
            self.earlier_end
        } else {
            self.input.at
        };
        Position {
            offset: self.input.map.end(end),
            line: self.input.line_of(end.saturating_sub(1)),
        }
    }

    pub fn line(&self) -> u32 {
        self.input.line_of(self.input.at.saturating_sub(1))
    }

    /// The `$LINENO` of a command on this line.
    #[inline]
    pub fn counted_line(&self, line: u32) -> u32 {
        match self.inherited_line {
            Some((first, inherited)) if first == line => inherited,
            _ => line,
        }
    }

    /// Follows a simple command's first token, and gives its `$LINENO`.
    #[inline]
    pub fn begin_simple_command(&mut self) -> u32 {
        *self.command_line.insert(self.counted_line(self.line()))
    }

    #[inline]
    pub fn end_simple_command(&mut self) {
        self.command_line = None;
    }

    /// What bash quotes after a fault in `[[ ]]`: the text around the next byte,
    /// back to a blank or to a character of an operator.
    pub fn text_nearby(&self) -> Vec<u8> {
        let buffer = &self.input.buffer;
        let is_line_over = buffer[..self.input.at].ends_with(b"\n");
        let end = buffer.len().min(self.input.at + usize::from(!is_line_over));
        let text = buffer[..end].trim_ascii_end();
        let start = text.iter().rposition(|byte| b" \t\n;|&".contains(byte));
        text[start.unwrap_or(0)..].trim_ascii_start().to_vec()
    }

    pub fn error(
        &self,
        problem: Problem,
        position: Position,
    ) -> Box<SyntaxError> {
        let mut error = self.input.error(problem, position);
        error.awaited = self.awaited;
        if let Some(aliases) = &self.settings.aliases
            && let Some(value) = self
                .input
                .innermost_alias()
                .and_then(|name| aliases.get(name))
        {
            error.line_text = value.clone();
        }
        error
    }

    fn unclosed(&self, closer: u8, opened: Position) -> Box<SyntaxError> {
        self.error(Problem::Unclosed(closer), opened)
    }

    /// Counts one more level of nesting; [`Self::leave`] ends it.
    pub fn enter(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth > DEEPEST_NESTING {
            Err(self.error(Problem::TooDeep, self.position()))
        } else {
            Ok(())
        }
    }

    pub fn leave(&mut self) {
        self.depth -= 1;
    }

    fn nested<T>(
        &mut self,
        scan: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.enter()?;
        let result = stack::with_room(|| scan(self));
        self.leave();
        result
    }
}
