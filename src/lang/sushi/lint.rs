//! Text that is allowed but misleads: habits from other shells, and characters
//! that cannot be seen.

use super::ast::{Expr, ExprKind};
use super::error::{Error, Warning};
use super::span::Point;
use crate::source::{decode, invisible};

/// What the parser notices along the way, whether or not it succeeds.
#[derive(Default)]
pub struct Lints {
    pub warnings: Vec<Warning>,
    terminators: Vec<Terminator>,
}

/// A `,` or `:` that ended a command, and may have been meant as text.
struct Terminator {
    character: char,
    place: Point,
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
                    let start = Point { line, column: 1 };
                    Some(text[..offset].chars().fold(start, Point::after))
                });
        if let Some(place) = found {
            let message = "a CR alone does not end a line; save the file with LF or CR LF";
            self.warnings
                .push(Warning::new(place.span(), message).always());
        }
    }

    /// Looks at one word of a command.
    pub fn check_word(&mut self, word: &Expr) {
        let ExprKind::Template(_, parts) = &word.kind else {
            return;
        };
        self.check_unquoted(parts);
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

    /// Looks at the parts of a word or a path.
    pub fn check_unquoted(&mut self, parts: &[Expr]) {
        for part in parts {
            if let ExprKind::Text(text) = &part.kind
                && let Some(space) = invisible::space_in(text.as_bytes())
            {
                let message = format!(
                    "{space} separates no words; write a plain space, or quote it"
                );
                self.warnings.push(Warning::new(part.span, message));
            }
        }
    }

    /// Records the `,` or `:` that ended a command, for `explain`.
    pub fn note_terminator(
        &mut self,
        character: char,
        place: Point,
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
    // A file's name may touch the operator, as in `2>/dev/null`.
    let is_in_name =
        |next: char| next.is_alphanumeric() || "/.~_-".contains(next);
    let operator = match word.trim_end_matches(is_in_name) {
        start if start.ends_with(['<', '>']) => start,
        _ => word,
    };
    Some(match operator {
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
