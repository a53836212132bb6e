//! vi's command mode. As in readline, some functions look at the key that
//! called them: `C` is `c$`.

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

    pub(super) fn go_to_mark(&mut self, letter: &[u8]) -> Option<Request> {
        let Some(mark) = self
            .vi
            .marks
            .get(letter)
            .filter(|&&it| it <= self.line.text.len())
        else {
            return self.refuse();
        };
        match (*mark, self.vi.operator.take()) {
            (mark, Some((operator, _))) => {
                self.operate(operator, self.line.span_to(mark))
            }
            (mark, None) => self.line.point = mark,
        }
        None
    }

    /// Gives a text object to the operator that waits, or selects it.
    pub(super) fn take_object(
        &mut self,
        key: u8,
        is_around: bool,
    ) -> Option<Request> {
        let Some(range) = self.line.object(key, is_around) else {
            return self.refuse();
        };
        if let Some((operator, _)) = self.vi.operator.take() {
            self.operate(operator, range);
        } else if !range.is_empty() {
            self.vi.anchor = Some(range.start);
            self.line.point = self.line.step(range.end, Direction::Backward);
        }
        None
    }

    pub(super) fn operate(&mut self, operator: Vi, range: Range<usize>) {
        self.line.point = range.start;
        if operator == Vi::Yank {
            self.keep(range)
        } else {
            self.kill(range)
        }
        if operator == Vi::Change {
            self.keymap = Keymap::ViInsert;
        }
    }

    /// Takes the function that follows `c`, `d` or `y`.
    pub(super) fn finish_operator(
        &mut self,
        function: Function,
    ) -> Option<Request> {
        let (operator, count) = self.vi.operator?;
        self.count = Some((count * self.times()) as i64);
        let is_on_word = self
            .line
            .text
            .get(self.line.point)
            .is_some_and(|it| !it.is_ascii_whitespace());
        let range = match function {
            Function::Vi(motion @ (Vi::Find | Vi::GoToMark)) => {
                return self.vi_command(motion);
            }
            Function::Vi(side @ (Vi::Insert | Vi::Append)) => {
                self.awaited = Some(Awaited::ViObject {
                    is_around: side == Vi::Append,
                });
                return None;
            }
            Function::Vi(again) if again == operator => self.row(),
            // `cw` leaves the blank after the word.
            Function::Move(Motion::NextWordStart(kind))
                if operator == Vi::Change && is_on_word =>
            {
                self.line.span_to(
                    self.target(Motion::Word(kind, Direction::Forward)),
                )
            }
            Function::Move(
                motion @ (Motion::WordEnd(_) | Motion::MatchingBracket),
            ) => {
                let range = self.line.span_to(self.target(motion));
                range.start..self.line.step(range.end, Direction::Forward)
            }
            Function::Move(motion) => self.line.span_to(self.target(motion)),
            _ => return self.refuse(),
        };
        self.vi.drop_operator();
        self.operate(operator, range);
        None
    }

    pub(super) fn find_in_vi(&mut self, command: u8, character: Vec<u8>) {
        let direction = if command.is_ascii_uppercase() {
            Direction::Backward
        } else {
            Direction::Forward
        };
        let found = self.line.find(&character, direction, self.times());
        self.vi.last_find = Some((command, character));
        let Some(mut point) = found else {
            self.refuse();
            return;
        };
        if command.eq_ignore_ascii_case(&b't') {
            point = self.line.step(point, direction.opposite());
        }
        match (self.vi.operator.take(), direction) {
            (None, _) => self.line.point = point,
            (Some((operator, _)), Direction::Backward) => {
                self.operate(operator, self.line.span_to(point))
            }
            (Some((operator, _)), Direction::Forward) => self.operate(
                operator,
                self.line.span_to(self.line.step(point, direction)),
            ),
        }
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
