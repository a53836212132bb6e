//! Pipelines of two or more stages.

use super::direct::Company;
use crate::env::traps::{DEBUG, ERR};
use crate::env::{Flow, Opt, Outcome, Result, Status};
use crate::exec::jobs::{Job, JobKey, Pipes};
use crate::exec::{Shell, Then};
use crate::syntax::ast::{CommandKind, Node};
use crate::sys::fd;
use crate::sys::private_fd::PrivateFd;
use crate::sys::process::State;

impl Shell<'_> {
    /// Runs a pipeline in the foreground, and sets `PIPESTATUS`.
    pub(in crate::exec) fn run_stages(&mut self, stages: &[Node]) -> Outcome {
        let job = self.open_job(false);
        let started = match stages.split_last() {
            Some((last, others))
                if self.env.is_on(Opt::Lastpipe)
                    && !self.rt.jobs.has_control() =>
            {
                self.run_last_here(job, others, last)
            }
            _ => self.start_stages(job, stages, None, false),
        };
        let ended = self.wait_for_job(job);
        Ok(self.pipeline_status(&started.and(ended)?))
    }

    pub(super) fn pipeline_status(&mut self, job: &Job) -> Status {
        self.env.pipe_status = job
            .processes
            .iter()
            .map(|process| process.state.status())
            .collect();
        job.status()
    }

    /// `shopt -s lastpipe`
    fn run_last_here(
        &mut self,
        job: JobKey,
        others: &[Node],
        last: &Node,
    ) -> Result<()> {
        let (reader, writer) = self.pipe()?;
        self.start_stages(job, others, Some(&writer), false)?;
        drop(writer);
        let mark = self.rt.undo_log.len();
        self.replace(fd::STDIN, reader.number())
            .map_err(|error| self.lack_of("pipe error", error))?;
        drop(reader);
        let outcome = self.run(last, Then::GoOn);
        self.undo_redirections(mark);
        self.rt.jobs.add_process(
            job,
            0,
            State::Exited(outcome.unwrap_or_else(Flow::status)),
            Some(last.clone()),
        );
        outcome.map(drop)
    }

    /// Starts every stage. The last writes to `output`, or where the shell does.
    pub(super) fn start_stages(
        &mut self,
        job: JobKey,
        stages: &[Node],
        output: Option<&PrivateFd>,
        is_background: bool,
    ) -> Result<()> {
        // Under job control the first process must exist to lead the group.
        let may_skip_fork = !is_background
            && self.rt.jobs.get(job).is_some_and(|job| job.group.is_none());
        let mut input = None;
        for (index, node) in stages.iter().enumerate() {
            let (reader, writer) = (index + 1 < stages.len())
                .then(|| self.pipe())
                .transpose()?
                .unzip();
            let pipes = Pipes {
                stdin: input.as_ref(),
                stdout: writer.as_ref().or(output),
            };
            let is_simple = matches!(node.kind, CommandKind::Simple(_));
            if is_simple && !self.begin(node)? {
                self.rt.jobs.add_process(
                    job,
                    0,
                    State::Exited(0),
                    Some(node.clone()),
                );
                input = reader;
                continue;
            }
            self.env.command = Some(node.clone());
            let is_started = may_skip_fork
                && (index == 0
                    && writer.as_ref().map_or(Ok(false), |writer| {
                        self.feed_directly(job, node, writer)
                    })?
                    || self.start_directly(
                        job,
                        node,
                        pipes,
                        Company::InPipeline,
                    )?);
            if !is_started {
                self.fork(job, pipes, |shell| {
                    if is_background {
                        shell.enter_background(node, index == 0);
                    }
                    shell.rt.jobs.is_pipeline_stage = true;
                    if is_simple {
                        shell.env.hide_subshell_level();
                    }
                    shell.run_as_process(node)
                })?;
            }
            input = reader;
        }
        Ok(())
    }

    /// Runs the one command that this process was forked for.
    pub(super) fn run_as_process(&mut self, node: &Node) -> Outcome {
        match node.kind {
            CommandKind::Simple(_) => {
                // The parent runs these traps for a simple command.
                [DEBUG, ERR]
                    .into_iter()
                    .for_each(|event| self.env.traps.disarm(event));
            }
            CommandKind::Subshell(_) => {
                self.env.hide_subshell_level();
                self.rt.jobs.forget_inherited();
            }
            _ => self.forget_loops(),
        }
        self.run(node, Then::ExitAlone)
    }
}
