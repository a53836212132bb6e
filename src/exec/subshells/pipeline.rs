//! Pipelines of two or more stages.

use super::{Fork, Subshell};
use crate::env::traps::{DEBUG, ERR, EXIT};
use crate::env::{Flow, Opt, Outcome, Result};
use crate::exec::jobs::Launch;
use crate::exec::{Shell, Tail};
use crate::syntax::ast::{CommandKind, Node};
use crate::sys::lazy_fork::{Plan, Source};
use crate::sys::process::State;

/// What a pipe holds; a stage that writes more must wait for its reader.
const PIPE_CAPACITY: usize = 64 * 1024;

impl Shell<'_> {
    /// Runs a pipeline in the foreground, and sets `PIPESTATUS`.
    pub(in crate::exec) fn run_stages(&mut self, stages: &[Node]) -> Outcome {
        let mut launch = self.new_job();
        let started =
            match self.env.is_on(Opt::Lastpipe) && !self.has_job_control() {
                true => self.run_last_here(&mut launch, stages),
                false => self
                    .start_stages(&mut launch, stages, stages.len(), false)
                    .map(drop),
            };
        let ended = self.wait_for(launch);
        let job = started.and(ended)?;
        let states = job.processes.iter().map(|process| process.state);
        self.env.params.pipe_status = states.map(State::status).collect();
        Ok(job.status())
    }

    /// `shopt -s lastpipe`
    fn run_last_here(
        &mut self,
        launch: &mut Launch,
        stages: &[Node],
    ) -> Result<()> {
        let Some((last, others)) = stages.split_last() else {
            return Ok(());
        };
        let input = self.start_stages(launch, stages, others.len(), false)?;
        let outcome = self
            .with_stdin(input.unwrap_or(Source::NullInput), |shell| {
                shell.run(last, Tail::No)
            });
        let status = outcome.unwrap_or_else(Flow::status);
        let running = self.env.running.command.replace(last.clone());
        self.add_process(launch, 0, State::Exited(status));
        self.env.running.command = running;
        outcome.map(drop)
    }

    /// Starts the first `count` stages, and gives the input for the next one.
    pub(super) fn start_stages(
        &mut self,
        launch: &mut Launch,
        stages: &[Node],
        count: usize,
        is_background: bool,
    ) -> Result<Option<Source>> {
        let mut input = None;
        for (index, node) in stages[..count].iter().enumerate() {
            let is_simple = matches!(node.kind, CommandKind::Simple(_));
            let is_skipped = is_simple && !self.begin(node)?;
            self.env.running.command = Some(node.clone());
            let is_piped = index + 1 < stages.len();
            let plan = Plan {
                stdin: input.take(),
                piped: is_piped
                    .then(|| (self.env.pool.buffer(), PIPE_CAPACITY)),
                ..Plan::default()
            };
            let run = |shell: &mut Self| {
                shell.rt.context.is_pipeline_stage = true;
                if is_simple {
                    shell.env.hide_subshell_level();
                }
                if is_skipped {
                    Ok(0)
                } else {
                    shell.run_as_process(node)
                }
            };
            let stage = match is_background {
                true => self.add_background(launch, plan, node, run)?,
                false => {
                    self.add_subshell(launch, plan, Fork::IfNeeded, run)?
                }
            };
            input = match stage {
                Subshell::Ended(_, output) => {
                    Some(Source::Text(output, 0, None))
                }
                Subshell::Running(_, output) => output.map(Source::Pipe),
            };
        }
        Ok(input)
    }

    /// Runs the one command that this subshell is for.
    pub(super) fn run_as_process(&mut self, node: &Node) -> Outcome {
        match node.kind {
            CommandKind::Simple(_) => {
                // The parent runs these traps for a simple command.
                self.env.traps.disarm(DEBUG);
                self.env.traps.disarm(ERR);
            }
            CommandKind::Subshell(_) => {
                self.env.hide_subshell_level();
                self.forget_parent_jobs();
            }
            CommandKind::Group(_) => self.forget_loops(),
            _ => {
                self.forget_loops();
                let outcome = self.run(node, Tail::OnlyCommand);
                // bash does not run an EXIT trap that a bare loop, `if` or list sets.
                self.env.traps.disarm(EXIT);
                return outcome;
            }
        }
        self.run(node, Tail::OnlyCommand)
    }
}
