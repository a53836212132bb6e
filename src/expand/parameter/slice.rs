//! `${name:offset:length}`

use super::{Output, ParameterValue};
use crate::env::vars::{Text, Value};
use crate::env::{Env, Flow, Result};
use crate::expand::Expander;
use crate::syntax::ast::{Arithmetic, Joining};
use crate::syntax::print;
use crate::text::char_index::Characters;
use crate::text::{chars, join};

/// The byte at which an offset stands, if that is within the text.
fn text_start(characters: Characters, offset: i64) -> Option<usize> {
    let origin = if offset < 0 { characters.count() } else { 0 };
    characters.offset(usize::try_from(origin as i64 + offset).ok()?)
}

/// `None` if the slice would end before it starts.
fn substring(
    characters: Characters<'_>,
    start: usize,
    length: Option<i64>,
) -> Option<&[u8]> {
    // Working out the length may have changed the text.
    let rest = characters.text.get(start..).unwrap_or_default();
    match length {
        None => Some(rest),
        Some(length @ 0..) => {
            Some(&rest[..chars::offset(rest, length as usize)])
        }
        Some(length) => {
            characters.text.get(start..text_start(characters, length)?)
        }
    }
}

/// The index that an offset means in an array, or without one in the
/// arguments. Only the arguments have a place after their last.
fn list_start(env: &Env, array: Option<&Value>, offset: i64) -> Option<i64> {
    let end = match array {
        Some(Value::Indexed(array)) => array.end(),
        Some(other) => other.end() + 1,
        None => env.params.arguments.len() as i64 + 1,
    };
    Some(if offset < 0 { offset + end } else { offset }).filter(|&start| {
        (0..end).contains(&start) || start == end && array.is_none()
    })
}

fn items_from<'a>(
    env: &'a Env,
    array: Option<&'a Value>,
    start: i64,
) -> Box<dyn Iterator<Item = Text<'a>> + 'a> {
    // bash counts the values of an associative array from 1, like arguments.
    let skipped = (start - 1).max(0) as usize;
    match array {
        Some(Value::Indexed(array)) => {
            Box::new(array.starting_at(start).map(|entry| entry.1.text()))
        }
        Some(other) => {
            Box::new(other.values().skip(skipped).map(|value| value.text()))
        }
        None => {
            let name = (start == 0).then_some(&*env.params.script_name);
            let arguments =
                env.params.arguments.get(skipped..).unwrap_or_default();
            let all =
                name.into_iter().chain(arguments.iter().map(Vec::as_slice));
            Box::new(all.map(Text::Borrowed))
        }
    }
}

impl Expander<'_> {
    /// The length is evaluated only if the offset is within the value.
    pub(super) fn slice(
        &mut self,
        held: &ParameterValue,
        offset: &Arithmetic,
        length: Option<&Arithmetic>,
        out: &mut Output,
    ) -> Result<()> {
        if held.count(self.env) == 0
            && !matches!(held, ParameterValue::Arguments(_))
        {
            out.held(self.env, held);
            return Ok(());
        }
        let offset = self.arithmetic(offset)?;
        if let Some(joining) = held.joining()
            && held.value(self.env).is_none_or(Value::is_array)
        {
            return self.slice_list(held, offset, length, joining, out);
        }
        let Some(start) = held.with_characters(self.env, |characters| {
            text_start(characters, offset)
        }) else {
            out.text(b"");
            return Ok(());
        };
        let count = length.map(|length| self.arithmetic(length)).transpose()?;
        held.with_characters(self.env, |characters| {
            substring(characters, start, count).map(|part| out.text(part))
        })
        .ok_or_else(|| self.bad_length(length))
    }

    fn slice_list(
        &mut self,
        held: &ParameterValue,
        offset: i64,
        length: Option<&Arithmetic>,
        joining: Joining,
        out: &mut Output,
    ) -> Result<()> {
        let start = list_start(self.env, held.value(self.env), offset);
        let count = match start.and(length) {
            Some(length) => usize::try_from(self.arithmetic(length)?)
                .map_err(|_| self.bad_length(Some(length)))?,
            None => usize::MAX,
        };
        let array = held.value(self.env);
        // Of an associative array bash gives one value even for a length of 0.
        let count = count.max(array.is_some_and(Value::is_assoc).into());
        let items = start
            .into_iter()
            .flat_map(|start| items_from(self.env, array, start));
        out.list(self.env, items.take(count), joining);
        Ok(())
    }

    /// Neither `set -e` nor POSIX mode makes this error end the script.
    #[cold]
    fn bad_length(&self, length: Option<&Arithmetic>) -> Flow {
        let text = length.map(|length| print::parts(&length.parts));
        self.report(&join!(
            text.unwrap_or_default(),
            ": substring expression < 0"
        ));
        Flow::DiscardCommand(1)
    }
}
