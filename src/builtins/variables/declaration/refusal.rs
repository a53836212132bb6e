//! Why a variable cannot be declared, and how bash says so.

use std::rc::Rc;

use super::{Operand, Request, Scope};
use crate::builtins::errors::fail;
use crate::env::vars::{Attributes, Value, Variable};
use crate::env::{Env, Flow, FrameKind};
use crate::exec::Shell;
use crate::syntax::Name;
use crate::syntax::ast::CommandKind;
use crate::text::join;

/// The name of the function, if the running command is its first.
fn just_called(env: &Env) -> Option<&[u8]> {
    let FrameKind::Function(function) = &env.calls.last()?.kind else {
        return None;
    };
    let mut command = &*function.body;
    loop {
        command = match &command.kind {
            CommandKind::Group(commands) => commands.first()?,
            CommandKind::AndOr(first, _) => first,
            _ => break,
        };
    }
    Rc::ptr_eq(command, env.running.command.as_ref()?).then_some(&function.name)
}

impl Request {
    /// Why the variable cannot be declared so.
    pub(super) fn conflict(
        &self,
        variable: &Variable,
        operand: &Operand,
    ) -> Option<&'static str> {
        let changes_value = operand.value.is_some()
            || self.removed.contains(Attributes::READONLY)
            || variable.value.is_array()
                && (self.removes_indexed || self.removes_assoc);
        Some(match variable.value {
            _ if changes_value && variable.has(Attributes::READONLY) => {
                "readonly variable"
            }
            Value::Indexed(_) if self.removes_indexed => {
                "cannot destroy array variables in this way"
            }
            Value::Assoc(_) if self.removes_assoc => {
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

    /// Reports a problem, and gives what follows from it.
    #[cold]
    pub(super) fn refuse(
        &self,
        shell: &Shell,
        name: &Name,
        problem: &str,
        has_list: bool,
    ) -> Flow {
        let (env, message) = (&*shell.env, join!(name, ": ", problem));
        if !has_list {
            return match self.scope == Scope::Visible && !self.makes_array() {
                true => env
                    .report_survivable(&message)
                    .err()
                    .unwrap_or(Flow::BuiltinFailed(1)),
                false => fail(shell, &message),
            };
        }
        // bash assigns a list before the builtin runs, so the message is signed by
        // what ran last. Where it first makes the variable, it goes on after that.
        let makes_variable = env.is_in_function()
            && (self.makes_array() || matches!(self.scope, Scope::Local(_)));
        let early = match just_called(env).filter(|_| makes_variable) {
            Some(function) => join!(function, ": ", message),
            None => message.clone(),
        };
        let is_own_readonly = matches!(self.scope, Scope::Local(_))
            && self
                .existing(shell, name)
                .is_some_and(|it| it.has(Attributes::READONLY));
        if !makes_variable || self.scope == Scope::Visible || is_own_readonly {
            return env.discard_command(&early);
        }
        env.report(&early);
        fail(shell, &message)
    }
}
