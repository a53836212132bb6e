//! The end of a coprocess: its descriptors and variables go with it.

use super::{Coprocess, Job, JobKey};
use crate::env::vars::{Attributes, Value};
use crate::exec::Shell;
use crate::syntax::Name;
use crate::sys::fd::{self, Fd};
use crate::sys::private_fd;
use crate::text::join;

/// Whether the script has neither closed it nor put something else there.
fn is_ours(&end: &Fd) -> bool {
    end >= 0 && fd::closes_on_exec(end) && !private_fd::is_private(end)
}

impl Coprocess {
    fn close(&self) {
        self.ends.into_iter().filter(is_ours).for_each(fd::close);
    }
}

impl Shell<'_> {
    /// For a background process, whose copies would keep the pipes open.
    pub(in crate::exec) fn close_coprocesses(&mut self) {
        self.rt.jobs.coprocesses.drain(..).for_each(|it| it.close());
    }

    /// Follows `exec`: an end that it has closed or moved reads as -1.
    pub(in crate::exec) fn note_closed_coprocess_ends(&mut self) {
        let mut rest = &mut self.rt.jobs.coprocesses[..];
        while let [Coprocess { name, ends, .. }, later @ ..] = rest {
            let open = ends.map(|end| if is_ours(&end) { end } else { -1 });
            if std::mem::replace(ends, open) != open
                && later.iter().all(|it| it.name != *name)
                && self
                    .env
                    .vars
                    .get(name)
                    .is_some_and(|it| !it.has(Attributes::READONLY))
            {
                self.env
                    .vars
                    .entry(name)
                    .set_value(Value::list(open.map(i64::from)));
            }
            rest = later;
        }
    }

    /// Lets go of the coprocesses that have ended. As in bash, that is noticed
    /// after a wait and between the turns of a loop.
    pub(in crate::exec) fn reap_coprocess(&mut self) {
        let jobs = &mut self.rt.jobs;
        while let Some(index) = jobs
            .coprocesses
            .iter()
            .position(|it| jobs.get(it.job).is_none_or(Job::has_ended))
        {
            let ended = jobs.coprocesses.remove(index);
            ended.close();
            // A later one may have taken the name.
            if jobs.coprocesses[index..]
                .iter()
                .all(|it| it.name != ended.name)
            {
                for name in [Name::new(join!(ended.name, "_PID")), ended.name] {
                    self.env.take_variable(&name);
                }
            }
        }
    }

    /// Takes an ended job out of the table, and a coprocess's variables with it.
    pub fn retire_job(&mut self, job: JobKey) {
        self.rt.jobs.retire(job);
        if self.rt.jobs.coprocesses.iter().any(|it| it.job == job) {
            self.reap_coprocess();
        }
    }
}
