//! What a person gets after a message: the place in the source, advice, and
//! the calls that led there. Nothing here runs unless that is wanted.

mod advice;
mod syntax;

use super::{Env, FrameKind, Opt};
use crate::source::explain::{self, Explanation, Mark, printable};
use crate::source::{Origin, Position, Source};
use crate::syntax::ast::Command;
use crate::syntax::print;
use crate::sys::fd;
use crate::text::{self, join};
pub use advice::nearest;

/// A longer stack is cut in the middle.
const MOST_CALLS_SHOWN: usize = 20;

/// Where `piece` stands in `line` as a whole word; a variable with its `$`.
fn find_word(line: &[u8], piece: &[u8]) -> Option<(usize, usize)> {
    let is_apart = |at: Option<usize>| {
        at.and_then(|at| line.get(at))
            .is_none_or(|&byte| !text::is_name_byte(byte))
    };
    let spellings =
        [join!("${", piece, "}"), join!("$", piece), piece.to_vec()];
    spellings.iter().find_map(|spelling| {
        let mut starts = memchr::memmem::find_iter(line, spelling);
        let start = starts.find(|&at| {
            (spelling[0] == b'$' || is_apart(at.checked_sub(1)))
                && is_apart(Some(at + spelling.len()))
        })?;
        Some((start, spelling.len()))
    })
}

/// The first line of a command, or the part of it that `message` names.
fn mark_in(source: &Source, command: &Command, message: &[u8]) -> Option<Mark> {
    let Position {
        line: first,
        column,
    } = command.position;
    let documents = command
        .redirects
        .iter()
        .filter_map(|redirect| redirect.document.as_ref());
    let document_lines: usize = documents
        .map(|document| memchr::memchr_iter(b'\n', document.text()).count() + 1)
        .sum();
    let count =
        command.end.line.saturating_sub(first) as usize + 1 + document_lines;
    let text = source.text();
    let lines = text
        .split(|&byte| byte == b'\n')
        .skip(first.checked_sub(source.first_line)? as usize)
        .take(count);
    let lines: Vec<(u32, usize, &[u8])> = (first..)
        .zip(lines)
        .map(|(number, line)| {
            let end = if number == command.end.line {
                line.len().min(command.end.column as usize)
            } else {
                line.len()
            };
            let start = if number == first {
                end.min((column as usize).saturating_sub(1))
            } else {
                0
            };
            (number, start, &line[start..end])
        })
        .collect();
    let mark = |line, start: usize, length| Mark {
        position: Position {
            line,
            column: start as u32 + 1,
        },
        length,
        label: String::new(),
    };
    // The last piece of a message is the complaint, and those before it name things.
    let pieces = message
        .split(|&byte| byte == b':')
        .rev()
        .skip(1)
        .map(|piece| piece.trim_ascii());
    let named = pieces.filter(|piece| !piece.is_empty()).find_map(|piece| {
        let piece = piece
            .strip_prefix(b"`")
            .and_then(|piece| piece.strip_suffix(b"'"))
            .filter(|piece| !piece.is_empty())
            .unwrap_or(piece);
        lines.iter().find_map(|&(number, start, line)| {
            find_word(line, piece)
                .map(|(at, length)| mark(number, start + at, length))
        })
    });
    named.or_else(|| {
        lines
            .first()
            .map(|&(number, start, line)| mark(number, start, line.len()))
    })
}

impl Env {
    /// What was just typed is on the screen already, and a translation is not
    /// what the user wrote.
    fn is_worth_quoting(&self, source: &Source) -> bool {
        !(self.is_on(Opt::Interactive) && source.origin == Origin::Stdin)
            && source.origin != Origin::Translation
    }

    fn show(&self, source: &Source, marks: Vec<Mark>, advice: Option<String>) {
        let name = match source.origin {
            Origin::Argument => join!("-c"),
            Origin::Stdin => join!("<stdin>"),
            Origin::Text(what) => join!(
                if self.calls.is_empty() {
                    &self.params.script_name
                } else {
                    &source.name
                },
                " (",
                what,
                ")"
            ),
            _ => source.name.to_vec(),
        };
        let marks = if self.is_worth_quoting(source) {
            marks
        } else {
            Vec::new()
        };
        Explanation {
            file: &name,
            text: &source.text(),
            first_line: source.first_line,
            marks,
            advice: advice.into_iter().collect(),
        }
        .show();
    }

    /// Follows a message about the running command.
    #[cold]
    pub(super) fn explain(&self, message: &[u8], advice: Option<String>) {
        let command = self.running.command.as_deref().filter(|command| {
            (command.position.line..=command.end.line)
                .contains(&self.running.line)
        });
        let whole_line = || {
            let line = Position {
                line: self.running.line,
                column: 1,
            };
            mark_in(
                &self.running.source,
                &Command::empty(
                    line,
                    Position {
                        column: u32::MAX,
                        ..line
                    },
                ),
                message,
            )
        };
        let mark = command.map_or_else(whole_line, |command| {
            mark_in(&self.running.source, command, message)
        });
        self.show(
            &self.running.source,
            mark.into_iter().collect(),
            advice::for_lines(
                &self.running.source,
                self.running.line,
                self.running.line,
            )
            .or(advice)
            .or_else(|| advice::for_message(self, message)),
        );
    }

    /// Tells why `set -e` is about to end the script.
    #[cold]
    pub fn explain_errexit(&self, command: &Command, status: i32) {
        if self.running.subshell_depth > 0
            || self.running.source.origin == Origin::Translation
            || !explain::is_wanted()
        {
            return;
        }
        let text = print::command(command);
        let shown = printable(
            text.split(|&byte| byte == b'\n').next().unwrap_or_default(),
        );
        self.report_line(&join!(
            "set -e: `",
            shown,
            "' failed with status ",
            status
        ));
        self.show(
            &self.running.source,
            mark_in(&self.running.source, command, b"")
                .into_iter()
                .collect(),
            None,
        );
        self.show_calls();
    }

    /// Each caller with its file and line, the innermost first.
    #[cold]
    pub(super) fn show_calls(&self) {
        let calls: Vec<_> = self
            .calls
            .iter()
            .rev()
            .filter(|frame| !matches!(frame.kind, FrameKind::Script))
            .collect();
        let hidden = MOST_CALLS_SHOWN / 2
            ..calls.len().saturating_sub(MOST_CALLS_SHOWN / 2);
        let mut text = String::new();
        for (index, frame) in calls.iter().enumerate() {
            let file = match frame.caller_source.origin {
                Origin::Argument | Origin::Stdin => &self.params.script_name,
                _ => &frame.caller_source.name,
            };
            let place = format!("{}:{}", printable(file), frame.call_line);
            text += &match frame.kind {
                _ if hidden.contains(&index) && index > hidden.start => {
                    continue;
                }
                _ if hidden.contains(&index) => {
                    format!("  ... {} more calls\n", hidden.len())
                }
                FrameKind::Sourced => format!(
                    "  in {}, sourced at {place}\n",
                    printable(&frame.source.name)
                ),
                _ => format!(
                    "  in {}, called at {place}\n",
                    printable(frame.name())
                ),
            };
        }
        let _ = fd::write_all(fd::STDERR, text.as_bytes());
    }
}
