//! Cutting the bytes that a terminal sends into keys.

use std::time::Duration;

use super::{Awaited, INTERRUPT, Keyboard, MenuState};
use crate::interactive::matching::first_character;
use crate::keymap::function::{Control, Edit, Function};
use crate::keymap::notation::ESCAPE;
use crate::keymap::{Binding, Keymap};

const PASTE_END: &[u8] = b"\x1b[201~";

/// The length of the first character; `None` if more of it is to come.
fn character_length(bytes: &[u8], is_complete: bool) -> Option<usize> {
    let is_cut = str::from_utf8(bytes)
        .is_err_and(|it| it.valid_up_to() == 0 && it.error_len().is_none());
    (is_complete || !is_cut)
        .then(|| first_character(bytes).map_or(1, char::len_utf8))
}

impl Keyboard {
    /// How long to wait for the rest of a sequence that has begun.
    pub fn patience(&self) -> Option<Duration> {
        // The bytes of a function key come together.
        const AFTER_ESCAPE: usize = 50;
        let limit = self.keys.limit("keyseq-timeout");
        let milliseconds = match self.memory.queue.front()? {
            &ESCAPE if self.is_in_vi_mode() || self.has_list() => {
                limit.unwrap_or(AFTER_ESCAPE).min(AFTER_ESCAPE)
            }
            _ => limit?,
        };
        Some(Duration::from_millis(milliseconds as u64))
    }

    /// The text that such a sequence has begun with, which is shown meanwhile.
    pub fn undecided_text(&self) -> Vec<u8> {
        let is_shown = |key: &u8| !key.is_ascii_control() && !self.is_pasting();
        self.memory
            .queue
            .iter()
            .copied()
            .take_while(is_shown)
            .collect()
    }

    /// Esc by itself closes a list.
    fn has_list(&self) -> bool {
        self.search.is_some()
            || matches!(self.menu, MenuState::Open | MenuState::Selecting)
    }

    fn is_pasting(&self) -> bool {
        matches!(self.awaited, Some(Awaited::Paste))
    }

    /// Moves one key or sequence to `pressed`, and gives what it is bound to.
    pub(super) fn take_sequence(
        &mut self,
        is_complete: bool,
    ) -> Option<Option<Binding>> {
        let (is_pasting, has_list) = (self.is_pasting(), self.has_list());
        let queue = &*self.memory.queue.make_contiguous();
        let first = *queue.first()?;
        let (length, binding) = if is_pasting
            && is_complete
            && queue.ends_with(&[INTERRUPT])
        {
            // The way out of a paste whose end never comes.
            self.awaited = None;
            self.memory.queue = [INTERRUPT].into();
            (1, None)
        } else if is_pasting {
            let end = queue
                .ends_with(PASTE_END)
                .then(|| memchr::memmem::find(queue, PASTE_END))??;
            self.pressed = self
                .memory
                .queue
                .drain(..end + PASTE_END.len())
                .take(end)
                .collect();
            return Some(None);
        } else if self.awaited.is_some() {
            (character_length(queue, is_complete)?, None)
        } else {
            let (keys, keymap) = (&self.keys, self.keymap);
            let known = (1..=queue.len())
                .take_while(|&it| keys.is_prefix(keymap, &queue[..it]))
                .count();
            let reach = queue.len().min(known + 1);
            let bound = (1..=reach)
                .rev()
                .find_map(|it| Some((it, keys.map(keymap).get(&queue[..it])?)));
            let is_text =
                !first.is_ascii_control() && keymap != Keymap::ViCommand;
            match (bound, queue) {
                (None, [ESCAPE]) if is_complete && has_list => {
                    let abort =
                        Binding::Function(Function::Control(Control::Abort));
                    (1, self.search.is_none().then_some(abort))
                }
                _ if known == queue.len()
                    && !(is_complete && (bound.is_some() || is_text)) =>
                {
                    return None;
                }
                // An unknown function key is dropped whole.
                (None | Some((1, _)), [ESCAPE, b'[', rest @ ..]) => (
                    3 + rest
                        .iter()
                        .position(|it| !(b' '..b'@').contains(it))?,
                    None,
                ),
                (Some((length, binding)), _) => (length, Some(binding.clone())),
                _ if is_text => {
                    let insert =
                        Binding::Function(Function::Edit(Edit::SelfInsert));
                    (character_length(queue, is_complete)?, Some(insert))
                }
                _ => (
                    known + character_length(&queue[known..], is_complete)?,
                    None,
                ),
            }
        };
        self.pressed = self.memory.queue.drain(..length).collect();
        Some(binding)
    }
}
