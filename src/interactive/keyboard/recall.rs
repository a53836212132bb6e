//! Bringing back earlier commands.

use memchr::memmem;

use super::line::Line;
use super::{Keyboard, Request};
use crate::history::words::words;
use crate::keymap::Binding;
use crate::keymap::function::{Control, Direction, Edit, Function, Recall};
use crate::text::join;

#[derive(Default)]
pub struct Walk {
    /// The entry on show, or `None` for the new line.
    index: Option<usize>,
    /// The new line, while an entry is on show.
    draft: Line,
    /// What a run of steps is looking for.
    sought: Vec<u8>,
    search: Option<Search>,
    /// How many entries back the last word was taken from.
    words_back: usize,
}

/// Ctrl-R
struct Search {
    query: Vec<u8>,
    direction: Direction,
    has_failed: bool,
    /// What giving up goes back to.
    origin: (Option<usize>, Line),
}

impl Walk {
    pub fn search_status(&self) -> Option<Vec<u8>> {
        let search = self.search.as_ref()?;
        Some(join!(
            if search.has_failed { "(failed " } else { "(" },
            if search.direction == Direction::Backward {
                "reverse-"
            } else {
                ""
            },
            "i-search)`",
            search.query,
            "'"
        ))
    }
}

impl Keyboard {
    /// The rest of the latest entry that starts with the line.
    pub fn find_suggestion(&self) -> Option<Vec<u8>> {
        let text = &self.line.text[..];
        let is_wanted = self.line.is_at_end()
            && !text.trim_ascii().is_empty()
            && self.walk.index.is_none();
        let entries = is_wanted.then(|| self.history.iter().rev())?;
        let mut rests =
            entries.filter_map(|entry| entry.text.strip_prefix(text));
        rests
            .find(|rest| !rest.contains(&b'\n'))
            .map(<[u8]>::to_vec)
    }

    pub(super) fn fetch_promised_entry(&mut self) {
        if let Some(distance) = self.memory.next_entry.take() {
            self.show(
                self.history
                    .len()
                    .checked_sub(distance)
                    .filter(|_| distance > 0),
            );
        }
    }

    pub(super) fn original_line(&self) -> Line {
        self.walk.index.map_or_else(Line::default, |index| {
            Line::new(&self.history[index].text)
        })
    }

    fn show(&mut self, index: Option<usize>) {
        if self.walk.index.is_none() {
            self.walk.draft = self.line.clone();
        }
        self.walk.index = index;
        self.line = index
            .map_or_else(|| self.walk.draft.clone(), |_| self.original_line());
    }

    /// The nearest entry that way which is wanted.
    fn seek(
        &self,
        direction: Direction,
        is_wanted: impl Fn(&[u8]) -> bool,
    ) -> Option<usize> {
        let here = self.walk.index.unwrap_or(self.history.len());
        let is_wanted = |&index: &usize| is_wanted(&self.history[index].text);
        match direction {
            Direction::Backward => (0..here).rfind(is_wanted),
            Direction::Forward => {
                (here + 1..self.history.len()).find(is_wanted)
            }
        }
    }

    /// Past the latest entry comes the new line again.
    fn step_to(&mut self, direction: Direction, found: Option<usize>) {
        match (found, direction) {
            (None, Direction::Backward) => self.rings_bell = true,
            (None, _) if self.walk.index.is_none() => self.rings_bell = true,
            _ => self.show(found),
        }
    }

    /// Moving the cursor does not end a walk, but changing the entry does.
    fn step_matching(
        &mut self,
        direction: Direction,
        matches: fn(&[u8], &[u8]) -> bool,
    ) {
        if self.walk.index.is_none()
            || self.line.text != self.original_line().text
        {
            self.walk.sought = self.line.text[..self.line.point].to_vec();
            self.walk.index = None;
        }
        let found = self.seek(direction, |text| {
            text != self.line.text && matches(text, &self.walk.sought)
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
            Recall::Step(direction) => {
                for _ in 0..self.times() {
                    self.step_to(
                        self.turned(direction),
                        self.seek(self.turned(direction), |_| true),
                    );
                }
            }
            Recall::Edge(direction) => self.show(
                (direction == Direction::Backward && !self.history.is_empty())
                    .then_some(0),
            ),
            Recall::RowOrPrefix(direction)
                if !is_stepping
                    && let Some(point) = self.line.next_row(direction) =>
            {
                self.line.point = point
            }
            Recall::ByPrefix(direction) | Recall::RowOrPrefix(direction) => {
                self.step_matching(direction, <[u8]>::starts_with)
            }
            Recall::BySubstring(direction) => {
                self.step_matching(direction, contains)
            }
            Recall::Search(direction) => {
                let origin = (self.walk.index, self.line.clone());
                self.walk.search = Some(Search {
                    query: Vec::new(),
                    direction,
                    has_failed: false,
                    origin,
                });
            }
            Recall::SearchAgain(direction) => {
                let found = self.seek(direction, |text| {
                    contains(text, &self.memory.last_search)
                });
                self.step_to(direction, found);
            }
            Recall::LastArgument | Recall::NthArgument => {
                self.insert_word(recall)
            }
            Recall::AcceptAndNext => {
                self.memory.next_entry =
                    self.walk.index.map(|index| self.history.len() - index);
                return Some(Request::Accept);
            }
        }
        None
    }

    /// Pressed again, it goes one entry further back.
    fn insert_word(&mut self, recall: Recall) {
        let is_last = recall == Recall::LastArgument;
        if is_last && self.previous == self.latest {
            self.walk.words_back += 1;
        } else {
            (self.walk.words_back, self.yank_start) = (1, self.line.point);
        }
        let here = self.walk.index.unwrap_or(self.history.len());
        let Some(index) = here.checked_sub(self.walk.words_back) else {
            return self.rings_bell = true;
        };
        let words = words(&self.history[index].text);
        let word = match self.count.unwrap_or(if is_last { -1 } else { 1 }) {
            back @ ..0 => words.iter().nth_back((-1 - back) as usize),
            position => words.get(position as usize),
        };
        let start = self.yank_start.min(self.line.point);
        self.line
            .replace(start..self.line.point, word.copied().unwrap_or_default());
    }

    /// Says whether a search is on, and so has taken the text.
    pub(super) fn extend_search(&mut self, text: &[u8]) -> bool {
        let Some(search) = &mut self.walk.search else {
            return false;
        };
        search.query.extend_from_slice(text);
        self.search_on(true);
        true
    }

    fn search_on(&mut self, may_stay: bool) {
        let Some(mut search) = self.walk.search.take() else {
            return;
        };
        let finder = memmem::FinderRev::new(&search.query);
        if !(may_stay
            && self.walk.index.is_some()
            && finder.rfind(&self.line.text).is_some())
        {
            let is_next = |text: &[u8]| {
                text != self.line.text && finder.rfind(text).is_some()
            };
            let found = self
                .seek(search.direction, is_next)
                .filter(|_| !search.query.is_empty());
            search.has_failed = found.is_none() && !search.query.is_empty();
            if found.is_some() {
                self.show(found);
            }
        }
        self.line.point =
            finder.rfind(&self.line.text).unwrap_or(self.line.point);
        self.walk.search = Some(search);
    }

    /// Says whether a search has used the key. Any other key ends the search,
    /// and then does what it always does.
    pub(super) fn searches_with(&mut self, binding: Option<&Binding>) -> bool {
        let Some(search) = &mut self.walk.search else {
            return false;
        };
        let function = match binding {
            Some(&Binding::Function(function)) => Some(function),
            _ => None,
        };
        match (&self.pressed[..], function) {
            ([first, ..], _) if !first.is_ascii_control() => {
                return self.extend_search(&self.pressed.clone());
            }
            (_, Some(Function::Edit(Edit::Paste))) => return false,
            (_, Some(Function::Recall(Recall::Search(direction)))) => {
                search.direction = direction;
                if search.query.is_empty() {
                    search.query = self.memory.last_search.clone();
                }
                self.search_on(false);
            }
            ([0x7f | 8], _) => {
                let mut query = Line::new(&search.query);
                query
                    .text
                    .truncate(query.step(query.point, Direction::Backward));
                search.query = query.text;
                (self.walk.index, self.line) = search.origin.clone();
                self.search_on(true);
            }
            (_, Some(Function::Control(Control::Abort))) => {
                (self.walk.index, self.line) = search.origin.clone();
                self.walk.search = None;
            }
            _ => {
                self.memory.last_search = std::mem::take(&mut search.query);
                self.walk.search = None;
                self.walk.sought.clear();
                // After vi's `/`, Enter only ends the search.
                return self.is_in_command_mode()
                    && function == Some(Function::Control(Control::Accept));
            }
        }
        true
    }

    pub(super) fn is_searching(&self) -> bool {
        self.walk.search.is_some()
    }
}
