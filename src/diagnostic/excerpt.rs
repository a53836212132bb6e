//! The renderer of what follows a message when a person is reading: the source
//! line with a caret under it, and help.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::mask::Mask;
use super::output::{emit, has_colors, is_explained};
use super::printable::printable;
use crate::source::Span;

const LONGEST_MARK: usize = 72;

/// A stretch of source to underline. Only its first line is shown.
#[derive(Clone, Debug)]
pub struct Mark {
    pub span: Span,
    pub label: String,
}

impl From<Span> for Mark {
    fn from(span: Span) -> Self {
        Self {
            span,
            label: String::new(),
        }
    }
}

pub struct Excerpt<'a> {
    pub file: &'a [u8],
    pub text: &'a [u8],
    /// The number of the first line of `text`.
    pub first_line: u32,
    /// The first is the fault itself; any others give context.
    pub marks: &'a [Mark],
    pub help: &'a [String],
}

impl Excerpt<'_> {
    /// Prints it on standard error, if that is wanted.
    pub fn show(&self) {
        self.show_masked(&Mask::default());
    }

    pub(super) fn show_masked(&self, mask: &Mask) {
        if is_explained() {
            emit(self.render(mask, has_colors()).as_bytes());
        }
    }

    fn render(&self, mask: &Mask, has_colors: bool) -> String {
        let hidden =
            |text| String::from_utf8_lossy(&mask.hide(text)).into_owned();
        let mut group = Group::with_level(Level::ERROR);
        for (index, mark) in self.marks.iter().enumerate() {
            let Some((number, line, span)) = self.marked_line(mark, mask)
            else {
                continue;
            };
            let kind = if index == 0 {
                AnnotationKind::Primary
            } else {
                AnnotationKind::Context
            };
            let label = (!mark.label.is_empty()).then_some(mark.label.as_str());
            let snippet = Snippet::source(line)
                .path(printable(&mask.hide(self.file)))
                .line_start(number);
            group =
                group.element(snippet.annotation(kind.span(span).label(label)));
        }
        group = group.elements(
            self.help
                .iter()
                .map(|help| Level::HELP.message(hidden(help.as_bytes()))),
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

    /// The line's number, the line as it is shown, and where the mark is in that.
    fn marked_line(
        &self,
        mark: &Mark,
        mask: &Mask,
    ) -> Option<(usize, String, Range<usize>)> {
        let range = mark.span.range();
        let (earlier, later) = self.text.split_at_checked(range.start)?;
        let number = self.first_line as usize
            + memchr::memchr_iter(b'\n', earlier).count();
        let start = memchr::memrchr(b'\n', earlier).map_or(0, |end| end + 1);
        let later =
            &later[..memchr::memchr(b'\n', later).unwrap_or(later.len())];
        let (marked, after) = later.split_at(range.len().min(later.len()));
        let [before, marked, after] = mask
            .hide_across([&earlier[start..], marked, after])
            .map(|piece| printable(&piece));
        // The renderer shortens a long line, but never within the mark.
        let underlined = marked.floor_char_boundary(LONGEST_MARK);
        let span = before.len()..before.len() + underlined;
        Some((number, before + &marked + &after, span))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rendered(text: &[u8], start: usize, length: usize) -> String {
        let mark = Mark {
            span: (start..start.saturating_add(length)).into(),
            label: "here".to_owned(),
        };
        Excerpt {
            file: b"file",
            text,
            first_line: 10,
            marks: &[mark],
            help: &[],
        }
        .render(&Mask::default(), false)
    }

    #[test]
    fn the_caret_stays_under_its_text_past_escapes_and_wide_letters() {
        let text =
            rendered(&["one\n\x1b語".as_bytes(), b"\xff bad"].concat(), 10, 3);
        assert!(text.contains("11 | \\x1b語\\xff bad\n"), "{text}");
        assert!(text.contains("   |            ^^^ here"), "{text}");
    }

    #[test]
    fn a_line_that_is_not_kept_shows_nothing() {
        assert_eq!(rendered(b"one", 9, 1), "");
    }

    #[test]
    fn any_mark_on_a_long_line_is_shown_briefly() {
        for piece in
            ["a", " ", "\t", "語", "e\u{301}", "\u{200d}😀", "\u{202e}"]
        {
            let line = piece.repeat(300) + "end";
            for start in (0..=line.len()).step_by(7) {
                for length in [0, 1, 50, usize::MAX] {
                    let text = rendered(line.as_bytes(), start, length);
                    assert!(text.contains("here"), "{text}");
                    assert!(text.chars().count() < 1200, "{text}");
                }
            }
        }
    }
}
