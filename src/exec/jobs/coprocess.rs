//! The end of a coprocess: its descriptors and variables go with it.

use super::{Job, JobKey};
use crate::exec::Shell;
use crate::syntax::Name;
use crate::sys::fd::{self, Fd};
use crate::sys::private_fd;
use crate::text::join;

impl Shell<'_> {
    /// Closes the ends that the script has not closed itself.
    pub(in crate::exec) fn close_coprocess(&mut self) -> Option<Name> {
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

    /// Lets go of the coprocess if it has ended. As in bash, that is noticed
    /// after a wait and between the turns of a loop.
    pub(in crate::exec) fn reap_coprocess(&mut self) {
        let jobs = &self.rt.jobs;
        let Some(coprocess) = &jobs.coprocess else {
            return;
        };
        if jobs.get(coprocess.job).is_none_or(Job::has_ended)
            && let Some(name) = self.close_coprocess()
        {
            for name in [Name::new(join!(name, "_PID")), name] {
                self.env.take_variable(&name);
            }
        }
    }

    /// Takes an ended job out of the table, and a coprocess's variables with it.
    pub fn retire_job(&mut self, job: JobKey) {
        self.rt.jobs.retire(job);
        if self
            .rt
            .jobs
            .coprocess
            .as_ref()
            .is_some_and(|it| it.job == job)
        {
            self.reap_coprocess();
        }
    }
}
