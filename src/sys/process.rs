//! Forking, waiting and ending.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use nix::unistd::{self, ForkResult};

use super::{Errno, Result, read_ahead};

pub type Pid = i32;

/// What became of a child.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum State {
    Running,
    Stopped(i32),
    Exited(i32),
    Killed { signal: i32, dumped_core: bool },
}

impl State {
    /// The value of `$?`.
    pub fn status(self) -> i32 {
        match self {
            Self::Running => 0,
            Self::Exited(status) => status,
            Self::Stopped(signal) | Self::Killed { signal, .. } => 128 + signal,
        }
    }

    pub fn has_ended(self) -> bool {
        matches!(self, Self::Exited(_) | Self::Killed { .. })
    }
}

static STARTED: AtomicU64 = AtomicU64::new(0);

pub(super) fn note_start() {
    STARTED.store(count_started() + 1, Relaxed);
}

/// How many processes the shell has started.
pub fn count_started() -> u64 {
    STARTED.load(Relaxed)
}

pub fn id() -> Pid {
    unistd::getpid().as_raw()
}

pub fn parent_id() -> Pid {
    unistd::getppid().as_raw()
}

/// Returns the child's id in the parent and `None` in the child.
pub fn fork() -> Result<Option<Pid>> {
    read_ahead::share_all();
    note_start();
    // SAFETY: the shell has one thread.
    Ok(match unsafe { unistd::fork() }? {
        ForkResult::Parent { child } => Some(child.as_raw()),
        ForkResult::Child => None,
    })
}

pub fn exit(status: i32) -> ! {
    // SAFETY: the shell buffers no output, so nothing is left to flush.
    unsafe { libc::_exit(status) }
}

#[derive(Clone, Copy)]
pub struct WaitOptions {
    pub block: bool,
    /// Report children that stop or continue, too.
    pub stops: bool,
}

/// The next change in any child. A signal gives `EINTR`. This is libc's
/// `waitpid`, since nix's loses a child killed by a real-time signal.
pub fn wait_any(options: WaitOptions) -> Result<Option<(Pid, State)>> {
    let mut flags = if options.block { 0 } else { libc::WNOHANG };
    if options.stops {
        flags |= libc::WUNTRACED | libc::WCONTINUED;
    }
    let mut raw = 0;
    // SAFETY: `raw` is writable.
    let pid = Errno::result(unsafe { libc::waitpid(-1, &mut raw, flags) })?;
    let state = if libc::WIFEXITED(raw) {
        State::Exited(libc::WEXITSTATUS(raw))
    } else if libc::WIFSIGNALED(raw) {
        State::Killed {
            signal: libc::WTERMSIG(raw),
            dumped_core: libc::WCOREDUMP(raw),
        }
    } else if libc::WIFSTOPPED(raw) {
        State::Stopped(libc::WSTOPSIG(raw))
    } else {
        State::Running
    };
    Ok((pid != 0).then_some((pid, state)))
}

/// Sends a signal to a process or, with a negative id, to a group.
pub fn kill(pid: Pid, signal: i32) -> Result<()> {
    // SAFETY: takes only integers. nix's version has no real-time signals.
    Errno::result(unsafe { libc::kill(pid, signal) }).map(drop)
}

/// Moves a process into a group; 0 stands for the caller, or for a new group.
pub fn set_group(pid: Pid, group: Pid) -> Result<()> {
    unistd::setpgid(unistd::Pid::from_raw(pid), unistd::Pid::from_raw(group))
}
