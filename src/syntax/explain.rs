//! A syntax error as a message: what to point at, and what to advise.

use std::rc::Rc;

use super::ast::Heredoc;
use super::error::{Problem, SyntaxError};
use crate::diagnostic::{Mark, Message, Site, is_explained};
use crate::source::{Source, Span, invisible};
use crate::text::join;

fn mark(span: Span, label: impl Into<String>) -> Mark {
    Mark {
        span,
        label: label.into(),
    }
}

fn closer_of(opener: &str) -> &'static str {
    match opener {
        "if" => "fi",
        "case" => "esac",
        "for" | "select" | "until" | "while" => "done",
        "{" | "${" => "}",
        "[[" => "]]",
        _ => ")",
    }
}

const KEYWORD_NEEDS_SPACE: &str =
    "`if`, `while` and `for` are words of their own: put a space after them";
const STRAY_PARENTHESIS: &str = "quote a `(` that is text; an array is `name=(…)`, without spaces around `=`";
const CLOSER_STANDS_ALONE: &str =
    "the closing word must stand alone on its line, with no spaces around it";

fn advice(error: &SyntaxError) -> Option<String> {
    let token = match &error.problem {
        Problem::UnexpectedToken(token) => &token[..],
        _ => b"",
    };
    let opener = error.opened.map(|opened| opened.0);
    Some(match (error.expected, opener, token) {
        (Some(word @ ("then" | "do")), ..) => format!(
            "`{word}` is missing; it needs a `;` or a new line before it"
        ),
        (_, Some("{"), b"") => {
            "`}` needs a `;` or a new line before it".to_owned()
        }
        (_, Some(opener), b"") if error.problem == Problem::UnexpectedEnd => {
            format!("close it with `{}`", closer_of(opener))
        }
        (Some(word), ..) => format!("`{word}` must come first"),
        (_, Some(_), b"fi" | b"else" | b"elif" | b"done" | b"}") => {
            "there must be a command before it, if only `:`".to_owned()
        }
        (_, None, b"then" | b"do") => KEYWORD_NEEDS_SPACE.to_owned(),
        (.., b"(") => STRAY_PARENTHESIS.to_owned(),
        _ => return None,
    })
}

impl SyntaxError {
    /// Prints it. `site` gives the surroundings of a line. With `is_brief`, or for
    /// a person, bash's first line is all there is of its words.
    pub fn show<'a>(&self, site: impl Fn(u32) -> Site<'a>, is_brief: bool) {
        let mut messages = self.messages().into_iter();
        let (line, text) = messages.next().unwrap_or_default();
        let message = Message {
            text,
            marks: self.marks(),
            help: advice(self),
            ..Message::default()
        };
        message.show(&site(line));
        for (line, text) in messages.filter(|_| !is_brief && !is_explained()) {
            Message::from(&text).show(&site(line));
        }
    }

    fn marks(&self) -> Vec<Mark> {
        let opened = |label: &str| {
            self.opened.map(|(opener, position)| {
                mark(
                    position.span(opener.trim_start_matches('=').len()),
                    format!("this `{opener}` {label}"),
                )
            })
        };
        let token = Span {
            start: self.position.offset,
            end: self.end,
        };
        match &self.problem {
            Problem::Read(_) => Vec::new(),
            Problem::UnexpectedEnd => Vec::from_iter(opened("is never closed")),
            Problem::Unclosed(_)
                if token.range().is_empty() && self.opened.is_some() =>
            {
                Vec::from_iter(opened("is never closed"))
            }
            Problem::Unclosed(_) => {
                vec![mark(self.position.span(1), "this is never closed")]
            }
            Problem::UnexpectedToken(_) => {
                let is_elsewhere = self
                    .opened
                    .is_some_and(|opened| opened.1.line != self.position.line);
                [token.into()]
                    .into_iter()
                    .chain(opened("is still open").filter(|_| is_elsewhere))
                    .collect()
            }
            _ => vec![token.into()],
        }
    }

    /// A note for a log, and its line, if a space that is none may be the cause.
    pub fn hidden_cause(&self, source: &Source) -> Option<(u32, Message)> {
        let (line, space) =
            invisible::unquoted_space(source, self.position.line)?;
        Some((
            line,
            Message::from(&join!("note: ", invisible::blame(space))),
        ))
    }
}

/// Something odd that does not stop the script.
#[derive(Debug)]
pub struct Warning {
    pub line: u32,
    pub message: Message,
}

impl Warning {
    /// A substitution has ended before the text of these here-documents.
    pub(super) fn outside_substitution(
        documents: &[Rc<Heredoc>],
        line: u32,
    ) -> Self {
        let plural = if documents.len() > 1 { "s" } else { "" };
        let text = join!(
            "warning: command substitution: ",
            documents.len(),
            " unterminated here-document",
            plural
        );
        let message =
            Message::from(&text).at(documents.first().map(|it| it.span));
        Self { line, message }
    }

    /// The input has ended at `line`, inside a here-document that began after
    /// the line `start`.
    pub(super) fn unclosed(document: &Heredoc, start: u32, line: u32) -> Self {
        let message = Message {
            text: join!(
                "warning: here-document at line ",
                start,
                " delimited by end-of-file (wanted `",
                document.delimiter,
                "')"
            ),
            marks: vec![mark(
                document.span,
                "this here-document is never closed",
            )],
            help: Some(CLOSER_STANDS_ALONE.to_owned()),
            ..Message::default()
        };
        Self { line, message }
    }
}
