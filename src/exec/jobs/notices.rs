//! Telling a person what has become of the jobs.

use super::Job;
use crate::env::Opt;
use crate::exec::Shell;
use crate::sys::process::State;
use crate::text::join;

impl Shell<'_> {
    /// A line for each job that has ended or stopped unannounced.
    fn take_notices(&mut self) -> Vec<u8> {
        let jobs = &self.rt.jobs;
        let is_news = |job: &&Job| {
            job.state() != State::Running && job.reported != Some(job.state())
        };
        let news: Vec<_> = jobs.numbered().filter(is_news).collect();
        let text = news
            .iter()
            .flat_map(|job| jobs.describe(job, false))
            .collect();
        for key in news.iter().map(|job| job.key).collect::<Vec<_>>() {
            match self.rt.jobs.get_mut(key) {
                Some(job) if !job.has_ended() => {
                    job.reported = Some(job.state())
                }
                _ => self.retire_job(key),
            }
        }
        text
    }

    pub fn give_notices(&mut self) {
        let notices = self.take_notices();
        self.env.write_stderr(&notices);
    }

    /// Warns of jobs that leaving would harm, but not twice in a row.
    pub fn hesitates_to_exit(&mut self) -> bool {
        let (jobs, now) = (&mut self.rt.jobs, self.env.dynamic.command_number);
        jobs.reap();
        let checks_all = self.env.is_on(Opt::Checkjobs);
        let kind = match () {
            () if jobs.warned_at.is_some_and(|tail| now <= tail + 1) => {
                return false;
            }
            () if jobs.numbered().any(Job::is_stopped) => "stopped",
            () if checks_all && jobs.numbered().any(|job| !job.has_ended()) => {
                "running"
            }
            () => return false,
        };
        jobs.warned_at = Some(now);
        let mut text = join!("There are ", kind, " jobs.\n");
        for job in jobs.numbered().filter(|_| checks_all) {
            text.extend(jobs.describe(job, false));
        }
        self.env.write_stderr(&text);
        true
    }
}
