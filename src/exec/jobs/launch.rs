//! Giving a job its processes.

use super::{Job, JobKey, Process};
use crate::env::{Flow, Opt, Result, Status};
use crate::exec::Shell;
use crate::sys::private_fd::{self, PrivateFd};
use crate::sys::process::{Pid, State};
use crate::sys::signal::{Disposition, SIGCHLD};
use crate::sys::spawn::Group;
use crate::sys::{Errno, lazy_fork};
use crate::text::join;

/// The status with which bash gives up for want of a process.
const NO_RESOURCES: Status = 254;

/// A job that is being started. It enters the table with its first process,
/// and a job of virtual subshells never does.
pub enum Launch {
    Unlisted(Job),
    Listed(JobKey),
}

impl Default for Launch {
    fn default() -> Self {
        Self::Unlisted(Job::default())
    }
}

impl Launch {
    /// For a process that nobody is going to ask about.
    pub fn detached() -> Self {
        Self::Unlisted(Job {
            is_detached: true,
            ..Job::default()
        })
    }

    pub fn key(&self) -> Option<JobKey> {
        match self {
            Self::Unlisted(_) => None,
            Self::Listed(key) => Some(*key),
        }
    }
}

impl Shell<'_> {
    /// Gives the running subshell a process, if it has none yet. Only that
    /// process goes on; the parent gets a flow that takes it back.
    #[inline]
    pub fn become_real(&mut self) -> Result<()> {
        lazy_fork::become_real().map_err(|_| Flow::Forked)?;
        if self.rt.jobs.generation != lazy_fork::generation() {
            self.rt.jobs.enter_subshell();
            if self.rt.context.hides_parent_jobs {
                self.rt.jobs.forget_inherited();
            }
        }
        Ok(())
    }

    /// Whether the table is that of the running shell or subshell. A subshell
    /// takes it over when it first needs it.
    fn owns_job_table(&self) -> bool {
        !lazy_fork::is_active()
            && self.rt.jobs.generation == lazy_fork::generation()
    }

    pub(in crate::exec) fn has_job_control(&self) -> bool {
        self.rt.jobs.has_control && self.owns_job_table()
    }

    pub(in crate::exec) fn has_own_jobs(&self) -> bool {
        self.owns_job_table() && self.rt.jobs.all().any(|job| !job.is_inherited)
    }

    /// In `( )`, unlike `$( )`, `jobs` does not list the parent's.
    pub(in crate::exec) fn forget_parent_jobs(&mut self) {
        self.rt.context.hides_parent_jobs = true;
        if self.owns_job_table() {
            self.rt.jobs.forget_inherited();
        }
    }

    fn job_with(&self, group: Option<Group>) -> Launch {
        let has_pipefail = self.env.is_on(Opt::Pipefail);
        Launch::Unlisted(Job {
            group,
            has_pipefail,
            ..Job::default()
        })
    }

    /// A job for a command; under job control, with a group and the terminal.
    pub(in crate::exec) fn new_job(&mut self) -> Launch {
        let group = self.has_job_control().then(|| Group {
            leader: 0,
            terminal: self.rt.jobs.lend_terminal(),
        });
        self.job_with(group)
    }

    pub(in crate::exec) fn new_background_job(&mut self) -> Result<Launch> {
        self.watch_children()?;
        self.rt.jobs.forget_inherited();
        let group = Group {
            leader: 0,
            terminal: None,
        };
        Ok(self.job_with(self.has_job_control().then_some(group)))
    }

    /// The group that the job's next process is to join.
    pub(in crate::exec) fn group_of(&self, launch: &Launch) -> Option<Group> {
        match launch {
            Launch::Unlisted(job) => job.group,
            Launch::Listed(key) => self.rt.jobs.get(*key)?.group,
        }
    }

    /// Adds the process for the running command; 0 if it has none.
    pub(in crate::exec) fn add_process(
        &mut self,
        launch: &mut Launch,
        pid: Pid,
        state: State,
    ) {
        if let (Launch::Unlisted(job), 1..) = (&mut *launch, pid) {
            if let Some(group) = &mut job.group {
                group.leader = pid;
            }
            *launch = Launch::Listed(self.rt.jobs.insert(std::mem::take(job)));
        }
        let job = match launch {
            Launch::Unlisted(job) => Some(job),
            Launch::Listed(key) => self.rt.jobs.get_mut(*key),
        };
        if let Some(job) = job {
            let command = self.env.running.command.clone();
            job.processes.push(Process {
                pid,
                state,
                command,
            });
        }
    }

    /// From now on children that nobody waits for leave no zombies.
    pub(in crate::exec) fn watch_children(&mut self) -> Result<()> {
        self.become_real()?;
        self.env.traps.set_own(SIGCHLD, Disposition::Catch);
        self.rt.jobs.prune();
        Ok(())
    }

    /// Reports a failure to get a process or a pipe. A script that went on
    /// would seem to have done work that it has lost.
    #[cold]
    pub(in crate::exec) fn resource_error(
        &mut self,
        what: &str,
        error: Errno,
    ) -> Flow {
        if let Err(flow) = self.end_if_signalled() {
            return flow;
        }
        self.env.report(&join!(what, ": ", error));
        Flow::ExitUnlessInteractive(NO_RESOURCES)
    }

    /// The reading and the writing end.
    pub(in crate::exec) fn pipe(&mut self) -> Result<(PrivateFd, PrivateFd)> {
        self.become_real()?;
        private_fd::pipe()
            .map_err(|error| self.resource_error("pipe error", error))
    }
}
