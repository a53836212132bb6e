//! Command substitution and process substitution: what the expander asks of
//! the executor.

use super::{Fork, Subshell};
use crate::env::{Env, Opt, Outcome, Result};
use crate::exec::jobs::Launch;
use crate::exec::{Reading, Runtime, Shell, Tail};
use crate::expand::Host;
use crate::source::TextLines;
use crate::syntax;
use crate::syntax::ast::{
    Backquoted, CommandKind, Node, Redirect, RedirectOperator, SubshellBody,
};
use crate::sys::lazy_fork::{Plan, Source};
use crate::sys::private_fd::{self, PrivateFd};
use crate::sys::process::{self, Pid, State};
use crate::sys::signal::SIGINT;
use crate::sys::{Errno, fd, fs, signal};
use crate::text::join;

/// A `$(…)` that writes more becomes real, so that a limit can end it.
const MOST_VIRTUAL_OUTPUT: usize = 1 << 20;

impl Host for Runtime {
    fn capture(
        &mut self,
        env: &mut Env,
        body: &SubshellBody,
        out: &mut Vec<u8>,
    ) -> Result<()> {
        let mut shell = Shell { env, rt: self };
        let status = match &body.commands[..] {
            [only] if let Some(redirect) = lone_input(only) => {
                shell.read_file(redirect, out)?
            }
            commands => shell.capture(out, |shell| {
                shell.run_list_as(commands, Tail::LastCommand)
            })?,
        };
        shell.env.params.status = status;
        shell.rt.context.substitution_status = Some(status);
        Ok(())
    }

    fn capture_backquoted(
        &mut self,
        env: &mut Env,
        backquoted: &Backquoted,
        out: &mut Vec<u8>,
    ) -> Result<()> {
        let settings = env.syntax_settings();
        // Aliases may differ from one time to the next.
        let parse = || {
            syntax::parse_all(
                &backquoted.script,
                env.embedded_input(backquoted.map.clone()),
                &settings,
            )
            .ok()
            .map(SubshellBody::from)
        };
        if settings.aliases.is_none()
            && settings.verbose.is_none()
            && let Some(body) = backquoted.body.get_or_init(parse)
        {
            return self.capture(env, body, out);
        }
        let source = env.text_source("command substitution");
        let mut shell = Shell { env, rt: self };
        let lines = &mut TextLines(&backquoted.script);
        let status = shell.capture(out, |shell| {
            shell.run_source(source, lines, Reading::Subshell)
        })?;
        shell.env.params.status = status;
        shell.rt.context.substitution_status = Some(status);
        Ok(())
    }

    fn capture_in_place(
        &mut self,
        env: &mut Env,
        commands: &[Node],
        out: &mut Vec<u8>,
    ) -> Result<()> {
        Shell { env, rt: self }.capture_in_place(commands, out)
    }

    fn reply_of(
        &mut self,
        env: &mut Env,
        commands: &[Node],
    ) -> Result<Vec<u8>> {
        Shell { env, rt: self }.reply_of(commands)
    }

    fn substitute_process(
        &mut self,
        env: &mut Env,
        body: &SubshellBody,
        is_output: bool,
    ) -> Result<Vec<u8>> {
        Shell { env, rt: self }.substitute_process(body, is_output)
    }

    fn job_count(&self) -> usize {
        self.jobs.numbered().count()
    }
}

/// The redirection of `$(< file)`.
fn lone_input(node: &Node) -> Option<&Redirect> {
    match (&node.kind, &node.redirects[..]) {
        (CommandKind::Simple(command), [redirect])
            if command.words.is_empty() && command.assignments.is_empty() =>
        {
            (redirect.operator == RedirectOperator::Read
                && redirect.fd() == Some(fd::STDIN))
            .then_some(redirect)
        }
        _ => None,
    }
}

impl Shell<'_> {
    /// `$(< file)`, which in bash is no subshell.
    fn read_file(&mut self, redirect: &Redirect, out: &mut Vec<u8>) -> Outcome {
        let Some(path) = self.redirection_target(redirect)? else {
            return Ok(1);
        };
        match fs::read_file(&path) {
            Ok(contents) if out.is_empty() => *out = contents,
            Ok(contents) => out.extend(contents),
            Err(Errno::EISDIR) => {}
            Err(error) => {
                self.end_if_signalled()?;
                self.env.report(&join!(path, ": ", error));
                return Ok(1);
            }
        }
        Ok(0)
    }

    /// Appends the output of a subshell that runs `body`.
    #[inline]
    fn capture(
        &mut self,
        out: &mut Vec<u8>,
        body: impl FnOnce(&mut Self) -> Outcome,
    ) -> Outcome {
        let plan = Plan {
            piped: Some((self.env.pool.buffer(), MOST_VIRTUAL_OUTPUT)),
            ..Plan::default()
        };
        let subshell = self.subshell(plan, Fork::IfNeeded, |shell| {
            shell.rt.context.trace_depth += 1;
            if !shell.env.is_on(Opt::InheritErrexit) {
                shell.env.options.set(Opt::Errexit, false);
            }
            body(shell)
        })?;
        match subshell {
            Subshell::Ended(status, output) => {
                out.extend_from_slice(&output);
                self.env.pool.recycle(output);
                Ok(status)
            }
            Subshell::Running(pid, pipe) => {
                self.capture_process(pid, pipe, out)
            }
        }
    }

    /// Reads what a process writes to the end, background writers and all.
    fn capture_process(
        &mut self,
        pid: Pid,
        pipe: Option<PrivateFd>,
        out: &mut Vec<u8>,
    ) -> Outcome {
        let mut launch = Launch::default();
        self.add_process(&mut launch, pid, State::Running);
        if pipe.is_some_and(|pipe| fd::read_to_end(pipe.number(), out).is_err())
        {
            self.end_if_signalled()?;
        }
        let ended = self.wait_quietly(launch)?;
        // As in bash, an interrupted substitution interrupts its command.
        if matches!(ended.state(), State::Killed { signal: SIGINT, .. })
            && !signal::is_pending(SIGINT)
        {
            let _ = process::kill(process::id(), SIGINT);
        }
        self.end_if_signalled()?;
        for observer in self.rt.observers {
            observer.after_substitution()?;
        }
        Ok(ended.status())
    }

    fn substitute_process(
        &mut self,
        body: &SubshellBody,
        is_output: bool,
    ) -> Result<Vec<u8>> {
        self.watch_children()?;
        let (mut plan, mut writer) = (Plan::default(), None);
        plan.ignores_keyboard = !self.has_job_control();
        if is_output {
            let ends = self.pipe()?;
            (plan.stdin, writer) = (Some(Source::Pipe(ends.0)), Some(ends.1));
        } else {
            plan.piped = Some(Default::default());
        }
        let mut launch = Launch::detached();
        let subshell =
            self.add_subshell(&mut launch, plan, Fork::AtOnce, |shell| {
                // The writing end of an earlier `>(…)` would keep its reader waiting.
                let earlier = shell.rt.substituted.iter().copied();
                earlier
                    .filter(|&end| fd::is_write_only(end))
                    .for_each(fd::close);
                shell.rt.context.trace_depth += 1;
                shell.run_list_as(&body.commands, Tail::LastCommand)
            })?;
        self.env.params.last_background = Some(subshell.process().0);
        let end = self.end_for_script(writer.or(subshell.into_pipe()), 0)?;
        self.rt.substituted.push(end);
        Ok(join!("/dev/fd/", end))
    }

    /// A copy of our end of a pipe, at a number that a script is unlikely to use:
    /// the highest free one below 64, after `skipped` others.
    pub(super) fn end_for_script(
        &mut self,
        end: Option<PrivateFd>,
        skipped: usize,
    ) -> Result<fd::Fd> {
        end.ok_or(Errno::EBADF)
            .and_then(|end| {
                private_fd::high_copy_for_script(end.number(), skipped)
            })
            .map_err(|error| self.resource_error("pipe error", error))
    }

    #[cold]
    pub(in crate::exec) fn close_substituted(&mut self, kept: usize) {
        self.rt.substituted.drain(kept..).for_each(fd::close);
    }
}
