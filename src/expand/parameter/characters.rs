//! A parameter's value by characters, so that a loop over them is linear.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use super::ParameterValue;
use crate::env::vars::{Scalar, Value};
use crate::env::{Env, Fields};
use crate::expand::Location;
use crate::text::char_index::{CharIndex, Characters, LONGEST_UNINDEXED};

/// Arguments change only by `Rc::make_mut`, which cuts weak pointers off.
type IndexedArgument = (Weak<Fields>, usize, CharIndex);

const MOST_INDEXED_ARGUMENTS: usize = 8;

thread_local! {
    /// The most recently used comes last.
    static ARGUMENTS: RefCell<Vec<IndexedArgument>> = const { RefCell::new(Vec::new()) };
}

#[cold]
fn with_argument_index<T>(
    env: &Env,
    number: usize,
    work: impl FnOnce(&CharIndex) -> T,
) -> T {
    let arguments = Rc::downgrade(&env.params.arguments);
    ARGUMENTS.with_borrow_mut(|known| {
        match known
            .iter()
            .position(|entry| entry.0.ptr_eq(&arguments) && entry.1 == number)
        {
            Some(at) => known[at..].rotate_left(1),
            None => {
                known.retain(|entry| entry.0.strong_count() > 0);
                known.drain(
                    ..known.len().saturating_sub(MOST_INDEXED_ARGUMENTS),
                );
                known.push((arguments, number, CharIndex::default()));
            }
        }
        work(&known[known.len() - 1].2)
    })
}

impl ParameterValue {
    /// Of a list, this gives its first item; of nothing, an empty text.
    #[inline]
    pub(super) fn with_characters<T>(
        &self,
        env: &Env,
        work: impl FnOnce(Characters) -> T,
    ) -> T {
        let text = match self {
            Self::Array(..) => {
                self.value(env).and_then(Value::first).map(Scalar::text)
            }
            _ => self.text(env),
        };
        let text = text.as_deref().unwrap_or_default();
        let index = match self {
            _ if text.len() <= LONGEST_UNINDEXED => None,
            Self::Variable(Location { name, key }) => {
                env.vars.characters(name, key.as_ref())
            }
            Self::Argument(number @ 1..) => {
                return with_argument_index(env, *number, |index| {
                    work(Characters {
                        text,
                        index: Some(index),
                    })
                });
            }
            _ => None,
        };
        work(Characters { text, index })
    }
}
