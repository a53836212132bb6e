//! Where the characters are in the long positional parameters used last.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use super::{Env, Fields};
use crate::text::char_index::CharIndex;

const MOST_KEPT: usize = 8;

/// Arguments change only by `Rc::make_mut`, which cuts weak pointers off.
type Entry = (Weak<Fields>, usize, CharIndex);

/// The most recently used comes last.
#[derive(Default)]
pub(super) struct ArgumentIndexes(RefCell<Vec<Entry>>);

impl Env {
    /// Gives `work` the index of the positional parameter with this number.
    #[cold]
    pub fn with_argument_index<T>(
        &self,
        number: usize,
        work: impl FnOnce(&CharIndex) -> T,
    ) -> T {
        let arguments = Rc::downgrade(&self.params.arguments);
        let mut known = self.argument_indexes.0.borrow_mut();
        let is_wanted =
            |entry: &Entry| entry.0.ptr_eq(&arguments) && entry.1 == number;
        match known.iter().position(is_wanted) {
            Some(at) => known[at..].rotate_left(1),
            None => {
                known.retain(|entry| entry.0.strong_count() > 0);
                let excess = known.len().saturating_sub(MOST_KEPT);
                known.drain(..excess);
                known.push((arguments, number, CharIndex::default()));
            }
        }
        work(&known[known.len() - 1].2)
    }
}
