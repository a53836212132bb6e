//! What follows a message when a person is reading: the source line with a
//! caret under it, and advice.

use std::cell::Cell;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::Position;
use crate::sys::fd;

const LONGEST_MARK: usize = 72;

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
        // The renderer shortens a long line, but never within the mark.
        let underlined = marked.floor_char_boundary(LONGEST_MARK);
        let span = before.len()..before.len() + underlined;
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

#[cfg(test)]
mod tests {
    use super::*;

    fn rendered(text: &[u8], line: u32, column: u32, length: usize) -> String {
        let mark = Mark {
            position: Position { line, column },
            length,
            label: "here".to_owned(),
        };
        Explanation {
            file: b"file",
            text,
            first_line: 10,
            marks: vec![mark],
            advice: Vec::new(),
        }
        .render(false)
    }

    #[test]
    fn the_caret_stays_under_its_text_past_escapes_and_wide_letters() {
        let text = rendered(
            &["one\n\x1b語".as_bytes(), b"\xff bad"].concat(),
            11,
            7,
            3,
        );
        assert!(text.contains("11 | \\x1b語\\xff bad\n"), "{text}");
        assert!(text.contains("   |            ^^^ here"), "{text}");
    }

    #[test]
    fn a_line_that_is_not_kept_shows_nothing() {
        assert_eq!(rendered(b"one", 9, 1, 1), "");
        assert_eq!(rendered(b"one", 11, 1, 1), "");
    }

    #[test]
    fn any_mark_on_a_long_line_is_shown_briefly() {
        for piece in
            ["a", " ", "\t", "語", "e\u{301}", "\u{200d}😀", "\u{202e}"]
        {
            let line = piece.repeat(300) + "end";
            for column in (0..line.len() as u32 + 9).step_by(7) {
                for length in [0, 1, 50, usize::MAX] {
                    let text = rendered(line.as_bytes(), 10, column, length);
                    assert!(text.contains("here"), "{text}");
                    assert!(text.chars().count() < 1200, "{text}");
                }
            }
        }
    }
}
