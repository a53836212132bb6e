//! `wait`.

use super::job_names::find_job;
use crate::builtins::errors::{fail, not_a_name};
use crate::builtins::options::Options;

use crate::env::{Field, Flow, Outcome, Result, Status};
use crate::exec::Shell;
use crate::exec::jobs::{Job, JobKey, Jobs};
use crate::sys::process::{Pid, State};
use crate::text::{join, number};

const NO_SUCH_CHILD: Status = 127;

enum Target {
    Job(JobKey),
    /// A process that has been waited for already.
    Ended(Pid, Status),
}

struct Waiter<'a, 'b> {
    shell: &'a mut Shell<'b>,
    /// `-f`: a job that stops is still waited for.
    needs_end: bool,
    /// The process whose status is the result.
    reported: Option<Pid>,
}

pub fn wait(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    let options = Options::parse(shell, arguments, "fnp:")?;
    if let Some(variable) = options.value(b'p') {
        shell
            .expander()
            .split_operand(variable)
            .ok_or_else(|| not_a_name(shell, variable))?;
        crate::builtins::variables::unset(
            shell,
            &[join!("-v"), variable.to_vec()],
        )?;
    }
    let mut waiter = Waiter {
        shell,
        needs_end: options.has(b'f'),
        reported: None,
    };
    let status = match options.operands {
        words if options.has(b'n') => waiter.for_next(words)?,
        [] => waiter.for_all()?,
        words => waiter.for_each(words)?,
    };
    if let Some((variable, pid)) = options.value(b'p').zip(waiter.reported) {
        shell.expander().assign_reference(variable, &join!(pid))?;
    }
    Ok(status)
}

fn is_over(job: &Job, needs_end: bool) -> bool {
    if needs_end {
        job.has_ended()
    } else {
        job.state() != State::Running
    }
}

impl Waiter<'_, '_> {
    /// A trapped signal ends the builtin; its trap runs right after.
    fn until(&mut self, is_over: impl Fn(&Jobs) -> bool) -> Result<()> {
        self.shell
            .wait_until(is_over)
            .map_err(|signal| Flow::BuiltinFailed(128 + signal))
    }

    fn target(&self, word: &[u8]) -> Result<Target> {
        let (shell, jobs) = (&*self.shell, &self.shell.rt.jobs);
        if word.starts_with(b"%") {
            let key = find_job(shell, word).ok().filter(|&key| {
                jobs.get(key).is_some_and(|job| !job.is_inherited)
            });
            return key
                .map(Target::Job)
                .ok_or(Flow::BuiltinFailed(NO_SUCH_CHILD));
        }
        let pid = number::parse_digits(word).ok_or_else(|| {
            fail(shell, &join!("`", word, "': not a pid or valid job spec"))
        })?;
        let job = jobs
            .all()
            .rfind(|job| !job.is_inherited && job.has_process(pid))
            .map(|job| Target::Job(job.key));
        job.or_else(|| Some(Target::Ended(pid, jobs.remembered_status(pid)?)))
            .ok_or_else(|| {
                shell.env.complain(&join!(
                    "pid ",
                    pid,
                    " is not a child of this shell"
                ));
                Flow::BuiltinFailed(NO_SUCH_CHILD)
            })
    }

    /// The status of a job that is over.
    fn collect(&mut self, key: JobKey) -> Status {
        let Some(job) = self.shell.rt.jobs.get(key) else {
            return NO_SUCH_CHILD;
        };
        let status = job.status();
        self.reported = job.pids().next_back();
        if job.has_ended() {
            self.shell.report_background_death(job);
            self.shell.retire_job(key);
        }
        status
    }

    fn for_each(&mut self, words: &[Field]) -> Outcome {
        let (mut status, needs_end) = (0, self.needs_end);
        for word in words {
            status = match self.target(word) {
                Ok(Target::Job(key)) => {
                    self.until(|jobs| {
                        jobs.get(key).is_none_or(|job| is_over(job, needs_end))
                    })?;
                    self.collect(key)
                }
                Ok(Target::Ended(pid, status)) => {
                    self.shell.rt.jobs.claim(|it| it == pid);
                    self.reported = Some(pid);
                    status
                }
                Err(flow) => flow.status(),
            };
        }
        Ok(status)
    }

    fn for_all(&mut self) -> Outcome {
        let (needs_end, last) =
            (self.needs_end, self.shell.env.params.last_background);
        let is_awaited = |job: &&Job| {
            !job.is_inherited
                && (job.number.is_some()
                    || !job.survives_hangup
                        && last.is_some_and(|pid| job.has_process(pid)))
        };
        self.until(|jobs| {
            jobs.all()
                .filter(is_awaited)
                .all(|job| is_over(job, needs_end))
        })?;
        let keys: Vec<_> = self
            .shell
            .rt
            .jobs
            .all()
            .filter(is_awaited)
            .map(|job| job.key)
            .collect();
        for key in keys {
            self.collect(key);
        }
        self.shell.rt.jobs.forget_statuses();
        self.reported = None;
        Ok(0)
    }

    fn for_next(&mut self, words: &[Field]) -> Outcome {
        let is_wanted = |pid| {
            words.is_empty()
                || words
                    .iter()
                    .any(|word| number::parse_digits(word) == Some(pid))
        };
        if let Some((pid, status)) = self.shell.rt.jobs.claim(is_wanted) {
            self.reported = Some(pid);
            return Ok(status);
        }

        let mut keys: Vec<_> = self
            .shell
            .rt
            .jobs
            .numbered()
            .filter(|job| words.is_empty() && !job.is_inherited)
            .map(|job| job.key)
            .collect();
        for word in words {
            match self.target(word) {
                Ok(Target::Job(key)) => keys.push(key),
                Ok(Target::Ended(..)) => {
                    self.shell.env.complain(&join!(word, ": no such job"))
                }
                Err(_) => {}
            }
        }
        if keys.is_empty() {
            return Ok(NO_SUCH_CHILD);
        }
        let first_ended = |jobs: &Jobs| {
            keys.iter()
                .copied()
                .find(|&key| jobs.get(key).is_none_or(Job::has_ended))
        };
        self.until(|jobs| first_ended(jobs).is_some())?;
        Ok(first_ended(&self.shell.rt.jobs)
            .map_or(NO_SUCH_CHILD, |key| self.collect(key)))
    }
}
