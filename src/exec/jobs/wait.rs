//! Waiting for jobs.

use super::{Job, JobKey, Jobs, Launch};
use crate::env::{Flow, Opt, Result};
use crate::exec::Shell;
use crate::sys::Errno;
use crate::sys::process::{self, State, WaitOptions};
use crate::sys::signal::{
    self, Blocked, Disposition, SIGCHLD, SIGINT, SIGPIPE, SIGTERM, Signal,
};
use crate::text::join;

impl Jobs {
    /// Returns once the job has ended or stopped, or a signal ends the shell;
    /// with `stops_at_news`, as soon as any child has changed.
    fn block_on(&mut self, key: JobKey, stops_at_news: bool) {
        while self
            .get(key)
            .is_some_and(|job| job.state() == State::Running)
            && !signal::must_end_at_once()
        {
            match process::wait_any(WaitOptions {
                block: true,
                stops: self.has_control,
            }) {
                Ok(Some((pid, state))) => {
                    self.record(pid, state);
                    if stops_at_news {
                        return;
                    }
                }
                Err(Errno::EINTR) => {}
                // Its status is lost, which must not pass for success.
                _ => self
                    .get_mut(key)
                    .into_iter()
                    .flat_map(|job| &mut job.processes)
                    .filter(|process| !process.state.has_ended())
                    .for_each(|process| process.state = State::Exited(127)),
            }
        }
    }
}

impl Shell<'_> {
    /// Waits for a job in the foreground, and tells of a signal that killed it.
    pub fn wait_for_job(&mut self, key: JobKey) -> Result<Job> {
        self.wait_for(Launch::Listed(key))
    }

    /// Waits for a job that has just been started, as for any in the foreground.
    pub(in crate::exec) fn wait_for(&mut self, launch: Launch) -> Result<Job> {
        let job = self.wait_quietly(launch)?;
        self.report_death(&job);
        Ok(job)
    }

    /// With `set -b`, other jobs are announced meanwhile.
    fn block_on(&mut self, key: JobKey) {
        let notifies = self.env.is_on(Opt::Notify) && self.rt.jobs.has_control;
        loop {
            self.rt.jobs.block_on(key, notifies);
            let is_running = |job: &Job| job.state() == State::Running;
            if !notifies
                || !self.rt.jobs.get(key).is_some_and(is_running)
                || signal::pending_fatal().is_some()
            {
                return;
            }
            self.give_notices();
        }
    }

    /// Ctrl-C ends the shell only if it ended the job: a program that handles
    /// it, as an editor does, keeps the script alive.
    pub(in crate::exec) fn wait_quietly(
        &mut self,
        launch: Launch,
    ) -> Result<Job> {
        let key = match launch {
            Launch::Listed(key) => key,
            Launch::Unlisted(job) => {
                // A program that failed to start may have taken the terminal.
                if job.group.is_some() {
                    self.rt.jobs.take_terminal_back();
                }
                return Ok(job);
            }
        };
        let was_interrupted =
            signal::deferring_interrupt(|| self.block_on(key));
        if self.rt.jobs.has_control
            && let Some(stopped) = self.leave_foreground(key)?
        {
            return Ok(stopped);
        }
        // A job that is still there when the shell is hung up gets that too.
        if signal::pending_fatal() == Some(signal::SIGHUP)
            && self.env.is_at_prompt_level()
        {
            self.rt.jobs.give_number(key);
            self.handle_signals()?;
        }
        let job = self.rt.jobs.remove(key).unwrap_or_default();
        let is_interrupt =
            |state| matches!(state, State::Killed { signal: SIGINT, .. });
        let died_of_interrupt = match job.group {
            Some(_) => job.processes.iter().any(|it| is_interrupt(it.state)),
            // In `producer | pager`, the pager outlives Ctrl-C and so decides.
            None => job.last_change.is_some_and(is_interrupt),
        };
        let is_trapped = self.env.traps.is_in_force(SIGINT);
        match (died_of_interrupt, is_trapped) {
            (true, false) if was_interrupted => signal::die_of(SIGINT),
            (true, false) if self.env.is_at_prompt_level() => {
                return Err(Flow::Interrupt);
            }
            // Under job control only the job has had the signal.
            (true, true)
                if job.group.is_some() && self.env.is_at_prompt_level() =>
            {
                signal::mark_pending(SIGINT)
            }
            // It came while the shell had the terminal, between two programs.
            (false, false)
                if self.rt.jobs.has_control
                    && self.env.is_at_prompt_level() => {}
            (false, false) => drop(signal::take_pending(SIGINT)),
            _ => {}
        }
        self.end_if_signalled()?;
        self.reap_coprocess();
        Ok(job)
    }

    /// Without job control, a job that was asked to end, and did, is no news.
    pub fn report_background_death(&self, job: &Job) {
        let jobs = &self.rt.jobs;
        let tells_of_any_end = self.env.is_on(Opt::Interactive)
            || self.env.is_on(Opt::FromArgument);
        if jobs.has_control
            && job.number.is_some()
            && (tells_of_any_end || matches!(job.state(), State::Killed { .. }))
        {
            self.env.write_stderr(&jobs.describe(job, false));
        } else if !matches!(
            job.state(),
            State::Killed {
                signal: SIGTERM,
                ..
            }
        ) {
            self.report_death(job);
        }
    }

    fn report_death(&self, job: &Job) {
        let State::Killed { signal, .. } = job.state() else {
            return;
        };
        if matches!(signal, SIGINT | SIGPIPE) {
            return;
        }
        if signal == SIGTERM
            || self.env.is_on(Opt::Interactive)
            || self.env.traps.is_in_force(signal)
        {
            self.env.write_stderr(&join!(job.summary(), "\n"));
        } else {
            self.env.report(&job.long_text());
        }
    }

    /// Waits as `wait` does, until `is_over` or a signal that needs acting on.
    /// That signal stays pending.
    pub fn wait_until(
        &mut self,
        is_over: impl Fn(&Jobs) -> bool,
    ) -> std::result::Result<(), Signal> {
        self.env.traps.set_own(SIGCHLD, Disposition::Catch);
        let blocked = Blocked::all();
        loop {
            self.rt.jobs.reap();
            if let Some(signal) =
                signal::all_pending().find(|&signal| signal != SIGCHLD)
            {
                return Err(signal);
            }
            if is_over(&self.rt.jobs) {
                return Ok(());
            }
            blocked.pause();
        }
    }
}
