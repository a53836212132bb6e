//! The text being edited, and the places that a motion leads to.

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;

use crate::interactive::screen::width_of;
use crate::keymap::function::{Direction, Motion, WordKind};
use crate::syntax::draft::{Draft, Role};

/// Bytes, since a file's name need not be UTF-8.
#[derive(Clone, Default, PartialEq)]
pub struct Line {
    pub text: Vec<u8>,
    pub point: usize,
    pub mark: usize,
}

/// Words are runs of one class; blanks and whatever else parts them have none.
type Classes<'a> = Box<dyn Fn(usize) -> Option<bool> + 'a>;

impl Line {
    pub fn new(text: &[u8]) -> Self {
        Self {
            text: text.to_vec(),
            point: text.len(),
            mark: 0,
        }
    }

    pub fn is_at_end(&self) -> bool {
        self.point == self.text.len()
    }

    /// Leaves the cursor after the new text.
    pub fn replace(&mut self, range: Range<usize>, text: &[u8]) -> Vec<u8> {
        self.point = range.start + text.len();
        let old = self.text.splice(range, text.iter().copied()).collect();
        self.mark = self.mark.min(self.text.len());
        old
    }

    pub fn insert(&mut self, text: &[u8]) {
        self.replace(self.point..self.point, text);
    }

    /// From the cursor to `other`, whichever comes first.
    pub fn span_to(&self, other: usize) -> Range<usize> {
        self.point.min(other)..self.point.max(other)
    }

    /// Whether a grapheme or a stray byte starts here.
    fn is_boundary(&self, at: usize) -> bool {
        // No grapheme that a person types is longer.
        const REACH: usize = 256;
        let byte = |at: usize| self.text.get(at).copied().unwrap_or_default();
        if at == 0 || byte(at - 1).is_ascii() && byte(at).is_ascii() {
            return true;
        }
        let mut start = at.saturating_sub(REACH);
        for chunk in self.text[start..self.text.len().min(at + 4)].utf8_chunks()
        {
            let valid = chunk.valid();
            if (start..start + valid.len()).contains(&at) {
                return valid
                    .grapheme_indices(true)
                    .any(|it| start + it.0 == at);
            }
            start += valid.len() + chunk.invalid().len();
        }
        true
    }

    /// One character further, if there is room.
    pub fn step(&self, from: usize, direction: Direction) -> usize {
        match direction {
            Direction::Backward => (0..from).rfind(|&at| self.is_boundary(at)),
            Direction::Forward => {
                (from + 1..=self.text.len()).find(|&at| self.is_boundary(at))
            }
        }
        .unwrap_or(from)
    }

    pub fn edge(&self, from: usize, direction: Direction) -> usize {
        match direction {
            Direction::Backward => memchr::memrchr(b'\n', &self.text[..from])
                .map_or(0, |at| at + 1),
            Direction::Forward => memchr::memchr(b'\n', &self.text[from..])
                .map_or(self.text.len(), |at| from + at),
        }
    }

    /// The cursor's column in the row above or below, if there is such a row.
    pub fn next_row(&self, direction: Direction) -> Option<usize> {
        let edge = self.edge(self.point, direction);
        let inside = match direction {
            Direction::Backward => edge.checked_sub(1)?,
            Direction::Forward => {
                Some(edge + 1).filter(|&at| at <= self.text.len())?
            }
        };
        let start = self.edge(self.point, Direction::Backward);
        let column = width_of(&self.text[start..self.point]);
        let end = self.edge(inside, Direction::Forward);
        let (mut at, mut width) = (self.edge(inside, Direction::Backward), 0);
        while at < end {
            let next = self.step(at, Direction::Forward);
            width += width_of(&self.text[at..next]);
            if width > column {
                break;
            }
            at = next;
        }
        Some(at)
    }

    pub(super) fn classes(&self, kind: WordKind) -> Classes<'_> {
        let roles =
            (kind == WordKind::Shell).then(|| Draft::parse(&self.text).roles);
        Box::new(move |at| {
            let byte = *self.text.get(at)?;
            let is_letter = byte.is_ascii_alphanumeric() || !byte.is_ascii();
            let is_filled = !byte.is_ascii_whitespace();
            match (kind, roles.as_ref().map(|roles| roles[at])) {
                (WordKind::Plain, _) => is_letter.then_some(true),
                (WordKind::Vi | WordKind::ByKey, _) => {
                    is_filled.then_some(is_letter || byte == b'_')
                }
                (WordKind::Path, _) => {
                    (is_filled && byte != b'/').then_some(true)
                }
                (_, Some(Role::Operator)) => None,
                (_, Some(Role::Literal | Role::DoubleQuoted)) => Some(true),
                _ => is_filled.then_some(true),
            }
        })
    }

    /// Over any gap, and then over one word.
    pub fn word_edge(
        &self,
        from: usize,
        kind: WordKind,
        direction: Direction,
    ) -> usize {
        let (class, end) = (self.classes(kind), self.text.len());
        match direction {
            Direction::Forward => (from..end)
                .find(|&at| class(at).is_some() && class(at + 1) != class(at))
                .map_or(end, |at| at + 1),
            Direction::Backward => (1..from)
                .rfind(|&at| class(at).is_some() && class(at - 1) != class(at))
                .unwrap_or(0),
        }
    }

    fn matching_bracket(&self) -> Option<usize> {
        const BRACKETS: &[u8] = b"()[]{}";
        let kind_at =
            |at: usize| BRACKETS.iter().position(|it| *it == self.text[at]);
        let (start, kind) = (self.point..self.text.len())
            .find_map(|at| Some((at, kind_at(at)?)))?;
        let mut depth = 0;
        let closes = |&at: &usize| {
            depth += i32::from(kind_at(at) == Some(kind))
                - i32::from(kind_at(at) == Some(kind ^ 1));
            depth == 0
        };
        if kind % 2 == 0 {
            (start..self.text.len()).find(closes)
        } else {
            (0..=start).rfind(closes)
        }
    }

    /// Where a motion leads when it is made `count` times.
    pub fn target(&self, motion: Motion, count: usize) -> usize {
        let (end, row_start) =
            (self.text.len(), self.edge(self.point, Direction::Backward));
        let once = |from: usize| match motion {
            Motion::Character(direction) => self.step(from, direction),
            Motion::Byte(Direction::Forward) => (from + 1).min(end),
            Motion::Byte(Direction::Backward) => from.saturating_sub(1),
            Motion::Word(kind, direction) => {
                self.word_edge(from, kind, direction)
            }
            Motion::NextWordStart(kind) => {
                let class = self.classes(kind);
                (from + 1..end)
                    .find(|&at| {
                        class(at).is_some() && class(at - 1) != class(at)
                    })
                    .unwrap_or(end)
            }
            Motion::WordEnd(kind) => {
                let after = self.word_edge(
                    self.step(from, Direction::Forward),
                    kind,
                    Direction::Forward,
                );
                self.step(after, Direction::Backward)
            }
            Motion::LineEdge(direction) => self.edge(from, direction),
            Motion::FirstPrinting => {
                end - self.text[row_start..].trim_ascii_start().len()
            }
            Motion::Column => (1..count)
                .fold(row_start, |at, _| self.step(at, Direction::Forward)),
            Motion::MatchingBracket => self.matching_bracket().unwrap_or(from),
            Motion::Mark => self.mark.min(end),
        };
        let next = |&at: &usize| Some(once(at)).filter(|&next| next != at);
        std::iter::successors(Some(self.point), next)
            .take(count + 1)
            .last()
            .unwrap_or(self.point)
    }

    /// The `count`th place of a character, not counting the cursor's.
    pub fn find(
        &self,
        character: &[u8],
        direction: Direction,
        count: usize,
    ) -> Option<usize> {
        let is_there = |at: &usize| self.text[*at..].starts_with(character);
        let skipped = count.saturating_sub(1);
        match direction {
            Direction::Backward => {
                (0..self.point).rev().filter(is_there).nth(skipped)
            }
            Direction::Forward => (self.point + 1..self.text.len())
                .filter(is_there)
                .nth(skipped),
        }
    }
}
