//! `$(…)`, backquotes and `<(…)`: what the expander asks of the executor.

use super::direct::Company;
use super::rehearsal::before_effect;
use crate::env::{Env, Flow, Opt, Outcome, Result, Status};
use crate::exec::jobs::{JobKey, Pipes};
use crate::exec::{Reading, Runtime, Shell, Then};
use crate::expand::Host;
use crate::source::TextLines;
use crate::syntax;
use crate::syntax::ast::{
    Backquoted, CommandKind, Node, Redirect, RedirectOperator, SubshellBody,
};
use crate::sys::private_fd::{self, PrivateFd};
use crate::sys::process::{self, State};
use crate::sys::signal::SIGINT;
use crate::sys::{Errno, fd, fs, signal};
use crate::text::join;

impl Host for Runtime {
    fn capture(
        &mut self,
        env: &mut Env,
        body: &SubshellBody,
        out: &mut Vec<u8>,
    ) -> Result<()> {
        let mut shell = Shell { env, rt: self };
        let status = shell.capture(body, out)?;
        shell.note_substitution(status);
        Ok(())
    }

    fn capture_backquoted(
        &mut self,
        env: &mut Env,
        backquoted: &Backquoted,
        out: &mut Vec<u8>,
    ) -> Result<()> {
        let source = env.text_source("command substitution");
        let settings = env.syntax_settings();
        // Aliases may differ from one time to the next.
        let parse = || {
            syntax::parse_all(&backquoted.script, source.clone(), &settings)
                .ok()
                .map(SubshellBody::from)
        };
        if settings.aliases.is_none()
            && !settings.verbose
            && let Some(body) = backquoted.body.get_or_init(parse)
        {
            return self.capture(env, body, out);
        }
        let mut shell = Shell { env, rt: self };
        let status = shell.capture_job(out, |shell, job, writer| {
            shell.fork_substitution(job, writer, |shell| {
                shell.run_source(
                    source,
                    &mut TextLines(&backquoted.script),
                    Reading::Subshell,
                )
            })
        })?;
        shell.note_substitution(status);
        Ok(())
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
    fn note_substitution(&mut self, status: Status) {
        self.env.status = status;
        self.rt.substitution_status = Some(status);
    }

    pub(super) fn enter_substitution(&mut self) {
        self.rt.trace_depth += 1;
        if !self.env.is_on(Opt::InheritErrexit) {
            self.env.options.set(Opt::Errexit, false);
        }
    }

    fn capture(&mut self, body: &SubshellBody, out: &mut Vec<u8>) -> Outcome {
        let commands = &body.commands[..];
        if let [only] = commands
            && let Some(redirect) = lone_input(only)
        {
            return Ok(self
                .unforked(|shell| shell.read_file(redirect, out))?
                .unwrap_or_else(Flow::status));
        }
        if self.can_skip_fork(body, &[]) {
            return self.capture_here(commands, out);
        }
        if let Some(status) = self.rehearse(body, out)? {
            return Ok(status);
        }
        self.capture_job(out, |shell, job, writer| {
            if let [only] = commands
                && shell.start_sole_command(job, only, writer)?
            {
                return Ok(());
            }
            shell.fork_substitution(job, writer, |shell| {
                shell.run_list_then(commands, Then::Exit)
            })
        })
    }

    pub(super) fn capture_here(
        &mut self,
        commands: &[Node],
        out: &mut Vec<u8>,
    ) -> Outcome {
        self.capture_unforked(out, |shell| {
            shell.enter_substitution();
            shell.run_list(commands)
        })
    }

    fn read_file(&mut self, redirect: &Redirect, out: &mut Vec<u8>) -> Outcome {
        before_effect()?;
        let Some(path) = self.redirection_target(redirect)? else {
            return Ok(1);
        };
        match fs::read_file(&path) {
            Ok(contents) if out.is_empty() => *out = contents,
            Ok(contents) => out.extend(contents),
            Err(Errno::EISDIR) => {}
            Err(error) => {
                self.env.report(&join!(path, ": ", error));
                return Ok(1);
            }
        }
        Ok(0)
    }

    pub(super) fn capture_unforked(
        &mut self,
        out: &mut Vec<u8>,
        body: impl FnOnce(&mut Self) -> Outcome,
    ) -> Outcome {
        let outer = self.rt.captured.replace(std::mem::take(out));
        let mut captured = None;
        let outcome = self.unforked(|shell| {
            let outcome = body(shell);
            captured = std::mem::replace(&mut shell.rt.captured, outer);
            outcome
        });
        *out = captured.unwrap_or_default();
        Ok(outcome?.unwrap_or_else(Flow::status) & 0xff)
    }

    /// Starts a program or a pipeline with no subshell around it, and says
    /// whether the command was one.
    fn start_sole_command(
        &mut self,
        job: JobKey,
        node: &Node,
        writer: &PrivateFd,
    ) -> Result<bool> {
        let CommandKind::Pipeline(pipeline) = &node.kind else {
            return self.start_directly(
                job,
                node,
                Pipes {
                    stdin: None,
                    stdout: Some(writer),
                },
                Company::Alone,
            );
        };
        let is_plain = pipeline.stages.len() > 1
            && !pipeline.is_negated
            && pipeline.timing.is_none();
        if !is_plain
            || !self.may_share_process()
            || self.env.is_on(Opt::Lastpipe)
        {
            return Ok(false);
        }
        self.unforked(|shell| {
            shell.enter_substitution();
            shell.start_stages(job, &pipeline.stages, Some(writer), false)
        })??;
        Ok(true)
    }

    fn fork_substitution(
        &mut self,
        job: JobKey,
        writer: &PrivateFd,
        body: impl FnOnce(&mut Self) -> Outcome,
    ) -> Result<()> {
        self.fork(
            job,
            Pipes {
                stdin: None,
                stdout: Some(writer),
            },
            |shell| {
                shell.enter_substitution();
                body(shell)
            },
        )
    }

    /// Reads what a job writes to the end, background writers and all.
    fn capture_job(
        &mut self,
        out: &mut Vec<u8>,
        start: impl FnOnce(&mut Self, JobKey, &PrivateFd) -> Result<()>,
    ) -> Outcome {
        let (reader, writer) = self.pipe()?;
        let job = self.rt.jobs.open(None, self.env.is_on(Opt::Pipefail));
        let started = start(self, job, &writer);
        drop(writer);
        loop {
            match fd::read_some(
                reader.number(),
                out,
                out.len().clamp(512, 1 << 20),
            ) {
                Ok(1..) => {}
                Err(Errno::EINTR) if !signal::must_end_at_once() => {}
                _ => break,
            }
        }
        drop(reader);
        let ended = started.and(self.wait_quietly(job))?;
        // As in bash, an interrupted substitution interrupts its command.
        if matches!(ended.state(), State::Killed { signal: SIGINT, .. })
            && !signal::is_pending(SIGINT)
        {
            let _ = process::kill(process::id(), SIGINT);
        }
        Ok(ended.status())
    }

    fn substitute_process(
        &mut self,
        body: &SubshellBody,
        is_output: bool,
    ) -> Result<Vec<u8>> {
        let (reader, writer) = self.pipe()?;
        let (ours, pipes) = match is_output {
            true => (
                &writer,
                Pipes {
                    stdin: Some(&reader),
                    stdout: None,
                },
            ),
            false => (
                &reader,
                Pipes {
                    stdin: None,
                    stdout: Some(&writer),
                },
            ),
        };
        self.watch_children();
        let key = self.rt.jobs.open(None, false);
        let started = self.fork(key, pipes, |shell| {
            // The writing end of an earlier `>(…)` would keep its reader waiting.
            shell
                .rt
                .substituted
                .iter()
                .copied()
                .filter(|&end| fd::is_write_only(end))
                .for_each(fd::close);
            shell.rt.trace_depth += 1;
            shell.run_list_then(&body.commands, Then::Exit)
        });
        if let Some(job) = self.rt.jobs.get_mut(key) {
            job.is_detached = true;
            self.env.last_background = job.pids().next();
        }
        started?;
        let end = private_fd::high_copy_for_script(ours.number())
            .map_err(|error| self.lack_of("pipe error", error))?;
        self.rt.substituted.push(end);
        Ok(join!("/dev/fd/", end))
    }

    #[cold]
    pub(in crate::exec) fn close_substituted(&mut self, kept: usize) {
        self.rt.substituted.drain(kept..).for_each(fd::close);
    }
}
