//! vi's visual mode: motions stretch a selection, and an operator takes it.

use std::ops::Range;

use crate::interactive::keyboard::{Awaited, Keyboard};
use crate::keymap::function::{Direction, Edit, Function, Motion, Recall, Vi};
use crate::text::chars::Case;

impl Keyboard {
    /// From where visual mode began to the cursor, both ends included.
    pub fn selection(&self) -> Option<Range<usize>> {
        let range =
            self.line.span_to(self.vi.anchor?.min(self.line.text.len()));
        Some(range.start..self.line.step(range.end, Direction::Forward))
    }

    /// Says whether visual mode has used the function. One that is no motion
    /// ends the mode.
    pub fn selects_with(&mut self, function: Function) -> bool {
        let (Some(anchor), Some(range)) = (self.vi.anchor, self.selection())
        else {
            return false;
        };
        match function {
            Function::Move(_) | Function::Vi(Vi::Find | Vi::GoToMark) => {
                return false;
            }
            Function::Recall(
                Recall::RowOrStep(direction) | Recall::RowOrPrefix(direction),
            ) => {
                self.line.point =
                    self.line.next_row(direction).unwrap_or(self.line.point)
            }
            Function::Vi(side @ (Vi::Insert | Vi::Append)) => {
                self.awaited = Some(Awaited::ViObject {
                    is_around: side == Vi::Append,
                })
            }
            Function::Vi(Vi::OpenRow) => {
                self.vi.anchor = Some(self.line.point);
                self.line.point = anchor.min(self.line.text.len());
            }
            Function::Vi(Vi::ChangeCharacter) => {
                self.awaited = Some(Awaited::ViReplacement)
            }
            _ => {
                self.vi.anchor = None;
                return self.change_selection(function, range);
            }
        }
        true
    }

    fn change_selection(
        &mut self,
        function: Function,
        range: Range<usize>,
    ) -> bool {
        let selected = &self.line.text[range.clone()];
        let text = match function {
            Function::Vi(Vi::CommandMode | Vi::Visual) => return true,
            Function::Vi(Vi::ChangeCase) => Case::Toggle.apply(selected),
            // The keys `u` and `U`.
            Function::Edit(Edit::Undo) => Case::Lower.apply(selected),
            Function::Edit(Edit::Revert) => Case::Upper.apply(selected),
            Function::Vi(Vi::Put) => self
                .memory
                .kills
                .back()
                .cloned()
                .unwrap_or(selected.to_vec()),
            _ => {
                let operator = match function {
                    Function::Vi(
                        operator @ (Vi::Change | Vi::Delete | Vi::Yank),
                    ) => operator,
                    Function::Vi(Vi::Substitute) => Vi::Change,
                    Function::Kill(Motion::Character(_))
                    | Function::Edit(Edit::Delete(_)) => Vi::Delete,
                    _ => return false,
                };
                self.operate(operator, range);
                return true;
            }
        };
        // Here `u` is a change like any other, which can itself be undone.
        self.latest = Some(Function::Vi(Vi::Visual));
        self.line.replace(range.clone(), &text);
        self.line.point = range.start;
        true
    }
}
