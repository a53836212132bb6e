//! Ctrl-R: the commands that contain a text, in any letter case.

use super::Keyboard;
use super::line::Line;
use crate::interactive::history_view::HistoryView;
use crate::interactive::matching::Needle;
use crate::keymap::Binding;
use crate::keymap::function::{Control, Direction, Edit, Function, Recall};
use crate::keymap::notation::ESCAPE;

pub struct Search {
    pub query: Vec<u8>,
    /// Which way the list leads from where the search began.
    pub direction: Direction,
    /// The entries found so far, the nearest first, and each text once.
    pub matches: Vec<usize>,
    /// Which of them is in the line.
    pub selected: Option<usize>,
    /// The last entry that has been looked at.
    reached: Option<usize>,
    /// The entry that was in the line, and the line. Giving up goes back there.
    origin: (Option<usize>, Line),
}

impl Search {
    /// How many matches are on show at most.
    pub const LISTED: usize = 10;

    /// Looks on until there are this many matches.
    fn find(&mut self, past: &HistoryView, count: usize) {
        let needle = Needle::new(&self.query);
        while self.matches.len() < count {
            let index = self.reached.unwrap_or(past.len());
            let index = match self.direction {
                Direction::Backward if index > 0 => index - 1,
                Direction::Forward if index + 1 < past.len() => index + 1,
                _ => return,
            };
            self.reached = Some(index);
            if let Some(text) = past.get(index)
                && needle.find_in(text).is_some()
                && !self.matches.iter().any(|&it| past.get(it) == Some(text))
            {
                self.matches.push(index);
            }
        }
    }
}

impl Keyboard {
    pub(super) fn start_search(&mut self, direction: Direction) {
        self.search = Some(Search {
            query: Vec::new(),
            direction,
            matches: Vec::new(),
            selected: None,
            reached: self.walk.index,
            origin: (self.walk.index, self.line.clone()),
        });
        self.follow_query();
    }

    /// Says whether a search is on, and so has taken the text.
    pub(super) fn extend_search(&mut self, text: &[u8]) -> bool {
        let Some(search) = &mut self.search else {
            return false;
        };
        search.query.extend_from_slice(text);
        // What did not match before does not match now, so it is not read again.
        let needle = Needle::new(&search.query);
        search.matches.retain(|&it| {
            self.past
                .get(it)
                .is_some_and(|it| needle.find_in(it).is_some())
        });
        self.follow_query();
        true
    }

    /// The line keeps its entry while that matches, and if nothing does.
    fn follow_query(&mut self) {
        let Some(search) = &mut self.search else {
            return;
        };
        let count = search.selected.take().unwrap_or(0) + Search::LISTED;
        search.find(&self.past, count);
        let current = search
            .matches
            .iter()
            .position(|&it| Some(it) == self.walk.index);
        if !search.query.is_empty() {
            self.select_match(current.unwrap_or(0));
        }
    }

    fn select_match(&mut self, number: usize) {
        let Some(search) = &mut self.search else {
            return;
        };
        search.find(&self.past, number + 1);
        let Some(&index) = search.matches.get(number) else {
            return self.rings_bell = true;
        };
        search.selected = Some(number);
        let query = search.query.clone();
        self.show(Some(index));
        let found = Needle::new(&query).find_in(&self.line.text);
        self.line.point = found
            .filter(|it| !it.is_empty())
            .map_or(self.line.point, |it| it.start);
    }

    /// Goes down the list or up it.
    fn step_in_search(&mut self, is_down: bool) {
        match self.search.as_ref().and_then(|search| search.selected) {
            None => self.select_match(0),
            Some(number) if is_down => self.select_match(number + 1),
            Some(0) => self.rings_bell = true,
            Some(number) => self.select_match(number - 1),
        }
    }

    /// Says whether a search has used the key. Any other key ends the search,
    /// and then does what it always does.
    pub(super) fn searches_with(&mut self, binding: Option<&Binding>) -> bool {
        let Some(search) = &mut self.search else {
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
            (_, Some(Function::Recall(Recall::Search(_))))
                if search.query.is_empty()
                    && search.selected.is_none()
                    && !self.memory.last_search.is_empty() =>
            {
                return self.extend_search(&self.memory.last_search.clone());
            }
            (_, Some(Function::Recall(Recall::Search(direction)))) => {
                let is_down = direction == search.direction;
                self.step_in_search(is_down);
            }
            ([ESCAPE, b'[' | b'O', arrow @ (b'A' | b'B')], _) => {
                self.step_in_search(*arrow == b'B')
            }
            ([0x7f | 8], _) => {
                let query = Line::new(&search.query);
                search
                    .query
                    .truncate(query.step(query.point, Direction::Backward));
                (self.walk.index, self.line) = search.origin.clone();
                (search.matches, search.reached) =
                    (Vec::new(), search.origin.0);
                self.follow_query();
            }
            (_, Some(Function::Control(Control::Abort))) => {
                (self.walk.index, self.line) = search.origin.clone();
                self.search = None;
            }
            _ => {
                self.memory.last_search = std::mem::take(&mut search.query);
                self.search = None;
                self.walk.sought.clear();
                // After vi's `/`, Enter only ends the search.
                return self.is_in_command_mode()
                    && function == Some(Function::Control(Control::Accept))
                    || self.pressed == [ESCAPE] && function.is_none();
            }
        }
        true
    }
}
