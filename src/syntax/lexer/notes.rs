//! What the lexer and the parser note about a draft as they read it.

use std::ops::Range;

use super::Context;
use crate::source::Span;
use crate::syntax::{Problem, SyntaxError};

/// What a byte is part of.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Plain,
    Keyword,
    Operator,
    /// In single quotes, or after a backslash.
    Literal,
    DoubleQuoted,
    Variable,
    Comment,
    Heredoc,
}

/// What the grammar wants a word to be.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Expected {
    #[default]
    Command,
    Argument,
    /// The word after a redirection's operator.
    Target,
    /// A pattern, an array's element, an operand in `[[ ]]` or a new name.
    Other,
}

impl From<Context> for Expected {
    fn from(context: Context) -> Self {
        use Context::*;
        match context {
            Command => Self::Command,
            Argument | Declaration | AfterCompound => Self::Argument,
            Target | CopyTarget => Self::Target,
            Heading | AfterHeading | CasePattern | Condition | Pattern
            | Regex => Self::Other,
        }
    }
}

/// How things stand, in the innermost command, where the text ends.
#[derive(Debug, Default)]
pub struct End {
    /// Where the command's name starts, or is going to.
    pub command_start: usize,
    /// Where the last word starts; after a blank or an operator, the text's end.
    pub word_start: usize,
    pub expected: Expected,
    /// An assignment or a redirection stands before the command's name.
    pub has_prefix: bool,
    /// Where a quote stands that has not been closed.
    pub open_quote: Option<usize>,
    /// A newline here would be part of a word or of a here-document.
    pub is_enclosed: bool,
}

#[derive(Default)]
pub struct Notes {
    /// One for each byte. The innermost construct is finished first, and
    /// what it has set stays.
    pub roles: Vec<Option<Role>>,
    pub commands: Vec<Range<usize>>,
    pub arguments: Vec<Range<usize>>,
    /// What stands between backquotes, which the lexer does not look into.
    pub backquoted: Vec<Range<usize>>,
    pub errors: Vec<Range<usize>>,
    pub end: Option<End>,
    pub(super) command_start: usize,
    pub(super) has_prefix: bool,
    /// The latest alias. The tokens of its value all have its span.
    pub(super) alias: Option<Span>,
}

impl Notes {
    pub fn new(length: usize) -> Self {
        Self {
            roles: vec![None; length],
            ..Self::default()
        }
    }

    /// Gives a role to those bytes that have none yet.
    pub(super) fn fill(&mut self, span: Span, role: Role) {
        for byte in self.roles.get_mut(span.range()).unwrap_or_default() {
            byte.get_or_insert(role);
        }
    }

    /// Corrects the role of a word that the parser has recognised.
    pub(super) fn set(&mut self, span: Span, role: Role) {
        if self.alias != Some(span) {
            let bytes = self.roles.get_mut(span.range()).unwrap_or_default();
            bytes.fill(Some(role));
        }
    }

    /// The text from `offset` on is going to be read again.
    pub(super) fn forget_from(&mut self, offset: usize) {
        self.roles.get_mut(offset..).unwrap_or_default().fill(None);
        for ranges in [
            &mut self.commands,
            &mut self.arguments,
            &mut self.backquoted,
            &mut self.errors,
        ] {
            while ranges.pop_if(|range| range.start >= offset).is_some() {}
        }
    }

    /// Notes a word that reaches the end of the text, unless one inside it does.
    pub(super) fn end_with(
        &mut self,
        word_start: usize,
        expected: Expected,
        error: Option<&SyntaxError>,
        is_in_substitution: bool,
    ) {
        let open_quote = error
            .filter(|it| matches!(it.problem, Problem::Unclosed(b'"' | b'\'')))
            .map(|error| error.position.offset as usize);
        self.end.get_or_insert(End {
            command_start: match expected {
                Expected::Command => word_start,
                _ => self.command_start.min(word_start),
            },
            word_start,
            expected,
            has_prefix: self.has_prefix,
            open_quote,
            is_enclosed: is_in_substitution || error.is_some(),
        });
    }
}
