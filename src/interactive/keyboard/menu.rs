//! What the keys mean while completions are on show.

use super::{Keyboard, Request};
use crate::keymap::function::{
    Control, Direction, Edit, Function, Motion, Offer, Recall, ShellAction,
};

#[derive(Clone, Copy, Default, PartialEq)]
pub enum MenuState {
    #[default]
    Closed,
    /// What has been typed matches nothing, but Backspace may mend that.
    Empty,
    Open,
    /// A candidate is in the line.
    Selecting,
}

#[derive(Clone, Copy, PartialEq)]
pub enum MenuKey {
    Step(Direction),
    Row(Direction),
    Column(Direction),
    Page(Direction),
    /// The word has been changed.
    Filter,
    /// The word goes back to what was typed.
    Dismiss,
}

impl Keyboard {
    /// What a function does in the menu, if it does anything. Any other closes
    /// the menu and does what it always does.
    pub(super) fn in_menu(
        &mut self,
        function: Function,
    ) -> Option<Option<Request>> {
        use MenuState::{Closed, Empty, Open, Selecting};
        let is_page_key = matches!(&self.pressed[..], b"\x1b[5~" | b"\x1b[6~");
        let key = match (std::mem::take(&mut self.menu), function) {
            (Closed, _) => return None,
            (
                Open | Empty,
                Function::Edit(
                    edit @ (Edit::SelfInsert
                    | Edit::Delete(Direction::Backward)),
                ),
            ) => {
                self.edit(edit);
                MenuKey::Filter
            }
            (Empty, _) => return None,
            (_, Function::Control(Control::Abort)) => MenuKey::Dismiss,
            (_, Function::ShellAction(ShellAction::Complete(offer, _))) => {
                match offer {
                    Offer::Insert => MenuKey::Step(Direction::Forward),
                    Offer::Cycle(direction) => MenuKey::Step(direction),
                    _ => return None,
                }
            }
            (
                _,
                Function::Recall(
                    Recall::Step(direction)
                    | Recall::RowOrPrefix(direction)
                    | Recall::ByPrefix(direction)
                    | Recall::BySubstring(direction),
                ),
            ) => {
                if is_page_key {
                    MenuKey::Page(direction)
                } else {
                    MenuKey::Row(direction)
                }
            }
            (Selecting, Function::Move(Motion::Character(direction))) => {
                MenuKey::Column(direction)
            }
            (Selecting, Function::Control(Control::Accept)) => {
                // The next Tab starts on a new word.
                self.latest = None;
                return Some(None);
            }
            _ => return None,
        };
        Some(Some(Request::Menu(key)))
    }
}
