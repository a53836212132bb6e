//! Job control: sharing the terminal, stopping and resuming.

use nix::fcntl::OFlag;

use super::{Job, JobKey, Jobs};
use crate::env::{Flow, Opt, Outcome, Result};
use crate::exec::Shell;
use crate::syntax::Name;
use crate::sys::fd::{self, Fd};
use crate::sys::private_fd::PrivateFd;
use crate::sys::process::{self, Pid, State};
use crate::sys::signal::{Disposition, SIGHUP, STOPPING, Signal};
use crate::sys::terminal::{self, Modes};

/// The controlling terminal, while the shell hands it to its jobs.
pub struct Terminal {
    device: PrivateFd,
    own_group: Pid,
    /// The group that had it before, and gets it back.
    first_group: Pid,
    /// As they were before the running job started.
    modes: Option<Modes>,
}

fn open_terminal() -> Option<PrivateFd> {
    if terminal::foreground_group(fd::STDERR).is_ok() {
        return PrivateFd::high_copy_of(fd::STDERR).ok();
    }
    let device = fd::open(b"/dev/tty", OFlag::O_RDWR).ok()?;
    let copy = PrivateFd::high_copy_of(device);
    fd::close(device);
    copy.ok()
}

impl Job {
    pub fn is_stopped(&self) -> bool {
        matches!(self.state(), State::Stopped(_))
    }

    fn send(&self, signal: Signal) {
        let live = self.processes.iter().filter(|it| !it.state.has_ended());
        let targets = match self.group {
            Some(group) if group.leader != 0 => vec![-group.leader],
            _ => live.map(|process| process.pid).collect(),
        };
        for target in targets {
            let _ = process::kill(target, signal);
        }
    }
}

impl Jobs {
    pub fn terminal(&self) -> Option<Fd> {
        Some(self.terminal.as_ref()?.device.number())
    }

    /// Notes the modes that a job about to take the terminal may spoil.
    pub(super) fn lend_terminal(&mut self) -> Option<Fd> {
        let terminal = self.terminal.as_mut()?;
        terminal.modes = Modes::of(terminal.device.number());
        self.terminal()
    }

    pub(super) fn take_terminal_back(&self) {
        if let Some(terminal) = &self.terminal {
            let _ =
                terminal::give_to(terminal.device.number(), terminal.own_group);
        }
    }

    /// What a program that ended by itself did to the modes is meant to last,
    /// as with `stty`.
    fn reclaim_terminal(&mut self, key: JobKey) {
        let Some(terminal) = &self.terminal else {
            return;
        };
        let (device, before) =
            (terminal.device.number(), terminal.modes.clone());
        self.take_terminal_back();
        let Some(job) = self.get_mut(key) else { return };
        let was_cut_short = job.processes.iter().any(|process| {
            matches!(process.state, State::Killed { .. } | State::Stopped(_))
        });
        if let Some(before) = before.filter(|_| was_cut_short) {
            job.modes = Modes::of(device);
            before.apply(device);
        }
    }

    /// Takes a process group of the shell's own, and the terminal for it.
    fn claim_terminal(&mut self) -> bool {
        let Some(terminal) = &mut self.terminal else {
            return false;
        };
        terminal.own_group = process::id();
        let _ = process::set_group(0, 0);
        terminal::give_to(terminal.device.number(), terminal.own_group).is_ok()
    }

    /// Before the shell ends or becomes another program.
    pub(in crate::exec) fn release_terminal(&self) {
        if let Some(terminal) = &self.terminal
            && terminal.first_group != terminal.own_group
        {
            let _ = terminal::give_to(
                terminal.device.number(),
                terminal.first_group,
            );
            let _ = process::set_group(0, terminal.first_group);
        }
    }

    /// Lets a job go on, and makes it the current one.
    pub fn resume(&mut self, key: JobKey) {
        self.touch(key);
        let Some(job) = self.get_mut(key) else { return };
        for process in
            job.processes.iter_mut().filter(|it| !it.state.has_ended())
        {
            process.state = State::Running;
        }
        job.reported = Some(State::Running);
        job.send(libc::SIGCONT);
    }

    fn touch(&mut self, key: JobKey) {
        self.last_key += 1;
        let now = self.last_key;
        self.get_mut(key)
            .into_iter()
            .for_each(|job| job.touched = now);
    }

    /// A stopped job is hung up in any case, since nobody could resume it.
    pub fn hang_up(&self, includes_running: bool) {
        let is_due = |job: &&Job| {
            !job.survives_hangup && !job.is_inherited && !job.has_ended()
        };
        for job in self.numbered().filter(is_due) {
            if includes_running || job.is_stopped() {
                job.send(SIGHUP);
                job.send(libc::SIGCONT);
            }
        }
    }
}

impl Shell<'_> {
    /// `set -m`. The terminal is shared only if the shell is in its foreground.
    pub fn set_job_control(&mut self, is_on: bool) {
        self.rt.jobs.has_control = is_on;
        if is_on && self.rt.jobs.terminal.is_none() {
            let own_group = terminal::own_group();
            self.rt.jobs.terminal = open_terminal()
                .filter(|it| {
                    terminal::foreground_group(it.number()) == Ok(own_group)
                })
                .map(|device| Terminal {
                    device,
                    own_group,
                    first_group: own_group,
                    modes: None,
                });
        }
    }

    /// For an interactive shell, which waits until it is in the foreground.
    /// Says whether there is a terminal to share.
    pub fn start_job_control(&mut self) -> bool {
        // In an orphaned group the signal does not stop us, so the tries end.
        const MOST_TRIES: usize = 100;
        let Some(device) = open_terminal() else {
            return false;
        };
        for _ in 0..MOST_TRIES {
            match terminal::foreground_group(device.number()) {
                Ok(group) if group != terminal::own_group() => {
                    let _ = process::kill(0, libc::SIGTTIN);
                }
                _ => break,
            }
        }
        drop(device);
        self.set_job_control(true);
        self.rt.jobs.has_control = self.rt.jobs.claim_terminal();
        for signal in STOPPING {
            self.env.traps.set_own(signal, Disposition::ShieldGroup);
        }
        self.rt.jobs.has_control
    }

    /// A program that was no job, as in `$(…)`, may have kept the terminal.
    pub fn retake_terminal(&mut self) {
        if self.env.is_at_prompt_level() {
            self.rt.jobs.claim_terminal();
        }
    }

    /// `fg`
    pub fn bring_to_foreground(&mut self, key: JobKey) -> Outcome {
        let device = self.rt.jobs.lend_terminal();
        if let Some(job) = self.rt.jobs.get_mut(key)
            && let (Some(group), Some(device)) = (&mut job.group, device)
        {
            group.terminal = Some(device);
            job.modes.take().inspect(|modes| modes.apply(device));
            let _ = terminal::give_to(device, group.leader);
        }
        self.rt.jobs.resume(key);
        Ok(self.wait_for_job(key)?.status())
    }

    /// A job's name as a command, with the builtin that it is short for.
    #[cold]
    pub(in crate::exec) fn resume_by_name(
        &mut self,
        name: &[u8],
        builtin: &[u8],
    ) -> Option<Outcome> {
        let builtin = self.rt.builtins.find(builtin)?;
        Some(self.call_builtin(builtin, &[name.to_vec()], true))
    }

    /// Follows the wait for a job that has a group. Gives a copy of the job if
    /// it has stopped, and so stays in the table.
    #[cold]
    pub(super) fn leave_foreground(
        &mut self,
        key: JobKey,
    ) -> Result<Option<Job>> {
        let jobs = &mut self.rt.jobs;
        if jobs.get(key).is_some_and(|job| {
            job.group.is_some_and(|it| it.terminal.is_some())
        }) {
            jobs.reclaim_terminal(key);
            if self.env.is_on(Opt::Checkwinsize) {
                self.note_window_size();
            }
        }
        let jobs = &mut self.rt.jobs;
        let Some(job) = jobs.get(key).filter(|job| job.is_stopped()).cloned()
        else {
            return Ok(None);
        };
        jobs.give_number(key);
        jobs.touch(key);
        let _ = fd::write_all(fd::STDERR, b"\n");
        self.give_notices();
        // The next round would take the terminal again at once.
        if self.rt.context.loop_depth > 0 && self.env.is_at_prompt_level() {
            return Err(Flow::DiscardToTopLevel(job.status()));
        }
        Ok(Some(job))
    }

    /// Sets `$COLUMNS` and `$LINES`.
    pub fn note_window_size(&mut self) {
        let device = self.rt.jobs.terminal().unwrap_or(fd::STDERR);
        if let Some(size) = terminal::size(device) {
            self.env.store(&Name::new("COLUMNS"), size.columns as i64);
            self.env.store(&Name::new("LINES"), size.rows as i64);
        }
    }
}
