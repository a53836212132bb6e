//! `command &` and `coproc`.

use super::{Fork, Subshell};
use crate::expand::Mode;

use crate::diagnostic::Message;
use crate::env::{Fields, Outcome, Result};
use crate::exec::jobs::{Coprocess, Launch};
use crate::exec::{CommandType, Shell};
use crate::syntax::Name;
use crate::syntax::ast::{self, CommandKind, Node};
use crate::sys::fd;
use crate::sys::lazy_fork::{Plan, Source};
use crate::text::{self, join};

impl Shell<'_> {
    pub(in crate::exec) fn run_in_background(
        &mut self,
        node: &Node,
    ) -> Outcome {
        // As in bash, a `!` has no effect on the status of a job, only on errexit.
        if let CommandKind::Pipeline(pipeline) = &node.kind
            && pipeline.is_negated
            && self.rt.context.errexit_suppressions == 0
        {
            return self
                .suppressing_errexit(|shell| shell.run_in_background(node));
        }
        if let CommandKind::Pipeline(pipeline) = &node.kind
            && let ([only], None) = (&pipeline.stages[..], pipeline.timing)
        {
            return self.run_in_background(only);
        }
        if self.has_job_control()
            && let CommandKind::Simple(command) = &node.kind
            && let Some(name @ [b'%', ..]) = command.name().map(|it| it.bytes())
            && let Some(outcome) = self.resume_by_name(name, b"bg")
        {
            return outcome;
        }
        let mut launch = self.new_background_job()?;
        self.env.running.line = node.line;
        let started = match &node.kind {
            CommandKind::Pipeline(pipeline)
                if pipeline.stages.len() > 1 && pipeline.timing.is_none() =>
            {
                let stages = &pipeline.stages;
                self.start_stages(&mut launch, stages, stages.len(), true)
                    .map(drop)
            }
            kind => {
                if matches!(kind, CommandKind::Simple(_)) {
                    self.begin(node)?;
                }
                self.env.running.command = Some(node.clone());
                let run = |shell: &mut Self| shell.run_as_process(node);
                self.add_background(&mut launch, Plan::default(), node, run)
                    .map(drop)
            }
        };
        self.announce(&launch);
        started.map(|()| 0)
    }

    /// Adds a process that runs `node` by `body`. Without job control it is
    /// kept from the keyboard in other ways.
    pub(super) fn add_background(
        &mut self,
        launch: &mut Launch,
        mut plan: Plan,
        node: &Node,
        body: impl FnOnce(&mut Self) -> Outcome,
    ) -> Result<Subshell> {
        let is_shielded = !self.has_job_control();
        if is_shielded && plan.stdin.is_none() && !self.is_input_redirected() {
            plan.stdin = Some(match fd::has_null_device() {
                true => Source::NullInput,
                false => Source::Text(Vec::new(), 0, None),
            });
        }
        let command_type = match &node.kind {
            CommandKind::Simple(simple) => {
                Some(simple.name().map_or(CommandType::Program, |name| {
                    self.look_up_command(name)
                }))
            }
            _ => None,
        };
        plan.ignores_keyboard = is_shielded;
        let fork = match command_type {
            Some(CommandType::Program)
                if self.rt.jobs.coprocesses.is_empty() =>
            {
                Fork::IfNeeded
            }
            _ => Fork::AtOnce,
        };
        self.add_subshell(launch, plan, fork, |shell| {
            shell.close_coprocesses();
            let outcome = body(shell);
            // `$!` needs a process, however little there was to do.
            shell.become_real().and(outcome)
        })
    }

    fn announce(&mut self, launch: &Launch) {
        let jobs = &mut self.rt.jobs;
        let Some(job) = launch.key().and_then(|key| jobs.get(key)) else {
            return;
        };
        let (key, pid) = (job.key, job.pids().next_back().unwrap_or(0));
        self.env.params.last_background = Some(pid);
        let number = jobs.give_number(key);
        if self.env.is_at_prompt_level() {
            let _ =
                fd::write_all(fd::STDERR, &join!("[", number, "] ", pid, "\n"));
        }
    }

    pub(in crate::exec) fn run_coprocess(
        &mut self,
        node: &Node,
        coprocess: &ast::Coprocess,
    ) -> Outcome {
        self.env.running.line = node.line;
        self.env.running.command = Some(node.clone());
        let name = match &coprocess.name {
            Some(word) => self.expander().text(&word.parts)?,
            None => join!("COPROC"),
        };
        if !text::is_name(&name) {
            let span = coprocess.name.as_ref().map(|word| word.span);
            self.env.report(Message::not_a_name(&name).at(span));
            return Ok(1);
        }
        let mut launch = self.new_background_job()?;
        let (reader, writer) = self.pipe()?;
        let plan = Plan {
            stdin: Some(Source::Pipe(reader)),
            piped: Some(Default::default()),
            ..Plan::default()
        };
        let body = &coprocess.body;
        let subshell =
            self.add_background(&mut launch, plan, body, |shell| {
                shell.run_as_process(body)
            })?;
        self.announce(&launch);
        let pid = subshell.process().0;
        let ends = [
            self.end_for_script(subshell.into_pipe(), 0)?,
            // In bash the two ends of the other side come between.
            self.end_for_script(Some(writer), 2)?,
        ];
        for end in ends {
            let _ = fd::set_close_on_exec(end, true);
        }
        let (name, pid_name) =
            (Name::new(&name), Name::new(join!(name, "_PID")));
        let array = self.expander().array_name(&name);
        if let Some(array) = &array {
            let numbers: Fields = ends.iter().map(|end| join!(end)).collect();
            self.expander().assign_array(
                array,
                None,
                numbers.into(),
                Mode::Replace,
            )?;
        }
        self.expander().assign_text(&pid_name, &join!(pid))?;
        self.rt
            .jobs
            .coprocesses
            .extend(launch.key().map(|job| Coprocess { job, name, ends }));
        Ok(0)
    }
}
