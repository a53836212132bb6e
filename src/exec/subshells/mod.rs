//! Subshells: `( )`, `$( )`, `<( )`, the stages of a pipeline, `&` and `coproc`.
//!
//! Each begins with [`Shell::subshell`], which saves the shell's state and
//! runs the commands in this process until `sys::lazy_fork` finds that they
//! need one of their own.
//!
//! Takes commands, and gives a status and any piped output. Start at that
//! function, then `substitution` or `pipeline`.

mod background;
mod pipeline;
mod substitution;

use super::jobs::Launch;
use super::{Shell, Tail};
use crate::env::traps::{DEBUG, ERR, RETURN};
use crate::env::{Flow, Opt, Outcome, Result, Status};
use crate::syntax::ast::{Node, SubshellBody};
use crate::sys::lazy_fork::{self, Ending, Plan};
use crate::sys::private_fd::PrivateFd;
use crate::sys::process::{Pid, State};
use crate::sys::signal::SIGCHLD;

/// When a subshell gets its process.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fork {
    IfNeeded,
    AtOnce,
}

/// What the parent has of a subshell that it has begun.
pub(super) enum Subshell {
    /// It has ended without a process: its status and its piped output.
    Ended(Status, Vec<u8>),
    /// Its process, and the pipe that its output comes from.
    Running(Pid, Option<PrivateFd>),
}

impl Subshell {
    fn into_pipe(self) -> Option<PrivateFd> {
        match self {
            Self::Ended(..) => None,
            Self::Running(_, pipe) => pipe,
        }
    }

    fn process(&self) -> (Pid, State) {
        match *self {
            Self::Ended(status, _) => (0, State::Exited(status)),
            Self::Running(pid, _) => (pid, State::Running),
        }
    }
}

impl Shell<'_> {
    /// `( … )`
    pub(super) fn run_subshell(
        &mut self,
        node: &Node,
        body: &SubshellBody,
        tail: Tail,
    ) -> Outcome {
        self.env.running.line = node.line;
        self.env.running.command = Some(node.clone());
        let run = |shell: &mut Self| {
            shell.forget_loops();
            let context = &mut shell.rt.context;
            context.subshell_line = Some((node.line, context.call_depth));
            let status = shell.with_redirections(&node.redirects, |shell| {
                shell.let_go_of_outputs();
                let outcome =
                    shell.run_list_as(&body.commands, Tail::LastCommand);
                // The EXIT trap's output is redirected too.
                match lazy_fork::is_active() {
                    true => outcome,
                    false => shell.exit_process(outcome),
                }
            });
            Ok(
                status?
                    .unwrap_or_else(|| shell.failed_redirection_status(node)),
            )
        };
        // A subshell that has nothing else left to do is isolation enough.
        if tail != Tail::No
            && self.env.running.subshell_depth > 0
            && !self.env.traps.any_armed()
            && !self.has_own_jobs()
        {
            self.env.deepen_subshell();
            self.forget_parent_jobs();
            return run(self);
        }
        let mut launch = self.new_job();
        self.add_subshell(
            &mut launch,
            Plan::default(),
            Fork::IfNeeded,
            |shell| {
                shell.forget_parent_jobs();
                run(shell)
            },
        )?;
        let status = self.wait_for(launch)?.status();
        self.finish_command(node, status)
    }

    /// Puts the loops around a subshell out of the reach of its `break`.
    fn forget_loops(&mut self) {
        if !self.env.options.is_compatible_with(Opt::Compat44) {
            self.rt.context.loop_depth = 0;
        }
    }

    /// Runs `body` as a subshell that is a part of a job.
    pub(super) fn add_subshell(
        &mut self,
        launch: &mut Launch,
        mut plan: Plan,
        fork: Fork,
        body: impl FnOnce(&mut Self) -> Outcome,
    ) -> Result<Subshell> {
        plan.group = self.group_of(launch);
        // Ctrl-Z can stop only a process.
        let fork = if plan.group.is_some() {
            Fork::AtOnce
        } else {
            fork
        };
        let subshell = self.subshell(plan, fork, body)?;
        let (pid, state) = subshell.process();
        self.add_process(launch, pid, state);
        Ok(subshell)
    }

    /// Runs `body` as a subshell. Only the parent returns.
    #[inline]
    fn subshell(
        &mut self,
        plan: Plan,
        fork: Fork,
        body: impl FnOnce(&mut Self) -> Outcome,
    ) -> Result<Subshell> {
        if lazy_fork::is_unwinding() {
            return Err(Flow::Forked);
        }
        let must_fork = fork == Fork::AtOnce
            || self.rt.always_forks
            || self.env.traps.is_armed(SIGCHLD)
            || !self.rt.limits.are_wide();
        let is_input_redirected = self.is_input_redirected();
        let saved = self.env.enter_subshell();
        let context = self.rt.context.clone();
        // What the parent has redirected is never undone in the subshell.
        let undo_log = std::mem::take(&mut self.rt.undo_log);
        let inner = &mut self.rt.context;
        inner.is_input_redirected = is_input_redirected;
        inner.before_trap = None;
        inner.running_traps &= 1 << DEBUG | 1 << ERR | 1 << RETURN;

        let entered = lazy_fork::enter(plan);
        let outcome = match must_fork {
            true => self.become_real().and_then(|()| body(self)),
            false => body(self),
        };
        let ending = lazy_fork::leave(entered);
        if matches!(ending, Ending::InChild) {
            self.exit_process(outcome);
        }

        (self.rt.context, self.rt.undo_log) = (context, undo_log);
        self.env.leave_subshell(saved);
        match ending {
            Ending::Virtual(output) => {
                let status = outcome.unwrap_or_else(Flow::status);
                Ok(Subshell::Ended(status & 0xff, output))
            }
            Ending::Started(pid, output) => {
                self.become_real()?;
                Ok(Subshell::Running(pid, output))
            }
            Ending::Cancelled(reason) => {
                self.env.report(&reason);
                Ok(Subshell::Ended(1, Vec::new()))
            }
            Ending::Failed(call, error) => {
                Err(self.resource_error(call, error))
            }
            Ending::InChild | Ending::Unwinding => Err(Flow::Forked),
        }
    }
}
