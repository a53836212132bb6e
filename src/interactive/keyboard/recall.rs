//! Bringing back earlier commands.

use std::collections::HashMap;

use memchr::memmem;

use super::line::Line;
use super::{Keyboard, Request};
use crate::history::words::words;
use crate::interactive::matching::Needle;
use crate::keymap::function::{Direction, Function, Recall};

#[derive(Default)]
pub struct Walk {
    /// The entry on show, or `None` for the new line.
    pub index: Option<usize>,
    /// The new line, while an entry is on show.
    draft: Line,
    /// What a run of steps is looking for.
    pub sought: Vec<u8>,
    /// The entries that were changed before the walk went on.
    edited: HashMap<usize, Line>,
    /// How many entries back the last word was taken from.
    words_back: usize,
}

impl Keyboard {
    pub(super) fn fetch_promised_entry(&mut self) {
        if let Some(distance) = self.memory.next_entry.take() {
            let index = self.past.len().checked_sub(distance);
            self.show(index.filter(|&it| self.past.get(it).is_some()));
        }
    }

    pub(super) fn original_line(&self) -> Line {
        let text = self.walk.index.and_then(|index| self.past.get(index));
        Line::new(text.unwrap_or_default())
    }

    pub(super) fn show(&mut self, index: Option<usize>) {
        match self.walk.index {
            None => self.walk.draft = self.line.clone(),
            Some(left) if self.past.get(left) == Some(&self.line.text) => {
                drop(self.walk.edited.remove(&left))
            }
            Some(left) => {
                drop(self.walk.edited.insert(left, self.line.clone()))
            }
        }
        self.walk.index = index;
        self.line = match index {
            None => self.walk.draft.clone(),
            Some(index) => self
                .walk
                .edited
                .get(&index)
                .cloned()
                .unwrap_or_else(|| self.original_line()),
        };
    }

    /// The nearest entry that way from `here` which is wanted.
    fn seek_from(
        &self,
        here: Option<usize>,
        direction: Direction,
        is_wanted: impl Fn(&[u8]) -> bool,
    ) -> Option<usize> {
        let here = here.unwrap_or(self.past.len());
        let is_wanted =
            |&index: &usize| self.past.get(index).is_some_and(&is_wanted);
        match direction {
            Direction::Backward => (0..here).rfind(is_wanted),
            Direction::Forward => (here + 1..self.past.len()).find(is_wanted),
        }
    }

    fn seek(
        &self,
        direction: Direction,
        is_wanted: impl Fn(&[u8]) -> bool,
    ) -> Option<usize> {
        self.seek_from(self.walk.index, direction, is_wanted)
    }

    /// Past the latest entry comes the new line again.
    fn step_to(&mut self, direction: Direction, found: Option<usize>) {
        match (found, direction) {
            (None, Direction::Backward) => self.rings_bell = true,
            (None, _) if self.walk.index.is_none() => self.rings_bell = true,
            _ => self.show(found),
        }
    }

    /// A walk looks for what stood before the cursor when it began.
    fn step_matching(
        &mut self,
        direction: Direction,
        matches: fn(&[u8], &[u8]) -> bool,
    ) {
        if self.walk.index.is_none() {
            self.walk.sought = self.line.text[..self.line.point].to_vec();
        }
        let shown = self.walk.index.and_then(|index| self.past.get(index));
        let found = self.seek(direction, |text| {
            text != shown.unwrap_or(&self.line.text)
                && matches(text, &self.walk.sought)
        });
        self.step_to(direction, found);
    }

    pub(super) fn recall(&mut self, recall: Recall) -> Option<Request> {
        let contains =
            |text: &[u8], part: &[u8]| memmem::find(text, part).is_some();
        // While stepping through entries, their rows do not hold the cursor up.
        let is_stepping = self.walk.index.is_some()
            && matches!(self.previous, Some(Function::Recall(_)))
            && self.line == self.original_line();
        match recall {
            Recall::RowOrPrefix(direction) | Recall::RowOrStep(direction)
                if !is_stepping
                    && let Some(point) = self.line.next_row(direction) =>
            {
                (self.line.point, self.latest) = (point, None)
            }
            Recall::Step(direction) | Recall::RowOrStep(direction) => {
                for _ in 0..self.times() {
                    self.step_to(
                        self.turned(direction),
                        self.seek(self.turned(direction), |_| true),
                    );
                }
            }
            Recall::Edge(direction) => self.show(
                (direction == Direction::Backward && self.past.len() > 0)
                    .then_some(0),
            ),
            Recall::Fetch => {
                let index = match self.count {
                    None => (self.past.len() > 0).then_some(0),
                    Some(..0) => self.past.len().checked_sub(self.times()),
                    Some(_) => self.past.index_of(self.times()),
                };
                let start = index.and_then(|it| {
                    self.seek_from(Some(it + 1), Direction::Backward, |_| true)
                });
                self.step_to(Direction::Backward, start);
            }
            Recall::RowOrPrefix(direction) => {
                self.step_matching(direction, <[u8]>::starts_with)
            }
            Recall::ByPrefix(direction) | Recall::BySubstring(direction) => {
                // Changing the entry starts a search for the new text.
                if self.line.text != self.original_line().text {
                    self.walk.index = None;
                }
                let is_by_prefix = recall == Recall::ByPrefix(direction);
                self.step_matching(
                    direction,
                    if is_by_prefix {
                        <[u8]>::starts_with
                    } else {
                        contains
                    },
                )
            }
            Recall::Search(direction) => self.start_search(direction),
            Recall::SearchAgain(direction) => {
                let needle = Needle::new(&self.memory.last_search);
                let found =
                    self.seek(direction, |text| needle.find_in(text).is_some());
                self.step_to(direction, found);
            }
            Recall::LastArgument | Recall::NthArgument => {
                self.insert_word(recall)
            }
            Recall::AcceptAndNext => {
                let (end, next) =
                    (self.past.len(), self.seek(Direction::Forward, |_| true));
                self.memory.next_entry =
                    self.walk.index.map(|_| end + 1 - next.unwrap_or(end));
                return Some(Request::Accept);
            }
        }
        None
    }

    /// Pressed again, it goes one entry further back.
    pub(super) fn insert_word(&mut self, recall: Recall) {
        let is_last = recall == Recall::LastArgument;
        if is_last
            && self.previous == Some(Function::Recall(recall))
            && self.previous == self.latest
        {
            self.walk.words_back += 1;
        } else {
            (self.walk.words_back, self.yank_start) = (1, self.line.point);
        }
        let here = self.walk.index.unwrap_or(self.past.len());
        let mut earlier =
            (0..here).rev().filter_map(|index| self.past.get(index));
        let Some(entry) = earlier.nth(self.walk.words_back - 1) else {
            return self.rings_bell = true;
        };
        let words = words(entry);
        let word = match self.count.unwrap_or(if is_last { -1 } else { 1 }) {
            back @ ..0 => words.iter().nth_back((-1 - back) as usize),
            position => words.get(position as usize),
        };
        let start = self.yank_start.min(self.line.point);
        self.line
            .replace(start..self.line.point, word.copied().unwrap_or_default());
    }
}
