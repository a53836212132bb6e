//! `command &` and `coproc`.

use std::rc::Rc;

use nix::fcntl::OFlag;

use super::direct::Company;
use crate::env::vars::Value;
use crate::env::{Opt, Outcome, Result};
use crate::exec::Shell;
use crate::exec::jobs::{JobKey, Pipes};
use crate::exec::redirect::Undo;
use crate::syntax::Name;
use crate::syntax::ast::{self, CommandKind, Node};
use crate::sys::fd::{self, Fd};
use crate::sys::private_fd::{self, PrivateFd};
use crate::sys::signal::{Disposition, SIGINT, SIGQUIT};
use crate::text::{self, join};

/// Our ends of the pipes of the latest `coproc`.
pub struct Coprocess {
    job: JobKey,
    name: Name,
    ends: [Fd; 2],
}

impl Shell<'_> {
    pub(in crate::exec) fn run_in_background(
        &mut self,
        node: &Node,
    ) -> Outcome {
        // As in bash, a `!` has no effect on the status of a job.
        if let CommandKind::Pipeline(pipeline) = &node.kind
            && let ([only], None) = (&pipeline.stages[..], pipeline.timing)
        {
            return self.run_in_background(only);
        }
        let has_control = self.rt.jobs.has_control();
        if has_control
            && let CommandKind::Simple(command) = &node.kind
            && let Some(name @ [b'%', ..]) = command.name.as_deref()
            && let Some(outcome) = self.resume_by_name(name, b"bg")
        {
            return outcome;
        }
        let job = self.open_job(true);
        self.rt.jobs.detaches_input =
            !has_control && !self.is_input_redirected();
        self.rt.jobs.shields_background = !has_control;
        self.env.line = node.line;
        let started = match &node.kind {
            CommandKind::Pipeline(pipeline)
                if pipeline.stages.len() > 1 && pipeline.timing.is_none() =>
            {
                self.start_stages(job, &pipeline.stages, None, true)
            }
            kind => (if matches!(kind, CommandKind::Simple(_)) {
                self.begin(node)
            } else {
                Ok(true)
            })
            .and_then(|_| {
                self.env.command = Some(node.clone());
                if !has_control && self.start_program_job(job, node)? {
                    return Ok(());
                }
                self.fork(job, Pipes::default(), |shell| {
                    shell.enter_background(node, true);
                    shell.run_as_process(node)
                })
            }),
        };
        self.announce(job, started)
    }

    /// Starts `program &` without a fork, and says whether it could.
    fn start_program_job(&mut self, key: JobKey, node: &Node) -> Result<bool> {
        let null = || PrivateFd::open(b"/dev/null", OFlag::O_RDONLY);
        let (CommandKind::Simple(_), Ok(input)) = (
            &node.kind,
            self.rt.jobs.detaches_input.then(null).transpose(),
        ) else {
            return Ok(false);
        };
        if let Some(job) = self.rt.jobs.get_mut(key) {
            job.is_shielded = true;
        }
        let pipes = Pipes {
            stdin: input.as_ref(),
            stdout: None,
        };
        if !self.start_directly(key, node, pipes, Company::InBackground)? {
            return Ok(false);
        }
        // `$!` needs a process even if the program could not be started.
        if let Some(job) = self.rt.jobs.get_mut(key)
            && let Some(failed) = job.processes.pop_if(|only| only.pid == 0)
        {
            self.fork(key, Pipes::default(), |_| Ok(failed.state.status()))?;
        }
        Ok(true)
    }

    /// Whether an enclosing command has given this one its input.
    fn is_input_redirected(&self) -> bool {
        self.rt.jobs.is_pipeline_stage
            || self.rt.undo_log.iter().any(|undo| {
                matches!(
                    undo,
                    Undo::Restore {
                        target: fd::STDIN,
                        ..
                    }
                )
            })
    }

    /// Without job control, a job is kept from the keyboard in other ways.
    pub(super) fn enter_background(&mut self, node: &Node, reads_input: bool) {
        self.close_coprocess();
        if self.rt.jobs.shields_background {
            // The programs that a function or a compound command starts get them.
            let is_function = |name| self.env.functions.get(name).is_some();
            let is_program = matches!(&node.kind, CommandKind::Simple(simple) if !simple.name.as_ref().is_some_and(is_function));
            for signal in [SIGINT, SIGQUIT] {
                self.env.traps.set_own(
                    signal,
                    if is_program {
                        Disposition::Ignore
                    } else {
                        Disposition::Shield
                    },
                );
            }
        }
        if reads_input && self.rt.jobs.detaches_input {
            let _ = fd::open(b"/dev/null", OFlag::O_RDONLY)
                .and_then(|null| fd::move_onto(null, fd::STDIN));
        }
    }

    fn announce(&mut self, job: JobKey, started: Result<()>) -> Outcome {
        let Some(pid) =
            self.rt.jobs.get(job).and_then(|job| job.pids().next_back())
        else {
            self.rt.jobs.remove(job);
            return started.map(|()| 0);
        };
        self.env.last_background = Some(pid);
        let number = self.rt.jobs.give_number(job);
        if self.env.is_at_prompt_level() {
            let _ =
                fd::write_all(fd::STDERR, &join!("[", number, "] ", pid, "\n"));
        }
        started.map(|()| 0)
    }

    pub(in crate::exec) fn run_coprocess(
        &mut self,
        node: &Node,
        coprocess: &ast::Coprocess,
    ) -> Outcome {
        self.env.line = node.line;
        self.env.command = Some(Rc::clone(node));
        let name = coprocess
            .name
            .as_ref()
            .map_or(Ok(join!("COPROC")), |word| {
                self.expander().text(&word.parts)
            })?;
        if !text::is_name(&name) {
            self.env
                .report(&join!("`", name, "': not a valid identifier"));
            return Ok(1);
        }
        let (from_child, to_child) = (self.pipe()?, self.pipe()?);
        let job = self.open_job(true);
        (self.rt.jobs.detaches_input, self.rt.jobs.shields_background) =
            (false, !self.env.is_on(Opt::Monitor));
        let started = self.fork(
            job,
            Pipes {
                stdin: Some(&to_child.0),
                stdout: Some(&from_child.1),
            },
            |shell| {
                shell.enter_background(&coprocess.body, false);
                shell.run_as_process(&coprocess.body)
            },
        );
        self.announce(job, started)?;
        let high_copy = |end| {
            private_fd::high_copy_for_script(end)
                .map_err(|error| self.lack_of("pipe error", error))
        };
        let ends = [
            high_copy(from_child.0.number())?,
            high_copy(to_child.1.number())?,
        ];
        for end in ends {
            let _ = fd::set_close_on_exec(end, true);
        }
        let (name, pid_name) =
            (Name::new(&name), Name::new(join!(name, "_PID")));
        if self.expander().check_writable(&name, None)? {
            self.env
                .vars
                .entry(&name)
                .set_value(Value::list(ends.map(i64::from)));
        }
        let pid = join!(self.env.last_background.unwrap_or(0));
        self.expander().assign_text(&pid_name, &pid)?;
        self.rt.jobs.coprocess = Some(Coprocess { job, name, ends });
        Ok(0)
    }

    /// The ends that the script has not closed itself.
    fn close_coprocess(&mut self) -> Option<Name> {
        let coprocess = self.rt.jobs.coprocess.take()?;
        let is_ours =
            |&end: &Fd| fd::closes_on_exec(end) && !private_fd::is_private(end);
        coprocess
            .ends
            .into_iter()
            .filter(is_ours)
            .for_each(fd::close);
        Some(coprocess.name)
    }

    /// Takes an ended job out of the table, and a coprocess's variables with it.
    pub fn retire_job(&mut self, job: JobKey) {
        self.rt.jobs.retire(job);
        if self
            .rt
            .jobs
            .coprocess
            .as_ref()
            .is_some_and(|coprocess| coprocess.job == job)
            && let Some(name) = self.close_coprocess()
        {
            for name in [Name::new(join!(name, "_PID")), name] {
                let scope = self
                    .env
                    .vars
                    .get(&name)
                    .map_or(0, |variable| variable.scope());
                self.env.vars.remove(&name, scope);
            }
        }
    }
}
