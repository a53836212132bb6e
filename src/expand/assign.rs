//! Giving a variable a value, as its attributes demand.

use super::{Expander, Location};
use crate::env::vars::{
    Attributes, Resolved, Scalar, ScopeKind, Value, Variable, split_reference,
};
use crate::env::{Flow, Opt, Result};
use crate::syntax::ast::{Assignment, Part, PartKind};
use crate::syntax::{Name, print};
use crate::text::chars::{self, Case};
use crate::text::{join, number};

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Replace,
    /// `+=`
    Append,
}

impl Mode {
    pub fn of(appends: bool) -> Self {
        if appends { Self::Append } else { Self::Replace }
    }

    pub fn operator(self) -> &'static str {
        if self == Self::Append { "+=" } else { "=" }
    }
}

/// Computed variables on which an assignment has no effect.
pub fn ignores_assignment(name: &[u8]) -> bool {
    matches!(
        name,
        b"FUNCNAME"
            | b"GROUPS"
            | b"BASH_SOURCE"
            | b"BASH_LINENO"
            | b"BASH_ARGC"
            | b"BASH_ARGV"
    )
}

fn change_case(attributes: Attributes, value: Scalar) -> Scalar {
    let text = value.into_bytes();
    Scalar::Text(if attributes.contains(Attributes::CAPITALIZE) {
        let (first, rest) = text.split_at(chars::offset(&text, 1));
        [Case::Upper.apply(first), Case::Lower.apply(rest)].concat()
    } else if attributes.contains(Attributes::UPPER) {
        Case::Upper.apply(&text)
    } else {
        Case::Lower.apply(&text)
    })
}

/// The functions that return a `bool` say whether the value was taken. If it
/// was not, they have printed why, and the caller decides what follows.
impl Expander<'_> {
    #[inline]
    pub fn assign(
        &mut self,
        name: &Name,
        value: Scalar,
        mode: Mode,
    ) -> Result<bool> {
        if !self.env.is_on(Opt::Allexport)
            && let Some(stored) = self.env.vars.plain_mut(name)
        {
            let old = put(stored.slot(None), value, mode);
            if let Scalar::Text(buffer) = old {
                self.env.pool.recycle(buffer);
            }
            return Ok(true);
        }
        self.assign_through_nameref(name, value, mode)
    }

    /// Copies text into the memory that the variable already has.
    #[inline]
    pub fn assign_text(&mut self, name: &Name, text: &[u8]) -> Result<bool> {
        if !self.env.is_on(Opt::Allexport)
            && let Some(Value::Scalar(stored)) = self.env.vars.plain_mut(name)
        {
            stored.set_text(text);
            return Ok(true);
        }
        self.assign(name, text.into(), Mode::Replace)
    }

    fn assign_through_nameref(
        &mut self,
        name: &Name,
        value: Scalar,
        mode: Mode,
    ) -> Result<bool> {
        if mode == Mode::Append
            && !self.env.is_on(Opt::Allexport)
            && self.env.vars.append_to_indexed(name, &value.text())
        {
            return Ok(true);
        }
        if !self.env.vars.is_nameref(name) {
            return self.assign_at(&name.clone().into(), None, value, mode);
        }
        let location = match self.env.vars.resolve(name) {
            // A local nameref that names itself reaches the global variable.
            Resolved::Circular(target) if self.is_local(&target) => {
                self.warn_of_long_chain(name);
                return self.assign_at(&target.into(), Some(0), value, mode);
            }
            Resolved::Element(array, subscript) => {
                self.referred_element(&array, &subscript)?
            }
            _ => self.locate(name)?,
        };
        location.map_or(Ok(false), |location| {
            self.assign_at(&location, None, value, mode)
        })
    }

    fn is_local(&self, name: &Name) -> bool {
        self.env
            .vars
            .get(name)
            .is_some_and(|variable| variable.scope() > 0)
    }

    /// Where an assignment to a nameref to an element goes; `None` after a message.
    fn referred_element(
        &mut self,
        array: &Name,
        subscript: &[u8],
    ) -> Result<Option<Location>> {
        if matches!(subscript, b"@" | b"*") {
            self.refuse_subscript(array, subscript);
            return Ok(None);
        }
        // The array is itself on the way to its element.
        if let Resolved::Element(..) = self.env.vars.resolve(array) {
            if self.is_local(array) {
                self.refuse_name(&join!(array, "[", subscript, "]"));
                return Ok(None);
            }
            if !self.check_writable(array, None)? {
                return Ok(None);
            }
            self.drop_nameref(array, None);
        }
        self.env.variable(array);
        self.locate_subscript_text(array, subscript, true)
    }

    /// Makes way for an array, with a warning.
    #[cold]
    pub fn drop_nameref(&mut self, name: &Name, scope: Option<u32>) {
        self.report(&join!("warning: ", name, ": removing nameref attribute"));
        let variable = self.binding_mut(name, scope);
        variable.attributes -= Attributes::NAMEREF;
        variable.value = Value::Unset;
    }

    pub(super) fn binding(
        &self,
        name: &Name,
        scope: Option<u32>,
    ) -> Option<&Variable> {
        scope.map_or_else(
            || self.env.vars.get(name),
            |scope| self.env.vars.get_in(name, scope),
        )
    }

    pub(super) fn binding_mut(
        &mut self,
        name: &Name,
        scope: Option<u32>,
    ) -> &mut Variable {
        match scope {
            Some(scope) => self.env.vars.entry_in(name, scope),
            None => self.env.vars.entry(name),
        }
    }

    /// Says whether the variable may be written, and if not, why.
    pub fn check_writable(
        &self,
        name: &Name,
        scope: Option<u32>,
    ) -> Result<bool> {
        let is_readonly = self
            .binding(name, scope)
            .is_some_and(|variable| variable.has(Attributes::READONLY));
        if is_readonly {
            self.report_survivable(&join!(name, ": readonly variable"))?;
        }
        Ok(!is_readonly)
    }

    /// Assigns to the binding in `scope`, or else to the visible one.
    pub fn assign_at(
        &mut self,
        location: &Location,
        scope: Option<u32>,
        value: Scalar,
        mode: Mode,
    ) -> Result<bool> {
        let (name, key) = (&location.name, location.key.as_ref());
        if location.has_bad_key() {
            self.report(&join!(location.text(), ": bad array subscript"));
            return Ok(false);
        }
        if key.is_some()
            && scope.is_none()
            && let Some(stored) = self.env.vars.plain_mut(name)
        {
            put(stored.slot(key), value, mode);
            return Ok(true);
        }
        if !self.check_writable(name, scope)? {
            return Ok(false);
        }
        let attributes = self
            .binding(name, scope)
            .map(|variable| variable.attributes)
            .unwrap_or_default();
        if attributes.contains(Attributes::DYNAMIC) && ignores_assignment(name)
        {
            return Ok(true);
        }
        if attributes.contains(Attributes::NAMEREF) && key.is_none() {
            let old = self
                .binding(name, scope)
                .and_then(|variable| variable.value.first())
                .filter(|_| mode == Mode::Append);
            let target = join!(
                old.map(|old| old.text().to_vec()).unwrap_or_default(),
                value.text()
            );
            if split_reference(&target).is_none() {
                self.refuse_name(&value.text());
                return Ok(false);
            }
        }
        let (value, mode) =
            self.converted(location, scope, attributes, value, mode)?;
        self.env.check_locale(name, &value.text());
        if scope.is_none()
            && attributes.contains(Attributes::EXPORT)
            && let Some(outer) = self.scope_behind_temporary(name)
            && !self.assign_at(location, Some(outer), value.clone(), mode)?
        {
            return Ok(false);
        }
        let exports_all = self.env.is_on(Opt::Allexport) && key.is_none();
        let variable = match (key, scope) {
            (Some(key), None) => self.env.vars.entry_for_element(name, key),
            _ => self.binding_mut(name, scope),
        };
        // `declare`, which names a scope, does not export an array.
        let exports =
            exports_all && !(scope.is_some() && variable.value.is_array());
        variable.attributes -= Attributes::UNASSIGNED;
        if variable.is_dynamic() && crate::env::is_computed_once(name) {
            variable.attributes -= Attributes::DYNAMIC;
        }
        if key.is_some() {
            variable.attributes -= Attributes::NAMEREF;
        }
        if exports {
            variable.attributes |= Attributes::EXPORT;
        }
        put(variable.value.slot(key), value, mode);
        variable.attributes.set(
            Attributes::RECASED,
            variable.has(Attributes::LOWER | Attributes::UPPER)
                && !variable.has(Attributes::INTEGER | Attributes::NAMEREF)
                && !variable.value.is_array(),
        );
        self.env.react();
        Ok(true)
    }

    /// What these builtins assign lasts even if it is in their temporary
    /// environment, as in `OPTIND=1 getopts …`. This is the scope that it goes to.
    fn scope_behind_temporary(&self, name: &Name) -> Option<u32> {
        let (vars, running) = (&self.env.vars, &self.env.running);
        let scope = vars.get(name)?.scope();
        let is_lasting = vars.kind_of(scope) == ScopeKind::TemporaryEnvironment
            && matches!(
                running.builtin,
                "cd" | "getopts" | "let" | "popd" | "printf" | "pushd" | "wait"
            )
            && running.command.as_ref()?.assigns(name);
        is_lasting
            .then(|| vars.seen_from(name, scope - 1).map_or(0, Variable::scope))
    }

    /// Applies `declare -i`, `-l`, `-u` and `-c`.
    fn converted(
        &mut self,
        location: &Location,
        scope: Option<u32>,
        attributes: Attributes,
        value: Scalar,
        mode: Mode,
    ) -> Result<(Scalar, Mode)> {
        if !attributes.intersects(Attributes::INTEGER | Attributes::CASES)
            || attributes.contains(Attributes::NAMEREF)
        {
            return Ok((value, mode));
        }
        // A continuation byte may complete the last character.
        if attributes.contains(Attributes::RECASED)
            && !matches!(value.text().first(), Some(0x80..0xc0))
        {
            return Ok((change_case(attributes, value), mode));
        }
        let stored = self
            .binding(&location.name, scope)
            .filter(|_| mode == Mode::Append)
            .map(|variable| &variable.value);
        let old = stored
            .and_then(|stored| {
                location
                    .key
                    .as_ref()
                    .map_or(stored.first(), |key| stored.get(key))
            })
            .cloned();
        if !attributes.contains(Attributes::INTEGER) {
            let mut whole = old.unwrap_or_default();
            whole.append(&value.text());
            return Ok((change_case(attributes, whole), Mode::Replace));
        }
        let mut sum: i64 = 0;
        for term in old.iter().chain([&value]) {
            let number = match term.integer() {
                None => self.try_evaluate(&term.text())?,
                number => number,
            };
            sum = sum.wrapping_add(number.ok_or(Flow::DiscardToTopLevel(
                self.env.params.status.max(1),
            ))?);
        }
        Ok((sum.into(), Mode::Replace))
    }

    /// Stores the expanded value of `name=value` or `name[subscript]=value`.
    #[inline]
    pub fn finish_assignment(
        &mut self,
        assignment: &Assignment,
        mut value: Scalar,
    ) -> Result<bool> {
        let mode = Mode::of(assignment.appends);
        let Some(subscript) = &assignment.subscript else {
            return self.assign(&assignment.name, value, mode);
        };
        // An element that is a number needs no memory of its own.
        if let Scalar::Text(text) = &mut value {
            let compact = number::parse_canonical(text)
                .map_or_else(|| text[..].into(), Scalar::Integer);
            self.env.pool.recycle(std::mem::take(text));
            value = compact;
        }
        let Some(array) = self.array_for_element(&assignment.name) else {
            return Ok(false);
        };
        let location = match &subscript.parts[..] {
            [] => None,
            [
                Part {
                    kind: PartKind::Literal(text),
                    ..
                },
            ] if self.is_all_or_nothing(&array, text) => None,
            _ => {
                let location = self.element_of(array, subscript)?;
                Some(self.as_target(location))
            }
        };
        match location.filter(|location| !location.has_bad_key()) {
            Some(location) => self.assign_at(&location, None, value, mode),
            None => {
                self.refuse_subscript(
                    &assignment.name,
                    &print::parts(&subscript.parts),
                );
                Ok(false)
            }
        }
    }
}

/// Returns the value that is left over.
#[inline]
fn put(stored: &mut Scalar, value: Scalar, mode: Mode) -> Scalar {
    match mode {
        Mode::Replace => std::mem::replace(stored, value),
        Mode::Append => {
            stored.append(&value.text());
            value
        }
    }
}
