//! vi's command mode. As in readline, some functions look at the key that
//! called them: `C` is `c$`.
//!
//! Takes a key's function, and changes the line. Start at `vi_command`, then
//! `operators`.

mod objects;
mod operators;
mod visual;

use std::collections::HashMap;
use std::ops::Range;

use super::{Awaited, Keyboard, Request};
use crate::keymap::Keymap;
use crate::keymap::function::{
    Direction, Edit, Function, Motion, Offer, Recall, ShellAction, Subject, Vi,
    WordKind,
};
use crate::text::chars::{self, Case};

#[derive(Default)]
pub struct State {
    /// `c`, `d` or `y` with its count, while it waits for a motion.
    operator: Option<(Vi, usize)>,
    /// The last `f`, `F`, `t` or `T`, and what it looked for.
    last_find: Option<(u8, Vec<u8>)>,
    /// The keys of the command in progress, and the text before it.
    command: Option<(Vec<u8>, Vec<u8>)>,
    /// Where `m` has put each letter.
    pub marks: HashMap<Vec<u8>, usize>,
    /// In visual mode, the end of the selection that the cursor is not at.
    pub anchor: Option<usize>,
}

impl State {
    pub fn has_operator(&self) -> bool {
        self.operator.is_some()
    }

    pub fn drop_operator(&mut self) {
        self.operator = None;
    }
}

impl Keyboard {
    pub fn is_in_vi_mode(&self) -> bool {
        self.keymap != Keymap::Emacs
    }

    pub fn is_in_command_mode(&self) -> bool {
        self.keymap == Keymap::ViCommand
    }

    /// After each key: notes a finished change for `.`, and keeps the cursor
    /// on a character.
    pub(super) fn settle_vi(&mut self) {
        if let Some((keys, _)) = &mut self.vi.command {
            keys.extend_from_slice(&self.pressed);
        }
        let is_busy = self.vi.has_operator()
            || self.awaited.is_some()
            || self.argument.is_some();
        if !self.is_in_command_mode() || is_busy || self.search.is_some() {
            return;
        }
        if self.line.is_at_end() && !self.line.text.ends_with(b"\n") {
            self.line.point =
                self.line.step(self.line.point, Direction::Backward);
        }
        if self.vi.anchor.is_some() {
            return;
        }
        let is_repeatable = !matches!(
            self.latest,
            None | Some(
                Function::Recall(_)
                    | Function::ShellAction(_)
                    | Function::Edit(Edit::Undo | Edit::Revert | Edit::Paste)
            )
        );
        let next = (Vec::new(), self.line.text.clone());
        if let Some((keys, before)) = self.vi.command.replace(next)
            && is_repeatable
            && before != self.line.text
        {
            self.memory.last_change = keys;
        }
    }

    fn insert_at(&mut self, motion: Motion) {
        self.line.point = self.line.target(motion, 1);
        self.keymap = Keymap::ViInsert;
    }

    fn row(&self) -> Range<usize> {
        self.line.edge(self.line.point, Direction::Backward)
            ..self.line.edge(self.line.point, Direction::Forward)
    }

    /// As many characters as the count says, from the cursor on.
    fn counted(&self) -> Range<usize> {
        self.line.point
            ..self
                .line
                .target(Motion::Character(Direction::Forward), self.times())
    }

    pub(super) fn vi_command(&mut self, command: Vi) -> Option<Request> {
        let key = self.pressed.last().copied().unwrap_or_default();
        match command {
            Vi::CommandMode if self.is_in_command_mode() => {}
            Vi::CommandMode => {
                (self.keymap, self.is_overwriting) = (Keymap::ViCommand, false);
                self.line.point = self
                    .line
                    .step(self.line.point, Direction::Backward)
                    .max(self.row().start);
            }
            Vi::Insert => self.keymap = Keymap::ViInsert,
            Vi::InsertAtStart => {
                self.insert_at(Motion::LineEdge(Direction::Backward))
            }
            Vi::Append => self.insert_at(Motion::Character(Direction::Forward)),
            Vi::AppendAtEnd => {
                self.insert_at(Motion::LineEdge(Direction::Forward))
            }
            Vi::Overstrike => {
                (self.keymap, self.is_overwriting) = (Keymap::ViInsert, true)
            }
            Vi::Substitute if key == b'S' => {
                self.operate(Vi::Change, self.row())
            }
            Vi::Substitute => self.operate(Vi::Change, self.counted()),
            Vi::ChangeCase => {
                let text = Case::Toggle.apply(&self.line.text[self.counted()]);
                self.line.replace(self.counted(), &text);
            }
            Vi::ChangeCharacter => self.awaited = Some(Awaited::ViReplacement),
            Vi::Change | Vi::Delete | Vi::Yank if key.is_ascii_uppercase() => {
                self.operate(command, self.line.point..self.row().end)
            }
            Vi::Change | Vi::Delete | Vi::Yank => {
                self.vi.operator = Some((command, self.times()))
            }
            Vi::Put => {
                let text = self.repeated(self.memory.kills.back()?);
                if !key.is_ascii_uppercase() {
                    self.line.point =
                        self.line.step(self.line.point, Direction::Forward);
                }
                self.yank_start = self.line.point;
                self.line.insert(&text);
                self.line.point =
                    self.line.step(self.line.point, Direction::Backward);
            }
            Vi::Find => match (key, self.vi.last_find.clone()) {
                (b';' | b',', None) => return self.refuse(),
                (b';' | b',', Some(last)) => {
                    let turn = if key == b',' { b'a' ^ b'A' } else { 0 };
                    self.find_in_vi(last.0 ^ turn, last.1.clone());
                    self.vi.last_find = Some(last);
                }
                _ => self.awaited = Some(Awaited::ViSought(key)),
            },
            Vi::Repeat => return self.play(&self.memory.last_change.clone()),
            Vi::SetMark => self.awaited = Some(Awaited::ViMark),
            Vi::GoToMark => self.awaited = Some(Awaited::ViMarkSought),
            Vi::Visual => {
                self.vi.anchor =
                    self.is_in_command_mode().then_some(self.line.point)
            }
            Vi::OpenRow => {
                let is_above = key.is_ascii_uppercase();
                let side = if is_above {
                    Direction::Backward
                } else {
                    Direction::Forward
                };
                self.insert_at(Motion::LineEdge(side));
                self.line.insert(b"\n");
                self.line.point -= usize::from(is_above);
            }
            Vi::AppendArgument => {
                self.insert_at(Motion::Character(Direction::Forward));
                self.line.insert(b" ");
                // vi counts words from 1.
                self.count = self.count.map(|count| count - 1);
                self.insert_word(Recall::LastArgument);
            }
            Vi::Complete => return Some(self.complete_in_vi(key)),
            Vi::Search | Vi::SearchAgain => {
                let direction = match key {
                    b'?' | b'N' => Direction::Forward,
                    _ => Direction::Backward,
                };
                let recall = if command == Vi::Search {
                    Recall::Search
                } else {
                    Recall::SearchAgain
                };
                self.latest = Some(Function::Recall(recall(direction)));
                return self.recall(recall(direction));
            }
            Vi::PutPrevious => {
                let follows_put = matches!(
                    self.previous,
                    Some(Function::Vi(Vi::Put | Vi::PutPrevious))
                );
                if !follows_put || self.memory.kills.is_empty() {
                    self.latest = None;
                    return self.refuse();
                }
                self.memory.kills.rotate_right(1);
                self.line.point =
                    self.line.step(self.line.point, Direction::Forward);
                self.yank(self.yank_start.min(self.line.point));
                self.line.point =
                    self.line.step(self.line.point, Direction::Backward);
            }
        }
        None
    }

    /// `\`, `*` and `=` work on the whole word under the cursor.
    fn complete_in_vi(&mut self, key: u8) -> Request {
        let line = &mut self.line;
        if line
            .text
            .get(line.point)
            .is_some_and(|it| !it.is_ascii_whitespace())
        {
            line.point =
                line.word_edge(line.point, WordKind::Big, Direction::Forward);
        } else {
            line.point = line.step(line.point, Direction::Forward);
        }
        let word = line.text[..line.point]
            .rsplit(u8::is_ascii_whitespace)
            .next();
        let is_pattern =
            crate::pattern::has_wildcards(word.unwrap_or_default(), false);
        let offer = match key {
            b'=' => Offer::List,
            b'*' => Offer::InsertAll,
            _ => Offer::Insert,
        };
        if offer != Offer::List {
            self.keymap = Keymap::ViInsert;
        }
        let subject = if is_pattern {
            Subject::Glob
        } else {
            Subject::Any
        };
        Request::ShellAction(ShellAction::Complete(offer, subject))
    }

    pub(super) fn replace_in_vi(&mut self, character: &[u8]) {
        let selection = self.selection();
        self.vi.anchor = None;
        if character[0].is_ascii_control() {
            return;
        }
        if let Some(range) = selection {
            let text =
                character.repeat(chars::count(&self.line.text[range.clone()]));
            self.line.replace(range.clone(), &text);
            self.line.point = range.start;
        } else if !self.line.is_at_end() {
            self.line.replace(self.counted(), &self.repeated(character));
            self.line.point -= character.len();
        }
    }
}
