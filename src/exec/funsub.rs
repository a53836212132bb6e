//! `${ …; }` and `${| …; }`: nofork command substitutions, or funsubs. They run
//! in the shell itself, much as a function's body does.

use super::Shell;
use crate::env::vars::{Attributes, ScopeKind};
use crate::env::{Flow, Opt, Outcome, Result};
use crate::syntax::Name;
use crate::syntax::ast::Node;
use crate::sys::fd::{self, STDOUT};
use crate::sys::private_fd::PrivateFd;
use crate::text::join;

impl Shell<'_> {
    /// Appends what the commands write. It goes to a file, since nobody is there
    /// to empty a pipe meanwhile.
    pub(super) fn capture_in_place(
        &mut self,
        commands: &[Node],
        out: &mut Vec<u8>,
    ) -> Result<()> {
        self.become_real()?;
        let mark = self.rt.undo_log.len();
        let file = PrivateFd::unnamed_file()
            .and_then(|file| self.replace(STDOUT, file.number()).map(|()| file))
            .map_err(|error| {
                self.resource_error("cannot open anonymous file", error)
            })?;
        let result = self.in_own_scope(|shell| shell.run_list(commands));
        self.undo_redirections(mark);
        result?;
        fd::read_from_start(file.number(), out)
            .map_err(|error| self.resource_error("read error", error))
    }

    /// What the commands leave in a `REPLY` of their own.
    pub(super) fn reply_of(&mut self, commands: &[Node]) -> Result<Vec<u8>> {
        let name = Name::new("REPLY");
        let mut reply = Vec::new();
        self.in_own_scope(|shell| {
            let vars = &mut shell.env.vars;
            if vars
                .get(&name)
                .is_some_and(|it| it.has(Attributes::READONLY))
            {
                shell.env.report(&join!(name, ": readonly variable"));
            } else {
                vars.entry_in(&name, vars.depth());
            }
            let outcome = shell.run_list(commands);
            reply = shell.env.text_of("REPLY").unwrap_or_default();
            outcome
        })?;
        Ok(reply)
    }

    /// Runs `body` where `local` and `return` work, and sets `$?`.
    fn in_own_scope(
        &mut self,
        body: impl FnOnce(&mut Self) -> Outcome,
    ) -> Result<()> {
        self.enter_call(b"${", "function")?;
        let outer = self.env.running.clone();
        self.env.running.is_in_funsub = true;
        self.env.running.builtin = "";
        let errexit = (!self.env.is_on(Opt::InheritErrexit))
            .then(|| self.env.is_on(Opt::Errexit));
        if errexit.is_some() {
            self.env.options.set(Opt::Errexit, false);
        }
        self.rt.context.trace_depth += 1;
        self.env.vars.push_scope(ScopeKind::Function);

        let outcome = body(self);

        self.restore_options();
        self.env.vars.pop_scope();
        self.env.react();
        self.rt.context.trace_depth -= 1;
        self.rt.context.call_depth -= 1;
        if let Some(is_on) = errexit {
            self.env.options.set(Opt::Errexit, is_on);
        }
        self.env.running = outer;
        let (Ok(status)
        | Err(Flow::Return(status) | Flow::DiscardCommand(status))) = outcome
        else {
            return outcome.map(drop);
        };
        self.env.params.status = status;
        self.rt.context.substitution_status = Some(status);
        Ok(())
    }
}
