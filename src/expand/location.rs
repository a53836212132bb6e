//! From a name and a subscript to the place that they mean.

use super::Expander;
use crate::env::vars::{Key, LONGEST_CHAIN, Resolved, Scalar, Variable};
use crate::env::{Env, Flow, Result};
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
            Resolved::TooLong => self.warn_of_long_chain(name),
            _ => self.report(&join!(
                "warning: ",
                name,
                ": circular name reference"
            )),
        }
        resolved
    }

    pub(super) fn warn_of_long_chain(&self, name: &Name) {
        self.report(&join!(
            "warning: ",
            name,
            ": maximum nameref depth (",
            LONGEST_CHAIN,
            ") exceeded"
        ));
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

    /// The array that a name stands for; a nameref to an element is refused.
    pub fn array_name(&mut self, name: &Name) -> Option<Name> {
        match self.resolve_array(name) {
            Resolved::Element(array, subscript) => {
                self.refuse_name(&join!(array, "[", subscript, "]"));
                None
            }
            resolved => resolved.whole(),
        }
    }

    /// The array that gets an element; a nameref must lead to one.
    #[inline]
    pub(super) fn array_for_element(&mut self, name: &Name) -> Option<Name> {
        if !self.env.vars.is_nameref(name) {
            return self.resolve(name).whole();
        }
        let array = self.array_name(name)?;
        if self.env.vars.is_nameref(&array) {
            self.refuse_name(b"");
            return None;
        }
        Some(array)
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
            Key::Text(self.key_text(&subscript.parts)?)
        } else {
            // Single quotes and needless backslashes stay in an index, and are an error there.
            let is_quoted = |part: &Part| match &part.kind {
                PartKind::Escaped(text) => {
                    text.iter().all(u8::is_ascii_alphanumeric)
                }
                kind => matches!(kind, PartKind::SingleQuoted(_)),
            };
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

    /// Expands the subscript of an associative array. The lexer leaves a tilde
    /// there alone, since in an index it is an operator.
    #[inline]
    pub(super) fn key_text(&mut self, parts: &[Part]) -> Result<Vec<u8>> {
        let mut key = self.text(parts)?;
        if let Some(PartKind::Literal(text)) =
            parts.first().map(|part| &part.kind)
            && let [b'~', rest @ ..] = &text[..]
            && let Some(length) = rest
                .iter()
                .position(|&byte| byte == b'/')
                .or((parts.len() == 1).then_some(rest.len()))
            && let Some(directory) = self.tilde_directory(&rest[..length])
        {
            key.splice(..=length, directory);
        }
        Ok(key)
    }

    /// As [`Self::locate_element`], for a subscript that arrives as text. Without
    /// `expands`, its expansions have been done.
    pub fn locate_subscript_text(
        &mut self,
        name: &Name,
        text: &[u8],
        expands: bool,
    ) -> Result<Option<Location>> {
        let Some(name) = self.resolve_array(name).whole() else {
            return Ok(None);
        };
        let has_syntax =
            expands && text.iter().any(|byte| b"$`'\"\\".contains(byte));
        let key = match self.is_assoc(&name) {
            true if !(has_syntax || expands && text.starts_with(b"~")) => {
                Key::Text(text.to_vec())
            }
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
}
