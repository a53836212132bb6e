//! Simple commands in a pipeline, a `$(…)` or a job, started without a fork.

use super::needs::{Need, need_of_expanding, need_of_target};
use crate::env::{Fields, Flow, Opt, Result, Status};
use crate::exec::jobs::{JobKey, Pipes};
use crate::exec::{Meaning, Shell, Then};
use crate::syntax::ast::{
    CommandKind, Node, Redirect, RedirectOperator, SimpleCommand,
};
use crate::sys::fd;
use crate::sys::private_fd::PrivateFd;
use crate::sys::process::State;

/// Whether other commands are waiting to start beside this one.
#[derive(Clone, Copy, PartialEq)]
pub enum Company {
    Alone,
    /// Then nothing may block, or read what the command should.
    InPipeline,
    /// The same, for the commands that follow a `&`.
    InBackground,
}

fn cannot_block(redirect: &Redirect) -> bool {
    use RedirectOperator::{CopyInput, CopyOutput};
    redirect.is_text()
        || redirect.word.literal().is_some_and(|word| {
            word == b"/dev/null"
                || matches!(redirect.operator, CopyInput | CopyOutput)
                    && word.iter().all(u8::is_ascii_digit)
        })
}

impl Shell<'_> {
    /// Starts a program straight from this process, and says whether it could.
    pub(super) fn start_directly(
        &mut self,
        job: JobKey,
        node: &Node,
        pipes: Pipes,
        company: Company,
    ) -> Result<bool> {
        let CommandKind::Simple(command) = &node.kind else {
            return Ok(false);
        };
        if !self.may_start_directly(node, command, company) {
            return Ok(false);
        }
        let started = self.unforked(|shell| {
            shell.enter_directly(node, company);
            let mut words = shell.env.pool.fields();
            shell.expander().fields(&command.words, &mut words)?;
            if !words.first().is_some_and(|name| {
                matches!(shell.meaning_of(name), Meaning::Program)
            }) {
                return Ok(false);
            }
            shell.with_prefix(&command.assignments, |shell| {
                shell.start_expanded(job, node, &words, pipes)
            })?;
            shell.env.pool.recycle_fields(words);
            Ok(true)
        })?;
        Ok(started.unwrap_or_else(|flow| {
            self.add_ended(job, node, flow.status());
            true
        }))
    }

    fn enter_directly(&mut self, node: &Node, company: Company) {
        self.env.line = node.line;
        self.env.command = Some(node.clone());
        match company {
            Company::InPipeline => self.env.hide_subshell_level(),
            Company::InBackground => self.env.change_shell_level(-1),
            Company::Alone => {
                self.enter_substitution();
                self.env.change_shell_level(-1);
            }
        }
    }

    fn may_start_directly(
        &self,
        node: &Node,
        command: &SimpleCommand,
        company: Company,
    ) -> bool {
        let is_program = command.name.as_ref().map(|name| {
            matches!(self.remembered_meaning(command, name), Meaning::Program)
        });
        if is_program == Some(false)
            || command.words.is_empty()
            || !self.may_share_process()
            || self.env.is_on(Opt::Keyword)
        {
            return false;
        }
        // A name that turns out to be no program's is expanded a second time.
        let most = if company == Company::Alone && is_program.is_some() {
            Need::Substitution
        } else {
            Need::Nothing
        };
        let is_fit = |redirect: &Redirect| {
            need_of_target(redirect) <= most
                && (company == Company::Alone || cannot_block(redirect))
        };
        need_of_expanding(command) <= most && node.redirects.iter().all(is_fit)
    }

    fn start_expanded(
        &mut self,
        job: JobKey,
        node: &Node,
        words: &Fields,
        pipes: Pipes,
    ) -> Result<()> {
        if self.env.is_on(Opt::Xtrace) {
            self.trace_words(words);
        }
        if node.redirects.is_empty() {
            return self.start_program(job, words, None, pipes);
        }
        let mark = self.rt.undo_log.len();
        let wired = pipes
            .ends()
            .try_for_each(|(end, target)| self.replace(target, end));
        let started = wired
            .map_err(|error| self.lack_of("pipe error", error))
            .and_then(|()| {
                self.with_program_redirections(&node.redirects, |shell| {
                    shell.start_program(job, words, None, Pipes::default())
                })
            });
        self.undo_redirections(mark);
        started?.ok_or(Flow::Exit(1))
    }

    fn add_ended(&mut self, job: JobKey, node: &Node, status: Status) {
        self.rt.jobs.add_process(
            job,
            0,
            State::Exited(status),
            Some(node.clone()),
        );
    }

    /// Runs an `echo` or `printf` here, straight into its pipe, and says
    /// whether the stage was one.
    pub(super) fn feed_directly(
        &mut self,
        job: JobKey,
        node: &Node,
        pipe: &PrivateFd,
    ) -> Result<bool> {
        let CommandKind::Simple(command) = &node.kind else {
            return Ok(false);
        };
        let is_fit = self.names_builtin(command, &["echo", "printf"])
            && node.redirects.is_empty()
            && need_of_expanding(command) == Need::Nothing;
        if !is_fit || !self.may_share_process() {
            return Ok(false);
        }
        let mut output = self.env.pool.buffer();
        let status = self.capture_unforked(&mut output, |shell| {
            shell.env.hide_subshell_level();
            shell.run(node, Then::GoOn)
        })?;
        if fd::pipe_holds(pipe.number(), output.len()) {
            // We hold the reading end, so this cannot fail for want of one.
            let _ = fd::write_all(pipe.number(), &output);
            self.add_ended(job, node, status);
        } else {
            self.fork(
                job,
                Pipes {
                    stdin: None,
                    stdout: Some(pipe),
                },
                |shell| Ok(shell.print(&output)?.max(status)),
            )?;
        }
        self.env.pool.recycle(output);
        Ok(true)
    }
}
