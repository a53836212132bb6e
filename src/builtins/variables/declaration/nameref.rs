//! Namerefs in a declaration: making one, following one, and ending one.

use super::{Operand, Request, Scope};
use crate::builtins::errors::{fail, not_a_name};
use crate::env::vars::{Attributes, Resolved, split_reference};
use crate::env::{Flow, Result};
use crate::exec::Shell;
use crate::expand::{ArrayItems, Mode};
use crate::syntax::Name;
use crate::text::{self, join};

fn bad_target(shell: &Shell, target: &[u8]) -> Flow {
    fail(
        shell,
        &join!("`", target, "': invalid variable name for name reference"),
    )
}

impl Request {
    /// Checks that `-n` can be carried out.
    pub(super) fn check_nameref(
        &self,
        shell: &Shell,
        operand: &Operand,
    ) -> Result<()> {
        let refuse_array = || {
            let target = text::split_once(operand.whole, b'=')
                .map_or(operand.whole, |split| split.0);
            fail(
                shell,
                &join!(target, ": reference variable cannot be an array"),
            )
        };
        if operand.subscript.is_some() {
            return Err(refuse_array());
        }
        let existing = self.existing(shell, &operand.name);
        let old = existing
            .filter(|it| !it.value.is_array())
            .and_then(|it| it.value.first())
            .map(|it| it.text());
        match (operand.value, operand.mode) {
            (Some(b""), Mode::Replace) => return Err(not_a_name(shell, b"")),
            (Some(target), Mode::Replace) => {
                self.check_target(shell, operand, target)?
            }
            (Some(more), Mode::Append) => {
                let target = join!(old.as_deref().unwrap_or_default(), more);
                if split_reference(&target).is_some() {
                    self.check_target(shell, operand, &target)?;
                }
            }
            (None, _)
                if let Some(old) =
                    old.filter(|old| split_reference(old).is_none()) =>
            {
                return Err(bad_target(shell, &old));
            }
            (None, _) => {}
        }
        match existing {
            Some(variable) if variable.value.is_array() => Err(refuse_array()),
            Some(variable)
                if variable.has(Attributes::READONLY)
                    && variable.is_assigned() =>
            {
                Err(fail(shell, &join!(operand.name, ": readonly variable")))
            }
            // A number is no name.
            _ if self.added.contains(Attributes::INTEGER)
                && operand.value.is_some() =>
            {
                Err(Flow::BuiltinFailed(1))
            }
            _ => Ok(()),
        }
    }

    fn check_target(
        &self,
        shell: &Shell,
        operand: &Operand,
        target: &[u8],
    ) -> Result<()> {
        let (name, _) =
            split_reference(target).ok_or_else(|| bad_target(shell, target))?;
        if name != operand.name.bytes() {
            return Ok(());
        }
        let is_local = matches!(self.scope, Scope::Local(_));
        let message = match is_local {
            true => join!("warning: ", name, ": circular name reference"),
            false => {
                join!(name, ": nameref variable self references not allowed")
            }
        };
        // bash checks a whole value in the builtin, and any value as it stores it.
        if operand.mode == Mode::Replace {
            shell.env.complain(&message);
        }
        if is_local || operand.mode == Mode::Append {
            shell.env.report(&message);
        }
        if is_local {
            Ok(())
        } else {
            Err(Flow::BuiltinFailed(1))
        }
    }

    /// Makes the operand, which is a nameref, name its target.
    pub(super) fn follow_nameref(
        &self,
        shell: &mut Shell,
        operand: &mut Operand,
        has_list: bool,
    ) -> Result<()> {
        let resolved = match self.scope {
            // Here a subscript makes the nameref itself an array.
            Scope::Global if operand.subscript.is_some() => return Ok(()),
            Scope::Global if shell.env.is_in_function() => {
                shell.env.vars.resolve_from(&operand.name, 0)
            }
            _ => shell.expander().resolve(&operand.name),
        };
        match resolved {
            Resolved::Whole(target) => operand.name = target,
            Resolved::Element(array, subscript) if has_list => {
                return Err(shell.env.discard_command(&join!(
                    "`",
                    array,
                    "[",
                    subscript,
                    "]': not a valid identifier"
                )));
            }
            Resolved::Element(array, subscript) => {
                (operand.name, operand.subscript) = (array, Some(subscript))
            }
            _ => return Err(Flow::BuiltinFailed(1)),
        }
        Ok(())
    }

    /// Checks the value that a nameref without a target is to get without `-n`.
    pub(super) fn check_first_target(
        &self,
        shell: &mut Shell,
        name: &Name,
        target: &[u8],
    ) -> Result<()> {
        if split_reference(target).is_some()
            && !self.added.contains(Attributes::INTEGER)
        {
            return Ok(());
        }
        let failure = match self.scope {
            _ if split_reference(target).is_some() => Flow::BuiltinFailed(1),
            Scope::Local(_) => bad_target(shell, target),
            _ => not_a_name(shell, target),
        };
        if self.scope == Scope::Global {
            shell.env.vars.remove(name, 0);
        }
        Err(failure)
    }

    /// `+n` on a nameref. A value and other attributes are for its target.
    pub(super) fn end_nameref(
        &self,
        shell: &mut Shell,
        operand: Operand,
        items: Option<ArrayItems>,
    ) -> Result<()> {
        let name = shell.env.vars.last_nameref(&operand.name);
        let Some(variable) = shell.env.vars.get(&name) else {
            return Ok(());
        };
        let scope = variable.scope();
        if variable.has(Attributes::READONLY)
            && (variable.is_assigned()
                || self.removed.contains(Attributes::READONLY))
        {
            return Err(fail(shell, &join!(name, ": readonly variable")));
        }
        let rest = Self {
            removed: self.removed - Attributes::NAMEREF,
            ..*self
        };
        if operand.value.is_some() || rest.selects() || !rest.removed.is_empty()
        {
            rest.apply(shell, operand, items)?;
        }
        shell.env.vars.entry_in(&name, scope).attributes -= Attributes::NAMEREF;
        Ok(())
    }
}
