//! The functions that steer editing itself: counts, modes and recording.

use super::line::Line;
use super::{Argument, Awaited, Keyboard, Request};
use crate::keymap::Keymap;
use crate::keymap::function::{
    Control, Direction, Edit, Function, Offer, ShellAction, Subject,
};
use crate::text::join;

const LARGEST_COUNT: i64 = 10_000;

impl Keyboard {
    pub(super) fn control(&mut self, control: Control) -> Option<Request> {
        const NO_ARGUMENT: Argument = Argument {
            digits: None,
            factor: 1,
        };
        match control {
            Control::Accept => return Some(Request::Accept),
            Control::Comment => {
                let sign = self.keys.setting("comment-begin");
                let rows =
                    self.line.text.split_inclusive(|&byte| byte == b'\n');
                self.line = Line::new(
                    &rows.flat_map(|row| join!(sign, row)).collect::<Vec<_>>(),
                );
                return Some(Request::Accept);
            }
            Control::Abort => return self.refuse(),
            Control::Digit => {
                let argument = self.argument.get_or_insert(NO_ARGUMENT);
                argument.factor = argument.factor.signum();
                match self.pressed.last() {
                    Some(digit @ b'0'..=b'9') => {
                        let value = argument.digits.unwrap_or(0) * 10
                            + i64::from(digit - b'0');
                        argument.digits = Some(value.min(LARGEST_COUNT));
                    }
                    _ => argument.factor = -1,
                }
            }
            Control::TimesFour => {
                let argument = self.argument.get_or_insert(NO_ARGUMENT);
                if argument.digits.is_none() {
                    argument.factor = (argument.factor * 4)
                        .clamp(-LARGEST_COUNT, LARGEST_COUNT);
                }
            }
            Control::EmacsMode => self.keymap = Keymap::Emacs,
            Control::ViMode => self.keymap = Keymap::ViInsert,
            Control::StartRecording => self.memory.recording = Some(Vec::new()),
            Control::StopRecording => {
                let keys = self.memory.recording.take().unwrap_or_default();
                self.memory.recorded = keys
                    .strip_suffix(&self.pressed[..])
                    .unwrap_or(&keys)
                    .to_vec();
            }
            Control::DeleteOrList if self.line.is_at_end() => {
                let list = ShellAction::Complete(Offer::List, Subject::Any);
                return Some(Request::ShellAction(list));
            }
            Control::DeleteOrList => {
                self.edit(Edit::Delete(Direction::Forward))
            }
            Control::LowercaseKey => match self.pressed.clone().split_last() {
                Some((last, start)) if last.is_ascii_uppercase() => {
                    return self.play(&join!(start, last.to_ascii_lowercase()));
                }
                _ => return self.refuse(),
            },
            Control::NamedFunction => {
                self.awaited = Some(Awaited::FunctionName(Vec::new()))
            }
            Control::SkipSequence => self.awaited = Some(Awaited::SequenceEnd),
            Control::Replay => {
                return self.play(&self.repeated(&self.memory.recorded));
            }
        }
        None
    }

    /// Takes a key of the name that `execute-named-command` asks for.
    pub(super) fn name_function(
        &mut self,
        mut name: Vec<u8>,
    ) -> Option<Request> {
        match self.pressed[..] {
            [b'\r' | b'\n'] => {
                let Some(function) = Function::named(&name) else {
                    return self.refuse();
                };
                self.latest = Some(function);
                return self.perform(function);
            }
            [0x7f | 8] => drop(name.pop()),
            [key] if key.is_ascii_graphic() => name.push(key),
            _ => return self.refuse(),
        }
        self.awaited = Some(Awaited::FunctionName(name));
        None
    }
}
