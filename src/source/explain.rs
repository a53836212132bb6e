//! What follows a message when a person is reading: the source line with a
//! caret under it, and advice.

use std::cell::Cell;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::Position;
use crate::sys::fd;

thread_local! {
    static IS_FORCED: Cell<bool> = const { Cell::new(false) };
}

/// Explains even when standard error is no terminal.
pub fn force() {
    IS_FORCED.set(true);
}

/// Whether messages get more than their first line.
pub fn is_wanted() -> bool {
    IS_FORCED.get() || fd::is_terminal(fd::STDERR)
}

/// Whether `NO_COLOR` is set.
pub fn is_color_refused() -> bool {
    std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
}

/// A stretch of one line to underline.
pub struct Mark {
    pub position: Position,
    /// In bytes.
    pub length: usize,
    pub label: String,
}

pub struct Explanation<'a> {
    pub file: &'a [u8],
    pub text: &'a [u8],
    /// The number of the first line of `text`.
    pub first_line: u32,
    /// The first is the fault itself; any others give context.
    pub marks: Vec<Mark>,
    pub advice: Vec<String>,
}

impl Explanation<'_> {
    /// Prints it on standard error, if that is wanted.
    pub fn show(&self) {
        if is_wanted() {
            let is_plain = is_color_refused()
                || std::env::var_os("TERM").is_none_or(|kind| kind == "dumb");
            let text = self.render(!is_plain && fd::is_terminal(fd::STDERR));
            let _ = fd::write_all(fd::STDERR, text.as_bytes());
        }
    }

    pub fn render(&self, has_colors: bool) -> String {
        let mut group = Group::with_level(Level::ERROR);
        for (index, mark) in self.marks.iter().enumerate() {
            let Some((line, span)) = self.marked_line(mark) else {
                continue;
            };
            let kind = if index == 0 {
                AnnotationKind::Primary
            } else {
                AnnotationKind::Context
            };
            let label = (!mark.label.is_empty()).then_some(mark.label.as_str());
            let snippet = Snippet::source(line)
                .path(printable(self.file))
                .line_start(mark.position.line as usize);
            group =
                group.element(snippet.annotation(kind.span(span).label(label)));
        }
        group = group.elements(
            self.advice.iter().map(|advice| Level::HELP.message(advice)),
        );
        if group.is_empty() {
            return String::new();
        }
        let renderer = if has_colors {
            Renderer::styled()
        } else {
            Renderer::plain()
        };
        renderer.render(&[group]) + "\n"
    }

    /// The line as it is shown, and where the mark is in that.
    fn marked_line(&self, mark: &Mark) -> Option<(String, Range<usize>)> {
        let index = mark.position.line.checked_sub(self.first_line)?;
        let line =
            self.text.split(|&byte| byte == b'\n').nth(index as usize)?;
        let start = (mark.position.column as usize)
            .saturating_sub(1)
            .min(line.len());
        let end = start.saturating_add(mark.length).min(line.len());
        let [before, marked, after] =
            [&line[..start], &line[start..end], &line[end..]].map(printable);
        let span = before.len()..before.len() + marked.len();
        Some((before + &marked + &after, span))
    }
}

/// Text that cannot steer a terminal: control characters and stray bytes are
/// written as escapes.
pub fn printable(text: &[u8]) -> String {
    let mut shown = String::new();
    for chunk in text.utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                '\t' => shown.push(character),
                '\r' | '\n' => shown.extend(character.escape_default()),
                _ if character.is_control() => {
                    shown += &format!("\\x{:02x}", character as u32)
                }
                _ => shown.push(character),
            }
        }
        shown.extend(
            chunk.invalid().iter().map(|byte| format!("\\x{byte:02x}")),
        );
    }
    shown
}
