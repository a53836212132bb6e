//! Everything that runs apart from the shell's own state, in a process of its
//! own or, where nothing could tell, without one.

mod background;
mod direct;
mod isolation;
mod needs;
mod pipeline;
pub(super) mod rehearsal;
mod substitution;

use super::jobs::Pipes;
use super::{Shell, Then};
use crate::env::{Flow, Opt, Outcome, Result};
use crate::syntax::ast::{Node, SubshellBody};
pub(super) use background::Coprocess;

impl Shell<'_> {
    /// `( … )`
    pub(super) fn run_subshell(
        &mut self,
        node: &Node,
        body: &SubshellBody,
        then: Then,
    ) -> Outcome {
        self.env.line = node.line;
        self.env.command = Some(node.clone());
        let run = |shell: &mut Self, then| {
            shell.forget_loops();
            let status = shell.with_redirections(&node.redirects, |shell| {
                if then != Then::GoOn {
                    shell.let_go_of_outputs();
                }
                let outcome = shell.run_list_then(&body.commands, then);
                // The EXIT trap's output is redirected too.
                if then != Then::GoOn {
                    shell.exit_process(outcome)
                } else {
                    outcome
                }
            });
            Ok(status?.unwrap_or_else(|| shell.unredirected(node)))
        };
        // A subshell that has nothing else left to do is isolation enough.
        if then != Then::GoOn
            && self.env.subshell_depth > 0
            && !self.env.traps.any_armed()
            && self.rt.jobs.all().next().is_none()
        {
            self.env.enter_forked_subshell();
            return run(self, Then::Exit);
        }
        // Ctrl-Z can stop only a process.
        let status = if (!self.rt.jobs.has_control()
            || crate::sys::rehearsal::is_on())
            && self.can_skip_fork(body, &node.redirects)
        {
            self.unforked(|shell| run(shell, Then::GoOn))?
                .unwrap_or_else(Flow::status)
                & 0xff
        } else {
            let job = self.open_job(false);
            let started = self.fork(job, Pipes::default(), |shell| {
                shell.rt.jobs.forget_inherited();
                run(shell, Then::Exit)
            });
            let ended = self.wait_for_job(job);
            started.and(ended)?.status()
        };
        self.conclude(node, status)
    }

    /// Puts the loops around a subshell out of the reach of its `break`.
    fn forget_loops(&mut self) {
        if !self.env.options.is_compatible_with(Opt::Compat44) {
            self.rt.loop_depth = 0;
        }
    }

    /// Runs `body` as a subshell in this process. The inner result is how the
    /// subshell ended; the outer one is for a signal that ends its parent too.
    fn unforked<T>(
        &mut self,
        body: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<Result<T>> {
        let snapshot = self.env.enter_unforked_subshell();
        let armed = self.env.traps.suspend();
        let rt = &mut *self.rt;
        let outer = (
            rt.loop_depth,
            rt.trace_depth,
            rt.before_trap.take(),
            rt.is_special_call,
            rt.substitution_status,
        );
        let saved_options = rt.saved_options.len();

        let result = body(self);

        let rt = &mut *self.rt;
        rt.saved_options.truncate(saved_options);
        (
            rt.loop_depth,
            rt.trace_depth,
            rt.before_trap,
            rt.is_special_call,
            rt.substitution_status,
        ) = outer;
        self.env.traps.resume(armed);
        self.env.leave_unforked_subshell(snapshot);
        if matches!(result, Err(Flow::Interrupt)) {
            rehearsal::before_effect()?;
            self.handle_signals()?;
            return Err(Flow::Interrupt);
        }
        Ok(result)
    }
}
