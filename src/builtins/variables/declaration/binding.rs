//! Which binding a declaration is about, and the making of a new local.

use super::{Request, Scope};
use crate::env::Opt;
use crate::env::vars::{Attributes, ScopeKind, Value, Variable};
use crate::exec::Shell;
use crate::expand::ignores_assignment;
use crate::syntax::Name;

impl Request {
    /// The binding that the request is about, if it exists.
    pub(super) fn existing<'s>(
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

    /// Makes the binding if it is a new local. Returns its scope, or why there can be none.
    #[inline]
    pub(super) fn bind(
        &self,
        shell: &mut Shell,
        name: &Name,
    ) -> Result<u32, &'static str> {
        let Scope::Local(scope) = self.scope else {
            // `name=value export name` lasts.
            if self
                .added
                .intersects(Attributes::EXPORT | Attributes::READONLY)
                && (shell
                    .env
                    .running
                    .command
                    .as_ref()
                    .is_some_and(|command| command.assigns(name))
                    || shell.env.is_on(Opt::Keyword))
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
            return Err("readonly variable");
        }
        if hidden.is_dynamic() && ignores_assignment(name) {
            return Err("variable may not be assigned value");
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
            && command.is_some_and(|command| command.assigns(name));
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
        variable
            .attributes
            .set(Attributes::FROM_TEMPORARY, is_replaced);
        // An array does not take over the value from before the call.
        if is_replaced && outer < scope && self.makes_array() {
            variable.value = Value::Unset;
            variable.value.make_array(self.is_assoc);
        }
        Ok(scope)
    }
}
