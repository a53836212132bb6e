//! `name` or `name[subscript]` as the operand of a builtin. The subscript is
//! expanded a second time there, unless `array_expand_once` is on.

use super::{Expander, Location, Mode};
use crate::env::vars::{Key, split_reference};
use crate::env::{Opt, Result};
use crate::syntax::Name;
use crate::syntax::arith::subscript_length;
use crate::syntax::ast::CommandKind;
use crate::text::{join, name_length, number};

/// A name and its subscript.
type Reference<'t> = (&'t [u8], Option<&'t [u8]>);

impl Expander<'_> {
    /// Splits a reference whose subscript has yet to be expanded, or else one
    /// whose key may hold any quotes and brackets.
    pub fn split_reference<'t>(
        &self,
        text: &'t [u8],
        expands: bool,
    ) -> Option<Reference<'t>> {
        let (name, brackets) = text.split_at(name_length(text));
        match brackets {
            [] => split_reference(text),
            [b'[', key @ .., b']']
                if !expands && !key.is_empty() && self.leads_to_assoc(name) =>
            {
                Some((name, Some(key)))
            }
            _ if expands && subscript_length(brackets).is_none() => None,
            _ => split_reference(text),
        }
    }

    pub(super) fn leads_to_assoc(&self, name: &[u8]) -> bool {
        Name::existing(name)
            .and_then(|name| self.env.vars.resolve(&name).whole())
            .is_some_and(|name| self.is_assoc(&name))
    }

    /// Whether the running command has a word that starts as the operand does,
    /// with an unquoted `name[`. Only there does bash know where the subscript ends.
    pub fn is_written_as_element(&self, operand: &[u8]) -> bool {
        let Some(CommandKind::Simple(command)) =
            self.env.running.command.as_ref().map(|it| &it.kind)
        else {
            return false;
        };
        let Some(opening @ [.., b'[']) = operand.get(..=name_length(operand))
        else {
            return false;
        };
        let mut beginnings =
            command.words.iter().filter_map(|word| word.parts.first());
        beginnings.any(|part| {
            part.literal().is_some_and(|text| text.starts_with(opening))
        })
    }

    #[inline]
    pub fn split_operand<'t>(&self, text: &'t [u8]) -> Option<Reference<'t>> {
        match self
            .split_reference(text, !self.env.is_on(Opt::ArrayExpandOnce))?
        {
            (_, Some(key))
                if key.contains(&b']') && !self.is_written_as_element(text) =>
            {
                split_reference(text)
            }
            reference => Some(reference),
        }
    }

    /// What an operand means; `None` if it is no reference, or leads nowhere.
    pub fn locate_text(&mut self, text: &[u8]) -> Result<Option<Location>> {
        let expands = !self.env.is_on(Opt::ArrayExpandOnce);
        match self.split_reference(text, expands) {
            None => Ok(None),
            Some((name, None)) => self.locate(&Name::new(name)),
            Some((name, Some(subscript))) => {
                self.locate_subscript_text(&Name::new(name), subscript, expands)
            }
        }
    }

    /// Assigns as `read` and `printf -v` do, and says whether the value was taken.
    pub fn assign_reference(
        &mut self,
        operand: &[u8],
        text: &[u8],
    ) -> Result<bool> {
        let (name, subscript) = match self.split_operand(operand) {
            Some((name, None)) => {
                return self.assign_text(&Name::new(name), text);
            }
            Some((name, Some(subscript))) => (Name::new(name), subscript),
            None => {
                self.refuse_name(operand);
                return Ok(false);
            }
        };
        let expands = !self.env.is_on(Opt::ArrayExpandOnce);
        match self.operand_target(&name, subscript, expands)? {
            Some(location) => {
                self.assign_at(&location, None, text.into(), Mode::Replace)
            }
            None => Ok(false),
        }
    }

    /// The element that is to be assigned; `None` after a message.
    pub fn operand_target(
        &mut self,
        name: &Name,
        subscript: &[u8],
        expands: bool,
    ) -> Result<Option<Location>> {
        let Some(array) = self.array_for_element(name) else {
            return Ok(None);
        };
        if self.is_all_or_nothing(&array, subscript) {
            self.refuse_subscript(name, subscript);
            return Ok(None);
        }
        let location =
            self.locate_subscript_text(&array, subscript, expands)?;
        let location = location.map(|location| self.as_target(location));
        if location.as_ref().is_some_and(Location::has_bad_key) {
            self.refuse_subscript(name, subscript);
            return Ok(None);
        }
        Ok(location)
    }

    /// Whether a subscript, as written, cannot name one element.
    #[inline]
    pub(super) fn is_all_or_nothing(
        &self,
        array: &Name,
        subscript: &[u8],
    ) -> bool {
        subscript.is_empty()
            || matches!(subscript, b"@" | b"*") && !self.is_assoc(array)
    }

    /// `test -v`
    pub fn is_set(&mut self, text: &[u8], expands: bool) -> Result<bool> {
        if let Some(number) = number::parse_digits::<usize>(text) {
            return Ok(number <= self.env.params.arguments.len());
        }
        let Some((name, subscript)) = self.split_reference(text, expands)
        else {
            return Ok(false);
        };
        let name = Name::new(name);
        let location = match subscript {
            Some(b"@" | b"*")
                if let Some(array) = self.resolve(&name).whole()
                    && (!self.is_assoc(&array)
                        || self
                            .env
                            .options
                            .is_compatible_with(Opt::Compat51)) =>
            {
                return Ok(self
                    .env
                    .vars
                    .get(&array)
                    .is_some_and(|variable| variable.value.count() > 0));
            }
            Some(subscript) => {
                self.locate_subscript_text(&name, subscript, expands)?
            }
            // bash takes a reference to an element for a name, which is not set.
            None => self.resolve(&name).whole().map(Location::from),
        };
        let Some(location) = location else {
            return Ok(false);
        };
        if matches!(location.key, Some(Key::Index(..0))) {
            self.report_survivable(&join!(
                location.name,
                ": bad array subscript"
            ))?;
        }
        Ok(location.read(self.env).is_some())
    }
}
