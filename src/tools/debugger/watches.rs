//! Noticing that a watched variable has changed.

use std::collections::BTreeMap;

use super::session::{Point, Target};
use crate::env::Env;
use crate::env::vars::Value;
use crate::syntax::Name;
use crate::text::{join, quote};

/// A variable's value as it could be assigned; `None` if it is unset.
pub fn value_of(env: &mut Env, name: &str) -> Option<Vec<u8>> {
    let name = Name::existing(name)?;
    let name = env.vars.resolve(&name).whole().unwrap_or(name);
    match &env.variable(&name)?.value {
        Value::Unset => None,
        Value::Scalar(value) => Some(quote::if_needed(&value.text())),
        array => {
            let entries = array.entries().map(|(key, value)| {
                join!(
                    "[",
                    quote::if_needed(&key),
                    "]=",
                    quote::if_needed(&value.text())
                )
            });
            Some(join!("(", entries.collect::<Vec<_>>().join(&b' '), ")"))
        }
    }
}

/// The value that this process last saw, for each watchpoint's number.
#[derive(Default)]
pub struct Watches(BTreeMap<u32, Vec<u8>>);

impl Watches {
    /// Each watchpoint whose variable has changed, with a text that says how.
    pub fn changes<'a>(
        &mut self,
        env: &mut Env,
        points: &'a [Point],
    ) -> Vec<(&'a Point, Vec<u8>)> {
        let mut changes = Vec::new();
        for point in points {
            let Target::Variable(name) = &point.target else {
                continue;
            };
            let new = value_of(env, name).unwrap_or_else(|| join!("(unset)"));
            if let Some(old) = self
                .0
                .insert(point.number, new.clone())
                .filter(|old| *old != new)
            {
                changes.push((
                    point,
                    join!("  old: ", old, "\n  new: ", new, "\n"),
                ));
            }
        }
        changes
    }
}
