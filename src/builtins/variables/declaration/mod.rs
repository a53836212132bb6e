//! Declaring one variable: its scope, its attributes and its value.

mod binding;
mod operand;

use crate::builtins::errors::{fail, for_each, not_a_name, required};
use crate::env::vars::{Attributes, Value, Variable};
use crate::env::{Field, Flow, Opt, Outcome, Result};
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
    pub removes_array: bool,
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
            removes_array: false,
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
            let operand =
                Operand::parse(text).ok_or_else(|| not_a_name(shell, text))?;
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
        if self.added.contains(Attributes::NAMEREF) {
            self.check_nameref(shell, &operand, items.is_some())?;
        } else if !self.removed.contains(Attributes::NAMEREF) {
            self.follow_nameref(shell, &mut operand)?;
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
        let scope = self.bind(shell, &operand.name)?;
        if let Some(value) = operand.value.filter(|_| {
            self.scope == Scope::Visible
                && items.is_none()
                && shell.env.is_on(Opt::Xtrace)
        }) {
            shell.trace(&join!(
                operand.whole[..operand.whole.len() - value.len()],
                if value.is_empty() {
                    Vec::new()
                } else {
                    text::quote::if_needed(value)
                }
            ));
        }
        let is_element = operand.subscript.is_some();
        let has_list = items.is_some();
        let variable = shell.env.vars.entry_in(&operand.name, scope);
        if let Some(problem) = self.conflict(variable, &operand) {
            let message = join!(operand.name, ": ", problem);
            // `export` refuses the value of a readonly variable, but exports it.
            if self.scope == Scope::Visible && !has_list {
                variable.attributes |= self.added & Attributes::EXPORT;
            }
            if has_list {
                return Err(shell.env.abandon(&message));
            }
            if self.scope == Scope::Visible && !self.makes_array() {
                shell.env.report_survivable(&message)?;
                return Err(Flow::BuiltinFailed(1));
            }
            return Err(fail(shell, &message));
        }
        let is_marking =
            self.scope == Scope::Visible && operand.value.is_none();
        if (self.makes_array() || is_element || has_list)
            && !variable.value.is_array()
            && !is_marking
        {
            variable
                .attributes
                .set(Attributes::UNASSIGNED, !variable.is_assigned());
            variable.attributes -= Attributes::NAMEREF;
            variable.value.make_array(self.is_assoc);
        }
        variable.attributes = (variable.attributes
            | (self.added - Attributes::READONLY))
            - self.removed
            - Attributes::RECASED;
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
            Some(subscript) => expander.locate_subscript_text(
                name,
                subscript,
                !expander.env.is_on(Opt::AssocExpandOnce),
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

    /// Why the variable cannot be declared so.
    fn conflict(
        &self,
        variable: &Variable,
        operand: &Operand,
    ) -> Option<&'static str> {
        let changes_value = operand.value.is_some()
            || self.removed.contains(Attributes::READONLY);
        Some(match variable.value {
            _ if changes_value && variable.has(Attributes::READONLY) => {
                "readonly variable"
            }
            Value::Indexed(_) | Value::Assoc(_) if self.removes_array => {
                "cannot destroy array variables in this way"
            }
            Value::Indexed(_) if self.is_assoc => {
                "cannot convert indexed to associative array"
            }
            Value::Assoc(_) if self.is_indexed => {
                "cannot convert associative to indexed array"
            }
            _ => return None,
        })
    }
}
