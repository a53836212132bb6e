//! Forking, waiting and ending.

use std::cell::Cell;
use std::collections::VecDeque;
use std::time::Duration;

use nix::sys::resource::{Resource, setrlimit};
use nix::sys::stat;
use nix::unistd::{self, ForkResult};

use super::fork_state::assert_real;
use super::{
    Errno, Lasting, Result, describe, lasting, raw_fd, read_state, signal,
};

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

thread_local! {
    static STARTED: Cell<u64> = const { Cell::new(0) };
    static NAME: Cell<&'static [u8]> = const { Cell::new(b"shell") };
    /// Children that were reaped to make room, and that `wait_any` has yet to give.
    static REAPED: Lasting<VecDeque<(Pid, State)>> = const { lasting(VecDeque::new()) };
}

/// How many processes the shell has started.
pub fn count_started() -> u64 {
    STARTED.get()
}

/// Sets the name that starts the messages of this module.
pub fn set_name(name: &'static [u8]) {
    NAME.set(name);
}

/// Allocates nothing, since the message may be that memory has run out.
fn complain(pieces: &[&[u8]]) {
    for piece in [&[NAME.get(), b": "][..], pieces, &[b"\n"]]
        .into_iter()
        .flatten()
    {
        let _ = raw_fd::write_all(raw_fd::STDERR, piece);
    }
}

/// Ends the process after a fault that leaves no safe way to go on.
pub(super) fn give_up(problem: &[u8]) -> ! {
    super::fork_state::as_real(|| complain(&[problem]));
    exit(2)
}

/// Makes a process by `attempt`. While the limit on processes is reached it
/// tries again, as bash does: after 1, 2, 4 and 8 seconds.
pub(super) fn start<T>(mut attempt: impl FnMut() -> Result<T>) -> Result<T> {
    assert_real();
    read_state::share_all();
    signal::expect_children();
    STARTED.set(STARTED.get() + 1);
    let mut pauses = [1, 2, 4, 8].map(Duration::from_secs).into_iter();
    loop {
        signal::check_not_ending()?;
        match attempt() {
            // Children that have ended count toward the limit until reaped.
            Err(Errno::EAGAIN) if reap_ended() => {}
            Err(Errno::EAGAIN) if let Some(pause) = pauses.next() => {
                complain(&[b"fork: retry: ", &describe(Errno::EAGAIN)]);
                // A signal ends the pause, as when a child has ended.
                let pause =
                    pause.try_into().unwrap_or(nix::poll::PollTimeout::MAX);
                let _ = nix::poll::poll(&mut [], pause);
            }
            result => return result,
        }
    }
}

/// Says whether there were any.
fn reap_ended() -> bool {
    let ended = std::iter::from_fn(|| wait_for(-1, libc::WNOHANG).ok()?);
    REAPED.with_borrow_mut(|reaped| {
        let before = reaped.len();
        reaped.extend(ended);
        reaped.len() > before
    })
}

pub fn id() -> Pid {
    unistd::getpid().as_raw()
}

pub fn parent_id() -> Pid {
    unistd::getppid().as_raw()
}

/// Returns the child's id in the parent and `None` in the child.
pub(super) fn fork() -> Result<Option<Pid>> {
    // SAFETY: the shell has one thread.
    Ok(match unsafe { unistd::fork() }? {
        ForkResult::Parent { child } => Some(child.as_raw()),
        ForkResult::Child => {
            REAPED.with_borrow_mut(|reaped| reaped.clear());
            None
        }
    })
}

/// Whether `work`, tried in a process of its own, ends without a crash.
pub fn survives(work: impl FnOnce()) -> bool {
    match start(fork) {
        Ok(None) => {
            signal::reset_for_subshell(false);
            let _ = setrlimit(Resource::RLIMIT_CORE, 0, 0);
            work();
            exit(0)
        }
        Ok(Some(child)) => wait_for_end(child) == Ok(State::Exited(0)),
        Err(_) => false,
    }
}

/// Waits for a child that nothing else knows of.
pub(super) fn wait_for_end(child: Pid) -> Result<State> {
    let ended = signal::retry(|| wait_for(child, 0))?;
    ended.map(|ended| ended.1).ok_or(Errno::ECHILD)
}

pub fn exit(status: i32) -> ! {
    // SAFETY: the shell buffers no output, so nothing is left to flush. nix
    // has no `_exit`.
    unsafe { libc::_exit(status) }
}

#[derive(Clone, Copy)]
pub struct WaitOptions {
    pub block: bool,
    /// Report children that stop or continue, too.
    pub stops: bool,
}

/// The next change in any child. A signal gives `EINTR`.
pub fn wait_any(options: WaitOptions) -> Result<Option<(Pid, State)>> {
    let mut flags = if options.block { 0 } else { libc::WNOHANG };
    if options.stops {
        flags |= libc::WUNTRACED | libc::WCONTINUED;
    }
    match REAPED.with_borrow_mut(|reaped| reaped.pop_front()) {
        None => wait_for(-1, flags),
        reaped => Ok(reaped),
    }
}

/// This is libc's `waitpid`, since nix's loses a child killed by a real-time
/// signal.
fn wait_for(pid: Pid, flags: i32) -> Result<Option<(Pid, State)>> {
    assert_real();
    let mut raw = 0;
    // SAFETY: `raw` is writable.
    let pid = Errno::result(unsafe { libc::waitpid(pid, &mut raw, flags) })?;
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
    assert_real();
    // SAFETY: takes only integers. nix's version has no real-time signals.
    Errno::result(unsafe { libc::kill(pid, signal) }).map(drop)
}

/// Moves a process into a group; 0 stands for the caller, or for a new group.
pub fn set_group(pid: Pid, group: Pid) -> Result<()> {
    unistd::setpgid(unistd::Pid::from_raw(pid), unistd::Pid::from_raw(group))
}

/// A path by which this program can be started again. `/proc/self/exe` is not
/// always there, and under valgrind or an emulator running it runs those.
pub fn own_binary(first_directory: &[u8]) -> Vec<u8> {
    const LINK: &str = "/proc/self/exe";
    match std::fs::read_link(LINK) {
        Ok(path) if path.exists() => path.into_os_string().into_encoded_bytes(),
        // The file has been replaced, but the link still leads to it.
        Ok(_) => LINK.into(),
        Err(_) => {
            // SAFETY: the kernel leaves a C string there, which stays put.
            let given = unsafe {
                super::copy_c_string(
                    libc::getauxval(libc::AT_EXECFN) as *const _
                )
            };
            match given.starts_with(b"/") {
                true => given,
                false => [first_directory, b"/", &given].concat(),
            }
        }
    }
}

/// Sets the file mode creation mask, and gives the one before.
pub fn swap_umask(mask: u32) -> u32 {
    assert_real();
    stat::umask(stat::Mode::from_bits_truncate(mask)).bits()
}

pub fn set_limit(resource: Resource, soft: u64, hard: u64) -> Result<()> {
    assert_real();
    setrlimit(resource, soft, hard)
}
