//! `${name:offset:length}`

use super::{Holder, Output};
use crate::env::Result;
use crate::env::vars::{Text, Value};
use crate::expand::Expander;
use crate::syntax::ast::{Arithmetic, Joining};
use crate::syntax::print;
use crate::text::{chars, join};

/// `None` if the slice would end before it starts.
fn substring(text: &[u8], offset: i64, length: Option<i64>) -> Option<&[u8]> {
    let from_end = |text: &[u8], distance: i64| {
        usize::try_from(chars::count(text) as i64 + distance).ok()
    };
    let Some(start) = usize::try_from(offset)
        .ok()
        .or_else(|| from_end(text, offset))
    else {
        return Some(&[]);
    };
    let rest = &text[chars::offset(text, start)..];
    let count = match length {
        None => return Some(rest),
        Some(length) if length >= 0 => length as usize,
        Some(_) if rest.is_empty() && start > chars::count(text) => 0,
        Some(length) => from_end(rest, length)?,
    };
    Some(&rest[..chars::offset(rest, count)])
}

impl Expander<'_> {
    pub(super) fn slice(
        &mut self,
        holder: &Holder,
        offset: &Arithmetic,
        length: Option<&Arithmetic>,
        out: &mut Output,
    ) -> Result<()> {
        if holder.count(self.env) == 0
            && !matches!(holder, Holder::Arguments(_))
        {
            out.holder(self.env, holder);
            return Ok(());
        }
        let start = self.arithmetic(offset)?;
        let count = length.map(|length| self.arithmetic(length)).transpose()?;
        let value = holder
            .name()
            .and_then(|name| self.env.vars.get(name))
            .map(|variable| &variable.value);
        let is_valid = match holder
            .joining()
            .filter(|_| value.is_none_or(Value::is_array))
        {
            Some(joining) => self.slice_list(value, start, count, joining, out),
            None => {
                let text = holder.text(self.env).or_else(|| {
                    Some(value?.first()?.text())
                        .filter(|_| holder.joining().is_some())
                });
                substring(text.as_deref().unwrap_or_default(), start, count)
                    .map(|part| out.text(part))
                    .is_some()
            }
        };
        match length.filter(|_| !is_valid) {
            Some(length) => Err(self.env.abandon(&join!(
                print::parts(&length.parts),
                ": substring expression < 0"
            ))),
            None => Ok(()),
        }
    }

    /// Slices an array, or without one the arguments. Says whether the length
    /// was valid.
    fn slice_list(
        &self,
        array: Option<&Value>,
        offset: i64,
        count: Option<i64>,
        joining: Joining,
        out: &mut Output,
    ) -> bool {
        let env = &*self.env;
        let end = match array {
            Some(Value::Indexed(array)) => array.end(),
            Some(other) => other.end() + 1,
            None => env.arguments.len() as i64 + 1,
        };
        let start = Some(if offset < 0 { offset + end } else { offset })
            .filter(|start| (0..=end).contains(start));
        if start.is_some() && count.is_some_and(|count| count < 0) {
            return false;
        }
        let start = start.unwrap_or(end);
        let items: Box<dyn Iterator<Item = Text>> = match array {
            Some(Value::Indexed(array)) => {
                Box::new(array.starting_at(start).map(|entry| entry.1.text()))
            }
            // bash counts these from 1, like the arguments.
            Some(other) => Box::new(
                other
                    .values()
                    .skip((start - 1).max(0) as usize)
                    .map(|value| value.text()),
            ),
            None => {
                let all = [&*env.script_name]
                    .into_iter()
                    .chain(env.arguments.iter().map(Vec::as_slice));
                Box::new(all.skip(start as usize).map(Text::Borrowed))
            }
        };
        out.list(
            env,
            items.take(count.map_or(usize::MAX, |count| count as usize)),
            joining,
        );
        true
    }
}
