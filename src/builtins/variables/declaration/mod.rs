//! Declaring one variable: its scope, its attributes and its value.
//!
//! Takes a [`Request`] and the operands, and gives a status. Start at
//! [`Request::apply_to_all`].

mod binding;
mod nameref;
mod operand;
mod refusal;

use crate::builtins::errors::{for_each, not_a_name, required};
use crate::env::vars::{Attributes, Value, Variable};
use crate::env::{Field, Opt, Outcome, Result};
use crate::exec::Shell;
use crate::expand::{ArrayItems, Location};
use crate::text::{self, join};
use operand::Operand;

#[derive(Clone, Copy, PartialEq)]
pub enum Scope {
    Global,
    Local(u32),
    /// Wherever the variable is, as for `export`.
    Visible,
}

/// What the options ask for.
pub struct Request {
    pub scope: Scope,
    pub added: Attributes,
    pub removed: Attributes,
    pub is_indexed: bool,
    pub is_assoc: bool,
    pub removes_indexed: bool,
    pub removes_assoc: bool,
    /// A new local starts as a copy of the variable that it hides.
    pub inherits: bool,
}

impl Request {
    pub fn new(scope: Scope) -> Self {
        let none = Attributes::empty();
        Self {
            scope,
            added: none,
            removed: none,
            is_indexed: false,
            is_assoc: false,
            removes_indexed: false,
            removes_assoc: false,
            inherits: false,
        }
    }

    fn makes_array(&self) -> bool {
        self.is_indexed || self.is_assoc
    }

    /// Whether it narrows a listing.
    pub fn selects(&self) -> bool {
        self.makes_array() || !self.added.is_empty()
    }

    /// `array` is the value of the only operand, if that has one in parentheses.
    #[inline]
    pub fn apply_to_all(
        &self,
        shell: &mut Shell,
        mut array: Option<ArrayItems>,
        operands: &[Field],
    ) -> Outcome {
        for_each(operands, |text| {
            let items = array.take();
            if let Scope::Local(scope) = self.scope
                && text == b"-"
            {
                shell
                    .rt
                    .context
                    .saved_options
                    .push((scope, shell.env.options));
                return Ok(());
            }
            let is_expanded = shell.env.is_on(Opt::ArrayExpandOnce)
                && shell.expander().is_written_as_element(text);
            let operand = Operand::parse(text, is_expanded)
                .ok_or_else(|| not_a_name(shell, text))?;
            let applied = self.apply(shell, operand, items);
            shell.env.react();
            applied
        })
    }

    fn apply(
        &self,
        shell: &mut Shell,
        mut operand: Operand,
        items: Option<ArrayItems>,
    ) -> Result<()> {
        let has_list = items.is_some();

        // With a list the variable becomes an array, and `-n` fails afterwards.
        let makes_nameref =
            self.added.contains(Attributes::NAMEREF) && !has_list;
        if makes_nameref {
            self.check_nameref(shell, &operand)?;
        } else if self
            .existing(shell, &operand.name)
            .is_some_and(|it| it.has(Attributes::NAMEREF))
        {
            if self.removed.contains(Attributes::NAMEREF) {
                return self.end_nameref(shell, operand, items);
            }
            self.follow_nameref(shell, &mut operand, has_list)?;
        }
        if let Some(subscript) = operand
            .subscript
            .as_ref()
            .filter(|_| self.scope == Scope::Visible)
        {
            return Err(not_a_name(
                shell,
                &join!(operand.name, "[", subscript, "]"),
            ));
        }
        let was_local = matches!(self.scope, Scope::Local(_))
            && self.existing(shell, &operand.name).is_some();
        let scope = self.bind(shell, &operand.name).map_err(|problem| {
            self.refuse(shell, &operand.name, problem, has_list)
        })?;
        if self.scope == Scope::Visible
            && !has_list
            && shell.env.is_on(Opt::Xtrace)
        {
            trace_assignment(shell, &operand);
        }
        let is_element = operand.subscript.is_some();
        let variable = shell.env.vars.entry_in(&operand.name, scope);
        let is_reference = variable.has(Attributes::NAMEREF) && !makes_nameref;
        if let Some(problem) = self.conflict(variable, &operand) {
            // Without a value this was meant for a target, and there is none.
            if is_reference && operand.value.is_none() {
                return Ok(());
            }
            // `export` refuses the value of a readonly variable, but exports it.
            if self.scope == Scope::Visible && !has_list {
                variable.attributes |= self.added & Attributes::EXPORT;
            }
            return Err(self.refuse(shell, &operand.name, problem, has_list));
        }
        let is_marking =
            self.scope == Scope::Visible && operand.value.is_none();
        let becomes_array = (self.makes_array() || is_element || has_list)
            && !variable.value.is_array()
            && !is_marking;
        match operand.value {
            Some(_)
                if is_reference
                    && (is_element || has_list && !self.makes_array()) =>
            {
                shell.expander().drop_nameref(&operand.name, Some(scope))
            }
            Some(target) if is_reference && !becomes_array => {
                self.check_first_target(shell, &operand.name, target)?
            }
            Some([b'(', .., b')'])
                if becomes_array
                    && is_element
                    && !self.makes_array()
                    && !shell.env.is_in_function() =>
            {
                shell.env.report(&join!(
                    "warning: ",
                    operand.whole,
                    ": quoted compound array assignment deprecated"
                ))
            }
            _ => {}
        }
        let variable = shell.env.vars.entry_in(&operand.name, scope);
        if becomes_array {
            variable
                .attributes
                .set(Attributes::UNASSIGNED, !variable.is_assigned());
            // Only a global scalar, or one that a new local inherits, becomes the element 0.
            if was_local || is_reference {
                variable.value = Value::Unset;
            }
            variable.value.make_array(self.is_assoc);
        }
        self.change_attributes(variable, makes_nameref);
        let takes_list = variable.value.is_array()
            && (self.makes_array()
                || !is_element && self.scope != Scope::Visible);
        if let Some(value) = operand.value {
            required(
                self.assign(shell, &operand, scope, value, items, takes_list)?,
            )?;
        }
        if self.added.contains(Attributes::READONLY) {
            shell.env.vars.entry_in(&operand.name, scope).attributes |=
                Attributes::READONLY;
        }
        if self.removed.contains(Attributes::EXPORT)
            && shell.env.is_on(Opt::Allexport)
        {
            shell.env.vars.entry_in(&operand.name, scope).attributes -=
                Attributes::EXPORT;
        }
        Ok(())
    }

    /// All but `-r`, which must wait for the value.
    fn change_attributes(&self, variable: &mut Variable, makes_nameref: bool) {
        if makes_nameref && !variable.has(Attributes::NAMEREF) {
            variable.attributes -= Attributes::INTEGER | Attributes::CASES;
        }
        variable.attributes = (variable.attributes
            | (self.added - Attributes::READONLY))
            - self.removed
            - Attributes::RECASED;
        if variable.value.is_array() {
            variable.attributes -= Attributes::NAMEREF;
        }
    }

    fn assign(
        &self,
        shell: &mut Shell,
        operand: &Operand,
        scope: u32,
        value: &[u8],
        mut items: Option<ArrayItems>,
        takes_list: bool,
    ) -> Result<bool> {
        let (name, mut expander) = (&operand.name, shell.expander());
        if let ([b'(', inner @ .., b')'], true) = (value, takes_list) {
            let elements =
                expander.parse(inner, |fragment| fragment.array())?;
            let is_assoc = expander
                .env
                .vars
                .get_in(name, scope)
                .is_some_and(|variable| variable.value.is_assoc());
            items = Some(expander.array_items(&elements, is_assoc)?);
        }
        if let Some(items) = items {
            return expander.assign_array(
                name,
                Some(scope),
                items,
                operand.mode,
            );
        }
        let location = match &operand.subscript {
            Some(subscript) => expander.operand_target(
                name,
                subscript,
                !operand.is_expanded,
            )?,
            None => Some(Location::from(name.clone())),
        };
        location.map_or(Ok(false), |location| {
            expander.assign_at(
                &location,
                Some(scope),
                value.into(),
                operand.mode,
            )
        })
    }
}

/// `export` and `readonly` show their assignments in `set -x` a second time.
#[cold]
fn trace_assignment(shell: &mut Shell, operand: &Operand) {
    let Some(value) = operand.value else {
        return;
    };
    let target = &operand.whole[..operand.whole.len() - value.len()];
    match value {
        [] => shell.trace(target),
        _ => shell.trace(&join!(target, text::quote::for_trace(value))),
    }
}
