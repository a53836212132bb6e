//! The lexer's part in reading a draft. For a script none of this does anything.

use super::notes::{Expected, Notes, Role};
use super::{Context, Lexer, Operator, Token, TokenKind};
use crate::syntax::ast::{PartKind, Word};
use crate::syntax::{Problem, Result, SyntaxError};

impl Lexer<'_> {
    #[inline(always)]
    pub(super) fn note(&mut self, take: impl FnOnce(&mut Notes)) {
        if let Some(notes) = &mut self.notes {
            take(notes);
        }
    }

    /// Gives a role to what has been consumed since `start`.
    #[inline]
    pub(super) fn note_role(&mut self, start: usize, role: Role) {
        if self.notes.is_some() {
            let span = self.span_from(start);
            self.note(|notes| notes.fill(span, role));
        }
    }

    /// Notes that a token has been taken as a reserved word.
    #[inline]
    pub fn note_keyword(&mut self, token: &Token) {
        if let (Some(notes), TokenKind::Word(word)) =
            (&mut self.notes, &token.kind)
        {
            notes.set(word.span, Role::Keyword);
        }
    }

    /// Notes a word of a simple command.
    #[inline]
    pub fn note_word(&mut self, word: &Word, is_name: bool) {
        self.note(|notes| match is_name {
            _ if notes.alias == Some(word.span) => {}
            true => notes.commands.push(word.span.range()),
            false => notes.arguments.push(word.span.range()),
        });
    }

    /// The latest command's name has turned out to be that of a new function.
    pub fn forget_command(&mut self) {
        self.note(|notes| _ = notes.commands.pop());
    }

    /// Notes a quotation or an expansion from `start` on, finished or not.
    #[cold]
    pub(super) fn note_part(&mut self, start: usize, part: Option<&PartKind>) {
        let role = match (&self.input.buffer[start..], part) {
            (_, Some(PartKind::Command(_) | PartKind::Funsub { .. })) => {
                Role::Operator
            }
            ([b'$', b'\'', ..], _) if self.input.at > start + 1 => {
                Role::Literal
            }
            ([b'$', b'"', ..], _) if self.input.at > start + 1 => {
                Role::DoubleQuoted
            }
            ([b'$', b'(', b'(', ..], _) => Role::Variable,
            ([b'$', b'(', ..] | [b'`' | b'<' | b'>', ..], _) => Role::Operator,
            ([b'$', ..], _) => Role::Variable,
            ([b'"', ..], _) => Role::DoubleQuoted,
            // A backslash that stays still keeps history expansion off.
            ([b'\\', b'!', ..], None) => {
                let span = self.input.map.span(start..start + 2);
                return self.note(|notes| notes.fill(span, Role::Literal));
            }
            _ => Role::Literal,
        };
        self.note_role(start, role);
    }

    /// Reads a token of a draft, which starts after blanks from `gap` on.
    #[cold]
    pub(super) fn noted_token(
        &mut self,
        context: Context,
        gap: usize,
        read: impl FnOnce(&mut Self) -> Result<TokenKind>,
    ) -> Result<TokenKind> {
        self.note_role(gap, Role::Plain);
        let (start, offset) = (self.input.at, self.position().offset as usize);
        let mut outer = (offset, false);
        self.note(|notes| {
            if context == Context::Command {
                notes.command_start = offset;
            }
            outer = (notes.command_start, notes.has_prefix);
        });
        let kind = read(self);
        let role = match &kind {
            Ok(TokenKind::Operator(Operator::Newline)) => Role::Plain,
            Ok(TokenKind::Operator(_) | TokenKind::Redirect(..)) => {
                Role::Operator
            }
            _ => Role::Plain,
        };
        let is_end = matches!(kind, Ok(TokenKind::Operator(Operator::End)));
        let is_word = !matches!(
            kind,
            Ok(TokenKind::Operator(_) | TokenKind::Redirect(..))
        );
        if let Ok(TokenKind::Assignment(assignment)) = &kind {
            let name =
                self.input.map.span(start..start + assignment.name.len());
            self.note(|notes| notes.fill(name, Role::Variable));
        }
        self.note_role(start, role);
        self.note(|notes| (notes.command_start, notes.has_prefix) = outer);
        if is_word || is_end {
            let error = kind.as_ref().err().map(|error| &**error);
            self.note_if_last(offset, context.into(), error);
        }
        let span = self.span_from(start);
        self.note(|notes| {
            let is_target = Expected::from(context) == Expected::Target;
            notes.has_prefix =
                is_target || matches!(kind, Ok(TokenKind::Assignment(_)));
            if is_target && is_word {
                notes.arguments.push(span.range());
            }
        });
        kind
    }

    /// Notes how things stand if the word just read ends the draft.
    pub(super) fn note_if_last(
        &mut self,
        word_start: usize,
        expected: Expected,
        error: Option<&SyntaxError>,
    ) {
        if self.notes.is_some() && self.peek_raw().is_none() {
            let is_inside = self.awaited.is_some();
            self.note(|notes| {
                notes.end_with(word_start, expected, error, is_inside)
            });
        }
    }

    /// Whether reading goes on after an error, which it does in a draft unless
    /// the text has merely ended too soon.
    pub fn tolerates(&mut self, error: &SyntaxError) -> bool {
        let place = error.position.offset as usize..error.end as usize;
        let is_unfinished = match error.problem {
            Problem::UnexpectedToken(_) | Problem::Condition(_) => {
                place.is_empty()
            }
            Problem::ArithmeticFor { .. } => false,
            _ => true,
        };
        if self.notes.is_none()
            || error.problem == Problem::TooDeep
            || is_unfinished && self.peek_raw().is_none()
        {
            return false;
        }
        self.note(|notes| notes.errors.push(place));
        true
    }
}
