//! Pointing at a syntax error, and at what it leaves open.

use super::advice::for_lines;
use crate::env::Env;
use crate::source::explain::Mark;
use crate::source::{Position, Source};
use crate::syntax::{Problem, SyntaxError, Warning};

fn mark(position: Position, length: usize, label: String) -> Mark {
    Mark {
        position,
        length,
        label,
    }
}

fn closer_of(opener: &str) -> &'static str {
    match opener {
        "if" => "fi",
        "case" => "esac",
        "for" | "select" | "until" | "while" => "done",
        "{" => "}",
        "[[" => "]]",
        _ => ")",
    }
}

fn advice(error: &SyntaxError) -> Option<String> {
    let token = match &error.problem {
        Problem::UnexpectedToken(token) => &token[..],
        _ => b"",
    };
    Some(match (error.expected, error.opened.map(|opened| opened.0), token) {
        (Some(word @ ("then" | "do")), ..) => format!("`{word}` is missing; it needs a `;` or a new line before it"),
        (_, Some("{"), b"") => "`}` needs a `;` or a new line before it".to_owned(),
        (_, Some(opener), b"") if error.problem == Problem::UnexpectedEnd => format!("close it with `{}`", closer_of(opener)),
        (Some(word), ..) => format!("`{word}` must come first"),
        (_, Some(_), b"fi" | b"else" | b"elif" | b"done" | b"}") => "there must be a command before it, if only `:`".to_owned(),
        (_, None, b"then" | b"do") => "`if`, `while` and `for` are words of their own: put a space after them".to_owned(),
        (.., b"(") => "quote a `(` that is text; an array is `name=(…)`, without spaces around `=`".to_owned(),
        _ => return None,
    })
}

impl Env {
    #[cold]
    pub(in crate::env) fn explain_syntax_error(
        &self,
        error: &SyntaxError,
        source: &Source,
    ) {
        let opened = |label: &str| {
            error.opened.map(|(opener, position)| {
                mark(
                    position,
                    opener.trim_start_matches('=').len(),
                    format!("this `{opener}` {label}"),
                )
            })
        };
        let marks = match &error.problem {
            Problem::Read(_) => return,
            Problem::UnexpectedEnd => vec![opened("is never closed")],
            Problem::Unclosed(b')')
                if error.position.line > source.last_line() =>
            {
                vec![opened("is never closed")]
            }
            Problem::Unclosed(_) => vec![Some(mark(
                error.position,
                1,
                "this is never closed".to_owned(),
            ))],
            Problem::UnexpectedToken(token) => {
                let length = if token == b"newline" { 1 } else { token.len() };
                vec![
                    Some(mark(error.position, length, String::new())),
                    opened("is still open").filter(|opened| {
                        opened.position.line != error.position.line
                    }),
                ]
            }
            _ => vec![Some(mark(error.position, 1, String::new()))],
        };
        self.show(
            source,
            marks.into_iter().flatten().collect(),
            for_lines(source, 0, error.position.line).or_else(|| advice(error)),
        );
    }

    #[cold]
    pub(in crate::env) fn explain_warning(
        &self,
        warning: &Warning,
        source: &Source,
    ) {
        let opened = mark(
            warning.opened,
            1,
            "this here-document is never closed".to_owned(),
        );
        self.show(source, vec![opened], Some("the closing word must stand alone on its line, with no spaces around it".to_owned()));
    }
}
