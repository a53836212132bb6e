//! Giving a job its processes.

use super::{Job, JobKey, Jobs, Process};
use crate::env::traps::{DEBUG, ERR, RETURN};
use crate::env::{Flow, Opt, Outcome, Result};
use crate::exec::Shell;
use crate::exec::subshells::rehearsal::before_effect;
use crate::syntax::ast::Node;
use crate::sys::Errno;
use crate::sys::fd::{self, Fd};
use crate::sys::private_fd::{self, PrivateFd};
use crate::sys::process::{self, Pid, State};
use crate::sys::signal::{Blocked, Disposition, SIGCHLD};
use crate::sys::spawn::{Group, Wiring};
use crate::text::join;

/// What a new process gets in place of the shell's input and output.
#[derive(Clone, Copy, Default)]
pub struct Pipes<'a> {
    pub stdin: Option<&'a PrivateFd>,
    pub stdout: Option<&'a PrivateFd>,
}

impl Pipes<'_> {
    /// Each pipe's descriptor, and the one that it is to replace.
    pub fn ends(self) -> impl Iterator<Item = (Fd, Fd)> {
        [(self.stdin, fd::STDIN), (self.stdout, fd::STDOUT)]
            .into_iter()
            .filter_map(|(end, target)| Some((end?.number(), target)))
    }
}

impl Jobs {
    /// Adds a job that has no process yet.
    pub fn open(&mut self, group: Option<Group>, has_pipefail: bool) -> JobKey {
        self.last_key += 1;
        let key = JobKey(self.last_key);
        self.table.push(Job {
            key,
            group,
            has_pipefail,
            touched: self.last_key,
            ..Job::default()
        });
        key
    }

    pub fn wiring(&self, key: JobKey, pipes: Pipes) -> Wiring {
        let job = self.get(key);
        Wiring {
            stdin: pipes.stdin.map(PrivateFd::number),
            stdout: pipes.stdout.map(PrivateFd::number),
            group: job.and_then(|job| job.group),
            is_shielded: job.is_some_and(|job| job.is_shielded),
        }
    }

    pub fn add_process(
        &mut self,
        key: JobKey,
        pid: Pid,
        state: State,
        command: Option<Node>,
    ) {
        let Some(job) = self.get_mut(key) else { return };
        if let Some(group) =
            job.group.as_mut().filter(|group| group.leader == 0)
        {
            group.leader = pid;
        }
        job.processes.push(Process {
            pid,
            state,
            command,
        });
    }
}

impl Shell<'_> {
    /// A job for a command; under job control, with a group of its own.
    pub(in crate::exec) fn open_job(&mut self, is_background: bool) -> JobKey {
        if is_background {
            self.watch_children();
            self.rt.jobs.forget_inherited();
        }
        let has_group =
            self.rt.jobs.has_control && !self.env.is_in_unforked_subshell();
        let group = has_group.then(|| Group {
            leader: 0,
            terminal: match is_background {
                true => None,
                false => self.rt.jobs.lend_terminal(),
            },
        });
        self.rt.jobs.open(group, self.env.is_on(Opt::Pipefail))
    }

    /// From now on children that nobody waits for leave no zombies.
    pub(in crate::exec) fn watch_children(&mut self) {
        self.env.traps.set_own(SIGCHLD, Disposition::Catch);
        self.rt.jobs.prune();
    }

    /// Reports a failure to get a process or a pipe.
    #[cold]
    pub(in crate::exec) fn lack_of(&self, what: &str, error: Errno) -> Flow {
        self.env.report(&join!(what, ": ", error));
        Flow::Abandon(126)
    }

    /// The reading and the writing end.
    pub(in crate::exec) fn pipe(&self) -> Result<(PrivateFd, PrivateFd)> {
        before_effect()?;
        private_fd::pipe().map_err(|error| self.lack_of("pipe error", error))
    }

    /// Adds a subshell to the job, which runs `body` and ends.
    pub(in crate::exec) fn fork(
        &mut self,
        job: JobKey,
        pipes: Pipes,
        body: impl FnOnce(&mut Self) -> Outcome,
    ) -> Result<()> {
        before_effect()?;
        let group = self.rt.jobs.get(job).and_then(|job| job.group);
        let blocked = if group.is_some() {
            Some(Blocked::all())
        } else {
            Blocked::for_new_process()
        };
        if let Some(pid) =
            process::fork().map_err(|error| self.lack_of("fork", error))?
        {
            // Both sides set the group, since either may be the first to need it.
            if let Some(group) = group {
                let _ = process::set_group(pid, group.leader);
            }
            self.rt.jobs.add_process(
                job,
                pid,
                State::Running,
                self.env.command.clone(),
            );
            return Ok(());
        }
        if let Some(group) = group {
            group.join(false);
        }
        for (end, target) in pipes.ends() {
            let _ = fd::duplicate_onto(end, target);
        }
        self.become_subshell();
        self.rt.captured.take_if(|_| pipes.stdout.is_some());
        drop(blocked);
        let outcome = body(self);
        self.exit_process(outcome)
    }

    /// Lets go of what belongs to the shell that this process was.
    pub(in crate::exec) fn become_subshell(&mut self) {
        let is_traced = self.env.is_on(Opt::Functrace);
        let inherited = [
            (DEBUG, is_traced),
            (RETURN, is_traced),
            (ERR, self.env.is_on(Opt::Errtrace)),
        ];
        self.env.traps.disarm_except(
            inherited
                .into_iter()
                .filter(|trap| trap.1)
                .map(|trap| trap.0),
        );
        self.env.enter_forked_subshell();
        self.rt.jobs.enter_subshell();
        self.rt.before_trap = None;
        self.rt.running_traps &= 1 << DEBUG | 1 << ERR | 1 << RETURN;
        // A saved copy of a pipe would keep its reader waiting.
        private_fd::close_all();
    }
}
