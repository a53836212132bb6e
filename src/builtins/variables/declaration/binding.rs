//! Which variable a declaration is about: a nameref's target, or a new local.

use super::{Operand, Request, Scope};
use crate::builtins::errors::{fail, not_a_name};
use crate::env::vars::{
    Attributes, Resolved, ScopeKind, Value, Variable, split_reference,
};
use crate::env::{Flow, Opt, Result};
use crate::exec::Shell;
use crate::expand::{Mode, ignores_assignment};
use crate::syntax::Name;
use crate::syntax::ast::{Command, CommandKind};
use crate::text::{self, join};

impl Request {
    /// The binding that the request is about, if it exists.
    fn existing<'s>(
        &self,
        shell: &'s Shell,
        name: &Name,
    ) -> Option<&'s Variable> {
        match self.scope {
            Scope::Global => shell.env.vars.get_in(name, 0),
            Scope::Local(scope) => shell.env.vars.get_in(name, scope),
            Scope::Visible => shell.env.vars.get(name),
        }
    }

    pub(super) fn check_nameref(
        &self,
        shell: &Shell,
        operand: &Operand,
        has_list: bool,
    ) -> Result<()> {
        let existing = self.existing(shell, &operand.name);
        if operand.subscript.is_some()
            || has_list
            || existing.is_some_and(|variable| variable.value.is_array())
        {
            let target = text::split_once(operand.whole, b'=')
                .map_or(operand.whole, |split| split.0);
            return Err(fail(
                shell,
                &join!(target, ": reference variable cannot be an array"),
            ));
        }
        let old = existing
            .and_then(|variable| variable.value.first())
            .map(|value| value.text());
        let Some(target) = operand
            .value
            .or(old.as_deref())
            .filter(|_| operand.mode == Mode::Replace)
        else {
            return Ok(());
        };
        match split_reference(target) {
            None if target.is_empty() && operand.value.is_some() => {
                Err(not_a_name(shell, target))
            }
            None => Err(fail(
                shell,
                &join!(
                    "`",
                    target,
                    "': invalid variable name for name reference"
                ),
            )),
            Some((name, _))
                if name != operand.name.bytes() || operand.value.is_none() =>
            {
                Ok(())
            }
            Some(_) if matches!(self.scope, Scope::Local(_)) => {
                let warning = join!(
                    "warning: ",
                    operand.name,
                    ": circular name reference"
                );
                shell.env.complain(&warning);
                shell.env.report(&warning);
                Ok(())
            }
            Some(_) => Err(fail(
                shell,
                &join!(
                    operand.name,
                    ": nameref variable self references not allowed"
                ),
            )),
        }
    }

    #[inline]
    pub(super) fn follow_nameref(
        &self,
        shell: &mut Shell,
        operand: &mut Operand,
    ) -> Result<()> {
        if self
            .existing(shell, &operand.name)
            .is_some_and(|variable| variable.has(Attributes::NAMEREF))
        {
            match shell.expander().resolve(&operand.name) {
                Resolved::Whole(target) => operand.name = target,
                Resolved::Element(array, subscript) => {
                    (operand.name, operand.subscript) = (array, Some(subscript))
                }
                _ => return Err(Flow::BuiltinFailed(1)),
            }
        }
        Ok(())
    }

    /// Makes the binding if it is a new local, and returns its scope.
    #[inline]
    pub(super) fn bind(&self, shell: &mut Shell, name: &Name) -> Result<u32> {
        let Scope::Local(scope) = self.scope else {
            // `name=value export name` lasts.
            if self
                .added
                .intersects(Attributes::EXPORT | Attributes::READONLY)
            {
                shell.keep_temporary_assignment(name);
            }
            let visible = shell.env.variable(name).map_or(0, Variable::scope);
            let is_prefix = shell.env.vars.kind_of(visible)
                == ScopeKind::TemporaryEnvironment
                && !shell.env.is_in_function();
            return Ok(if self.scope == Scope::Visible || is_prefix {
                visible
            } else {
                0
            });
        };
        let vars = &shell.env.vars;
        let Some(hidden) =
            vars.get(name).filter(|hidden| hidden.scope() != scope)
        else {
            return Ok(scope);
        };
        if hidden.has(Attributes::READONLY) && hidden.scope() == 0 {
            return Err(fail(shell, &join!(name, ": readonly variable")));
        }
        if hidden.is_dynamic() && ignores_assignment(name) {
            return Err(fail(
                shell,
                &join!(name, ": variable may not be assigned value"),
            ));
        }
        let outer = hidden.scope();
        let is_from_prefix = outer + 1 >= scope
            && vars.kind_of(outer) == ScopeKind::TemporaryEnvironment;
        // The local takes the place of an assignment before `local` or the call.
        let command = if outer > scope {
            shell.env.running.command.as_ref()
        } else {
            shell
                .env
                .calls
                .last()
                .and_then(|frame| frame.caller.as_ref())
        };
        let is_replaced = is_from_prefix
            && command.is_some_and(|command| assigns(command, name));
        if outer > scope && !is_replaced {
            return Ok(outer);
        }
        let (value, attributes) = match is_from_prefix
            || self.inherits
            || shell.env.is_on(Opt::LocalvarInherit)
        {
            true => (
                hidden.value.clone(),
                hidden.attributes
                    - Attributes::NAMEREF
                    - Attributes::READONLY
                    - Attributes::DYNAMIC,
            ),
            false => (Value::Unset, hidden.attributes & Attributes::EXPORT),
        };
        if is_replaced {
            shell.env.vars.remove(name, outer);
        }
        let variable = shell.env.vars.entry_in(name, scope);
        (variable.value, variable.attributes) = (value, attributes);
        // An array does not take over the value from before the call.
        if is_replaced && outer < scope && self.makes_array() {
            variable.value = Value::Unset;
            variable.value.make_array(self.is_assoc);
        }
        Ok(scope)
    }
}

fn assigns(command: &Command, name: &Name) -> bool {
    matches!(&command.kind, CommandKind::Simple(simple) if simple.assignments.iter().any(|assignment| assignment.name == *name))
}
