//! Habits from other shells, which mean something else in a command here.

use super::ast::{Expr, ExprKind};
use super::error::{Error, Warning};
use super::span::Place;
use crate::lang::common::invisible_space;
use crate::source::decode;

/// What the parser notices along the way, whether or not it succeeds.
#[derive(Default)]
pub struct Lints {
    pub warnings: Vec<Warning>,
    terminators: Vec<Terminator>,
}

/// A `,` or `:` that ended a command, and may have been meant as text.
struct Terminator {
    character: char,
    place: Place,
    /// Whether an error further on in the line may be its doing.
    spoils_line: bool,
}

impl Lints {
    /// Warns of the first CR that would hide a line in a comment or a command.
    pub fn check_line_ends(&mut self, text: &str) {
        if !text.contains('\r') {
            return;
        }
        let found =
            (1..=u32::MAX)
                .zip(text.split('\n'))
                .find_map(|(line, text)| {
                    let offset =
                        decode::unquoted_returns(text.as_bytes()).next()?;
                    let start = Place { line, column: 1 };
                    Some(text[..offset].chars().fold(start, Place::after))
                });
        if let Some(place) = found {
            let message = "a CR alone does not end a line; save the file with LF or CR LF";
            self.warnings
                .push(Warning::new(place.span(), message).always());
        }
    }

    /// Looks at the unquoted parts of one word of a command.
    pub fn check_word(&mut self, word: &Expr, is_first: bool) {
        let ExprKind::Template(_, parts) = &word.kind else {
            return;
        };
        for part in parts {
            if let ExprKind::Text(text) = &part.kind
                && let Some(space) = invisible_space(text.as_bytes())
            {
                let message = format!(
                    "{space} separates no words; write a plain space, or quote it"
                );
                let warning = Warning::new(part.span, message);
                self.warnings.push(if is_first {
                    warning.always()
                } else {
                    warning
                });
            }
        }
        if let Some(text) = word.as_raw_word()
            && is_unescaped(word, text)
            && let Some(form) = own_form(text)
        {
            let message = format!(
                "`{text}` is only an argument here; write `{form}`, or quote it"
            );
            self.warnings.push(Warning::new(word.span, message));
        }
    }

    pub fn note_terminator(
        &mut self,
        character: char,
        place: Place,
        spoils_line: bool,
    ) {
        self.terminators.push(Terminator {
            character,
            place,
            spoils_line,
        });
    }

    /// Says what to write, if the error follows from where a command ended.
    pub fn explain(&self, error: Box<Error>) -> Box<Error> {
        let start = error.span.start;
        let cause = self.terminators.iter().find(|end| {
            end.place == start
                || end.spoils_line
                    && end.place.line == start.line
                    && end.place.column < start.column
        });
        match cause {
            Some(Terminator { character, .. }) => error.advising(format!(
                "`{character}` ends a command, so to pass it on, quote the word \
                 (\"a{character}b\") or write `\\{character}`"
            )),
            None => error,
        }
    }
}

/// Each `\` makes a word longer in the source than its text is.
fn is_unescaped(word: &Expr, text: &str) -> bool {
    let width = word.span.end.column.saturating_sub(word.span.start.column);
    width as usize + 1 == text.chars().count()
}

/// What Sushiscript writes in place of an operator of the shell.
fn own_form(word: &str) -> Option<&'static str> {
    let operator = word.split_once('/').map_or(word, |(before, _)| before);
    Some(match operator.trim_end_matches(['.', '~']) {
        "&&" => "! a, and ! b",
        ">" | "1>" => "! a, redirect to ./file",
        ">>" | "1>>" => "! a, redirect to ./file append",
        "<" => "! a, redirect from ./file",
        "2>" => "! a, redirect stderr to ./file",
        "2>>" => "! a, redirect stderr to ./file append",
        "&>" => "! a, redirect to ./file, stderr to stdout",
        "2>&1" => "! a, redirect stderr to stdout",
        ">&2" | "1>&2" => "! a, redirect to stderr",
        _ => return None,
    })
}
