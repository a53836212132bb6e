//! Errors and warnings found before a program runs.

use super::span::Span;
use crate::diagnostic::{self, Excerpt, Mark};
use crate::source::invisible;

use crate::text::join;

/// Advice for a `/` where an operator belongs.
pub const HOW_TO_DIVIDE: &str = "`/` begins a path, so to divide, write `//`";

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

    /// Gives advice unless there is some already, which is more specific.
    pub fn advising_if_silent(self: Box<Self>, advice: String) -> Box<Self> {
        match self.advice {
            Some(_) => self,
            None => self.advising(advice),
        }
    }

    pub fn report(&self, file: &[u8], text: &[u8]) {
        let line = line_at(text, self.span);
        let space = invisible::space_in(line)
            .filter(|space| !self.message.contains(space))
            .map(|space| format!("this line has {space}"));
        let advice: Vec<_> = self.advice.iter().cloned().chain(space).collect();
        let mut message = format!("{:?}: {}", self.kind, self.message);
        // A log gets one line, which must then say what to write.
        if !diagnostic::is_explained() {
            message.extend(advice.iter().flat_map(|advice| ["; ", advice]));
        }
        let marks = std::iter::once((self.span, "")).chain(self.context);
        let marks = marks.map(|(span, label)| mark(text, span, label));
        show(file, text, self.span, &message, marks.collect(), advice);
    }
}

/// Something that is allowed, and unlikely to be meant.
pub struct Warning {
    pub span: Span,
    message: String,
    is_always_shown: bool,
}

impl Warning {
    /// One that is shown on a terminal and by `-n`.
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Self {
            span,
            message: message.into(),
            is_always_shown: false,
        }
    }

    /// Shows it in a log too, where nothing else would name the cause.
    pub fn always(self) -> Self {
        Self {
            is_always_shown: true,
            ..self
        }
    }
}

pub fn report_warnings(
    warnings: &[Warning],
    is_checking: bool,
    file: &[u8],
    text: &[u8],
) {
    /// Finding a line reads the text up to it, so only so many are quoted.
    const MOST_QUOTED: usize = 20;
    let shown = warnings.iter().filter(|warning| {
        warning.is_always_shown || is_checking || diagnostic::is_explained()
    });
    for (
        index,
        &Warning {
            span, ref message, ..
        },
    ) in shown.enumerate()
    {
        let marks = (index < MOST_QUOTED).then(|| mark(text, span, ""));
        let message =
            format!("warning: {}", diagnostic::printable(message.as_bytes()));
        show(
            file,
            text,
            span,
            &message,
            Vec::from_iter(marks),
            Vec::new(),
        );
    }
}

fn show(
    file: &[u8],
    text: &[u8],
    span: Span,
    message: &str,
    marks: Vec<Mark>,
    advice: Vec<String>,
) {
    let rest = format!(":{}: {message}\n", span.start);
    diagnostic::write(&join!(file, rest));
    Excerpt {
        file,
        text,
        first_line: 1,
        marks: &marks,
        help: &advice,
    }
    .show();
}

/// The line on which `span` starts.
fn line_at(text: &[u8], span: Span) -> &[u8] {
    let mut lines = text.split(|&byte| byte == b'\n');
    lines.nth(span.start.line as usize - 1).unwrap_or_default()
}

/// The part of `span` on its first line, measured in bytes.
fn mark(text: &[u8], span: Span, label: &str) -> Mark {
    let (line, Span { start, end }) = (line_at(text, span), span);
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
    let earlier = text
        .split(|&byte| byte == b'\n')
        .take(start.line as usize - 1);
    let offset: usize = earlier.map(|line| line.len() + 1).sum();
    Mark {
        span: (offset + first..offset + last).into(),
        label: label.to_owned(),
    }
}
