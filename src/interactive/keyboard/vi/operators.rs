//! `c`, `d` and `y`, and the motions that take a further key.

use std::ops::Range;

use crate::interactive::keyboard::{Awaited, Keyboard, Request};
use crate::keymap::Keymap;
use crate::keymap::function::{Direction, Function, Motion, Vi};

impl Keyboard {
    pub fn go_to_mark(&mut self, letter: &[u8]) -> Option<Request> {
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
    pub fn take_object(&mut self, key: u8, is_around: bool) -> Option<Request> {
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
    pub fn finish_operator(&mut self, function: Function) -> Option<Request> {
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

    pub fn find_in_vi(&mut self, command: u8, character: Vec<u8>) {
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
}
