//! Errors found before a program runs.

use super::span::Span;
use crate::source::Position;
use crate::source::explain::{Explanation, Mark};
use crate::sys::fd;
use crate::text::join;

pub type Result<T> = std::result::Result<T, Box<Error>>;

/// Messages show these names as they are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ErrorKind {
    LexicalError,
    UnexpectedIndent,
    EmptyBlock,
    InvalidLoopLevel,
    NestingTooDeep,
    SyntaxError,
    UndefinedIdentifier,
    Redefinition,
    InvalidType,
    AmbiguousType,
    RequireSimpleType,
    InvalidIndexable,
    InvalidFunction,
    WrongNumOfParams,
    InvalidLvalue,
    InvalidRange,
    MissingReturnValue,
    MissingTypeDeclaration,
}

impl ErrorKind {
    pub fn at(self, span: Span, message: impl Into<String>) -> Box<Error> {
        Box::new(Error {
            kind: self,
            span,
            message: message.into(),
            context: None,
            advice: None,
        })
    }
}

#[derive(Clone, Debug)]
pub struct Error {
    pub kind: ErrorKind,
    pub span: Span,
    message: String,
    context: Option<(Span, &'static str)>,
    advice: Option<String>,
}

impl Error {
    /// Adds a second place to show.
    pub fn noting(
        mut self: Box<Self>,
        span: Span,
        label: &'static str,
    ) -> Box<Self> {
        self.context = Some((span, label));
        self
    }

    pub fn advising(
        mut self: Box<Self>,
        advice: impl Into<String>,
    ) -> Box<Self> {
        self.advice = Some(advice.into());
        self
    }

    pub fn report(&self, file: &[u8], text: &[u8]) {
        let Self {
            kind,
            span,
            message,
            ..
        } = self;
        let rest = format!(":{}: {kind:?}: {message}\n", span.start);
        let _ = fd::write_all(fd::STDERR, &join!(file, rest));
        let marks = std::iter::once((*span, "")).chain(self.context);
        Explanation {
            file,
            text,
            first_line: 1,
            marks: marks.map(|(span, label)| mark(text, span, label)).collect(),
            advice: self.advice.iter().cloned().collect(),
        }
        .show();
    }
}

/// The part of `span` on its first line, measured in bytes.
fn mark(text: &[u8], Span { start, end }: Span, label: &str) -> Mark {
    let mut lines = text.split(|&byte| byte == b'\n');
    let line = lines.nth(start.line as usize - 1).unwrap_or_default();
    let offset_after = |characters: u32| {
        let mut starts = (0..line.len()).filter(|&at| line[at] & 0xc0 != 0x80);
        starts.nth(characters as usize).unwrap_or(line.len())
    };
    let first = offset_after(start.column - 1);
    let last = if end.line == start.line {
        offset_after(end.column)
    } else {
        line.len()
    };
    Mark {
        position: Position {
            line: start.line,
            column: first as u32 + 1,
        },
        length: last.saturating_sub(first),
        label: label.to_owned(),
    }
}
