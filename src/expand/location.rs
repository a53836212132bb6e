//! From a name and a subscript to the place that they mean.

use super::Expander;
use crate::env::vars::{Key, Resolved, Scalar, Variable, split_reference};
use crate::env::{Env, Flow, Opt, Result};
use crate::syntax::ast::PartKind;
use crate::syntax::ast::{Arithmetic, Part};
use crate::syntax::{Name, print};
use crate::sys::stack;
use crate::text::join;

/// A variable or an element, with namerefs followed.
#[derive(Clone, Debug)]
pub struct Location {
    pub name: Name,
    pub key: Option<Key>,
}

impl From<Name> for Location {
    fn from(name: Name) -> Self {
        Self { name, key: None }
    }
}

impl Location {
    /// An index before the start of the array, or an empty key.
    pub fn has_bad_key(&self) -> bool {
        match &self.key {
            Some(Key::Index(index)) => *index < 0,
            Some(Key::Text(key)) => key.is_empty(),
            None => false,
        }
    }

    #[inline]
    pub fn read<'a>(&self, env: &'a Env) -> Option<&'a Scalar> {
        let value = &env.vars.get(&self.name)?.value;
        self.key
            .as_ref()
            .map_or_else(|| value.first(), |key| value.get(key))
    }

    /// `name` or `name[key]`, for a message.
    pub fn text(&self) -> Vec<u8> {
        match &self.key {
            None => self.name.to_vec(),
            Some(Key::Index(index)) => join!(self.name, "[", index, "]"),
            Some(Key::Text(key)) => join!(self.name, "[", key, "]"),
        }
    }
}

impl Expander<'_> {
    /// Follows namerefs, and brings a computed variable up to date. A chain
    /// that leads nowhere gets a warning.
    #[inline]
    pub fn resolve(&mut self, name: &Name) -> Resolved {
        if self.env.vars.is_nameref(name) {
            return self.resolve_nameref(name);
        }
        self.env.variable(name);
        Resolved::Whole(name.clone())
    }

    fn resolve_nameref(&mut self, name: &Name) -> Resolved {
        let resolved = self.env.vars.resolve(name);
        match &resolved {
            Resolved::Whole(target) | Resolved::Element(target, _) => {
                self.env.variable(target);
            }
            Resolved::TooLong => {}
            _ => self.report(&join!(
                "warning: ",
                name,
                ": circular name reference"
            )),
        }
        resolved
    }

    /// As [`Self::resolve`], for a name that is used as an array. A local
    /// nameref to its own name gives way to the variable that it hides.
    #[inline]
    pub(super) fn resolve_array(&mut self, name: &Name) -> Resolved {
        match self.resolve(name) {
            Resolved::Circular(own)
                if let Some(variable) = self.env.vars.get(&own)
                    && variable.scope() > 0
                    && variable
                        .value
                        .first()
                        .is_some_and(|target| *target.text() == *own) =>
            {
                self.env.take_variable(&own);
                stack::with_room(|| self.resolve_array(&own))
            }
            resolved => resolved,
        }
    }

    /// What a name means; `None` if it is a nameref that leads nowhere.
    #[inline]
    pub fn locate(&mut self, name: &Name) -> Result<Option<Location>> {
        match self.resolve(name) {
            Resolved::Whole(name) => Ok(Some(name.into())),
            Resolved::Element(array, subscript) => {
                self.locate_subscript_text(&array, &subscript, true)
            }
            _ => Ok(None),
        }
    }

    pub fn is_assoc(&self, name: &Name) -> bool {
        self.env
            .vars
            .get(name)
            .is_some_and(|variable| variable.value.is_assoc())
    }

    /// Evaluates an index. An error there is signed by no builtin, and gives
    /// up the whole command even from within `eval`.
    #[inline(always)]
    pub(super) fn in_subscript(
        &mut self,
        evaluate: impl FnOnce(&mut Expander) -> Result<Option<i64>>,
    ) -> Result<i64> {
        let builtin = std::mem::take(&mut self.env.running.builtin);
        let index = evaluate(&mut Expander::new(self.env, self.host));
        self.env.running.builtin = builtin;
        index?.ok_or(Flow::DiscardToTopLevel(1))
    }

    /// A negative index counts from the end.
    #[inline]
    pub(super) fn index_key(&self, name: &Name, index: i64) -> Key {
        let end = || {
            self.env
                .vars
                .get(name)
                .filter(|variable: &&Variable| variable.value.is_array())
                .map_or(0, |variable| variable.value.end())
        };
        Key::Index(if index < 0 && index + end() >= 0 {
            index + end()
        } else {
            index
        })
    }

    /// An assignment makes a scalar an array, whose last element it is then.
    #[inline]
    pub(super) fn as_target(&self, mut location: Location) -> Location {
        if let Some(Key::Index(index @ -1)) = &mut location.key
            && self.env.vars.plain(&location.name).is_some()
        {
            *index = 0;
        }
        location
    }

    #[inline]
    pub(super) fn locate_element(
        &mut self,
        name: &Name,
        subscript: &Arithmetic,
    ) -> Result<Option<Location>> {
        let Some(name) = self.resolve_array(name).whole() else {
            return Ok(None);
        };
        self.element_of(name, subscript).map(Some)
    }

    /// The element that a subscript names, in an array that is no nameref.
    #[inline]
    pub(super) fn element_of(
        &mut self,
        name: Name,
        subscript: &Arithmetic,
    ) -> Result<Location> {
        let key = if self.is_assoc(&name) {
            Key::Text(self.text(&subscript.parts)?)
        } else {
            // Single quotes stay in an index, and are an error there.
            let is_quoted =
                |part: &Part| matches!(part.kind, PartKind::SingleQuoted(_));
            let index = self.in_subscript(|expander| {
                match subscript.parts.iter().any(is_quoted) {
                    true => {
                        expander.try_evaluate(&print::parts(&subscript.parts))
                    }
                    false => expander.try_arithmetic(subscript),
                }
            })?;
            self.index_key(&name, index)
        };
        Ok(Location {
            name,
            key: Some(key),
        })
    }

    /// As [`Self::locate_element`], for a subscript that arrives as text.
    pub fn locate_subscript_text(
        &mut self,
        name: &Name,
        text: &[u8],
        expands_keys: bool,
    ) -> Result<Option<Location>> {
        let Some(name) = self.resolve_array(name).whole() else {
            return Ok(None);
        };
        let has_syntax = text.iter().any(|byte| b"$`'\"\\".contains(byte));
        let key = match self.is_assoc(&name) {
            true if !has_syntax || !expands_keys => Key::Text(text.to_vec()),
            false if !has_syntax => {
                let index =
                    self.in_subscript(|expander| expander.try_evaluate(text))?;
                self.index_key(&name, index)
            }
            _ => {
                let subscript = Arithmetic::from(
                    self.parse(text, |fragment| fragment.word())?.parts,
                );
                return self.deeper(|expander| {
                    expander.locate_element(&name, &subscript)
                });
            }
        };
        Ok(Some(Location {
            name,
            key: Some(key),
        }))
    }

    /// What `name` or `name[subscript]` means as a builtin's argument; `None`
    /// if it is neither, or leads nowhere.
    pub fn locate_text(&mut self, text: &[u8]) -> Result<Option<Location>> {
        match split_reference(text) {
            None => Ok(None),
            Some((name, None)) => self.locate(&Name::new(name)),
            Some((name, Some(subscript))) => self.locate_subscript_text(
                &Name::new(name),
                subscript,
                !self.env.is_on(Opt::AssocExpandOnce),
            ),
        }
    }

    /// `test -v`
    pub fn is_set(&mut self, text: &[u8], expands_keys: bool) -> Result<bool> {
        if let Some(number) = crate::text::number::parse_digits::<usize>(text) {
            return Ok(number <= self.env.params.arguments.len());
        }
        // A key that has been expanded may have brackets of its own.
        let (array, brackets) = text.split_at(crate::text::name_length(text));
        let key = brackets
            .strip_prefix(b"[")
            .and_then(|rest| rest.strip_suffix(b"]"))
            .filter(|_| !expands_keys);
        let Some((name, subscript)) =
            split_reference(text).or(key.map(|key| (array, Some(key))))
        else {
            return Ok(false);
        };
        let name = Name::new(name);
        let location = match subscript {
            Some(b"@" | b"*")
                if let Some(array) = self
                    .resolve(&name)
                    .whole()
                    .filter(|array| !self.is_assoc(array)) =>
            {
                return Ok(self
                    .env
                    .vars
                    .get(&array)
                    .is_some_and(|variable| variable.value.count() > 0));
            }
            Some(subscript) => {
                self.locate_subscript_text(&name, subscript, expands_keys)?
            }
            // bash takes a reference to an element for a name, which is not set.
            None => self.resolve(&name).whole().map(Location::from),
        };
        if let Some(location) = location
            .as_ref()
            .filter(|location| matches!(location.key, Some(Key::Index(..0))))
        {
            self.report_survivable(&join!(
                location.name,
                ": bad array subscript"
            ))?;
        }
        Ok(location.is_some_and(|location| location.read(self.env).is_some()))
    }
}
