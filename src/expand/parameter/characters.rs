//! A parameter's value by characters, so that a loop over them is linear.

use super::ParameterValue;
use crate::env::Env;
use crate::env::vars::{Scalar, Value};
use crate::expand::Location;
use crate::text::char_index::{Characters, LONGEST_UNINDEXED};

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
                return env.with_argument_index(*number, |index| {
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
