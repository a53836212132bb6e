//! Signals. A handler only notes the arrival; the executor acts on it between
//! commands.
//!
//! The one policy for calls that block or loop is [`retry`]: a signal that is
//! to end the shell makes them fail, and any other is waited out.

use std::os::fd::BorrowedFd;
use std::ptr::null_mut;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use nix::sys::signal::SigHandler::{self, SigDfl, SigIgn};
use nix::sys::signal::{SaFlags, SigAction, SigSet, SigmaskHow, sigaction};

pub use libc::{SIGCHLD, SIGHUP, SIGINT, SIGPIPE, SIGQUIT, SIGTERM};

use super::fork_state::{as_real, assert_real};
use super::{Errno, Result, copy_c_string};

pub type Signal = i32;

pub const HIGHEST: Signal = 64;

/// The signals by which a terminal stops a job.
pub const STOPPING: [Signal; 3] = [libc::SIGTSTP, libc::SIGTTIN, libc::SIGTTOU];

/// The signals that also come from a fault of the shell's own.
const FAULTS: [Signal; 4] =
    [libc::SIGSEGV, libc::SIGBUS, libc::SIGFPE, libc::SIGILL];

const NAMES: [&str; 31] = [
    "HUP", "INT", "QUIT", "ILL", "TRAP", "ABRT", "BUS", "FPE", "KILL", "USR1",
    "SEGV", "USR2", "PIPE", "ALRM", "TERM", "STKFLT", "CHLD", "CONT", "STOP",
    "TSTP", "TTIN", "TTOU", "URG", "XCPU", "XFSZ", "VTALRM", "PROF", "WINCH",
    "IO", "PWR", "SYS",
];

static PENDING: AtomicU64 = AtomicU64::new(0);
static HANDLED: AtomicU64 = AtomicU64::new(0);
static FATAL: AtomicU64 = AtomicU64::new(0);
static SHIELDED: AtomicU64 = AtomicU64::new(0);
static GROUP_SHIELDED: AtomicU64 = AtomicU64::new(0);
static IGNORED: AtomicU64 = AtomicU64::new(0);
/// Ignored unless trapped: the keyboard's signals, in an asynchronous command.
static IGNORED_BY_DEFAULT: AtomicU64 = AtomicU64::new(0);
static INSPECTED: AtomicU64 = AtomicU64::new(0);
static IGNORED_ON_ENTRY: AtomicU64 = AtomicU64::new(0);

#[derive(Clone, Copy, PartialEq)]
pub enum Disposition {
    Default,
    /// Ignored by the shell and by the programs that it starts.
    Ignore,
    /// Ignored by the shell alone.
    Shield,
    /// Ignored by whatever stays in the shell's process group.
    ShieldGroup,
    /// Noted as pending; blocking calls return `EINTR`.
    Catch,
    /// As `Catch`, but the shell means to end once it has cleaned up.
    CatchFatal,
}

fn bit(signal: Signal) -> u64 {
    1 << ((signal - 1) & 63)
}

fn members(set: u64) -> impl Iterator<Item = Signal> {
    (1..=HIGHEST).filter(move |&signal| set & bit(signal) != 0)
}

extern "C" fn note_arrival(signal: Signal) {
    PENDING.fetch_or(bit(signal), Relaxed);
}

extern "C" fn do_nothing(_: Signal) {}

const NOTE: SigHandler = SigHandler::Handler(note_arrival);
const DO_NOTHING: SigHandler = SigHandler::Handler(do_nothing);

fn set_handler(signal: Signal, handler: SigHandler, flags: SaFlags) {
    let action = SigAction::new(handler, flags, SigSet::empty());
    // SAFETY: the handlers of this file touch only atomics.
    unsafe {
        match signal.try_into() {
            Ok(standard) => _ = sigaction(standard, &action),
            // nix has no real-time signals.
            Err(_) => _ = libc::sigaction(signal, &action.into(), null_mut()),
        }
    }
}

fn is_ignored(signal: Signal) -> bool {
    // SAFETY: zeroes are a valid `sigaction`. nix cannot ask without setting.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action);
        action.sa_sigaction == libc::SIG_IGN
    }
}

/// Such a signal can be neither trapped nor reset by a script.
pub fn was_ignored_on_entry(signal: Signal) -> bool {
    let is_new = INSPECTED.fetch_or(bit(signal), Relaxed) & bit(signal) == 0;
    if is_new && is_ignored(signal) {
        IGNORED_ON_ENTRY.fetch_or(bit(signal), Relaxed);
    }
    IGNORED_ON_ENTRY.load(Relaxed) & bit(signal) != 0
}

pub fn set_disposition(signal: Signal, disposition: Disposition) {
    use Disposition::{
        Catch, CatchFatal, Default, Ignore, Shield, ShieldGroup,
    };
    assert_real();
    was_ignored_on_entry(signal);
    let is_ignored = IGNORED_BY_DEFAULT.load(Relaxed) & bit(signal) != 0;
    let disposition = match disposition {
        Default | CatchFatal if is_ignored => Ignore,
        chosen => chosen,
    };
    let is_caught = matches!(disposition, Catch | CatchFatal);
    for (set, is_member) in [
        (&HANDLED, is_caught),
        (&FATAL, disposition == CatchFatal),
        (&SHIELDED, disposition == Shield),
        (&GROUP_SHIELDED, disposition == ShieldGroup),
        (&IGNORED, disposition == Ignore),
    ] {
        let others = set.load(Relaxed) & !bit(signal);
        set.store(others | if is_member { bit(signal) } else { 0 }, Relaxed);
    }
    let (handler, flags) = match disposition {
        Default => (SigDfl, SaFlags::empty()),
        // Ignoring it would make the kernel discard the children's statuses.
        Ignore | Shield if signal == SIGCHLD => (SigDfl, SaFlags::empty()),
        // Unlike SIG_IGN, a handler is undone by `exec` at no cost.
        Shield if signal == SIGQUIT => (DO_NOTHING, SaFlags::SA_RESTART),
        Ignore | Shield | ShieldGroup => (SigIgn, SaFlags::empty()),
        // After a real fault the handler returns to it, and must not run again.
        CatchFatal if FAULTS.contains(&signal) => (NOTE, SaFlags::SA_RESETHAND),
        Catch | CatchFatal => (NOTE, SaFlags::empty()),
    };
    set_handler(signal, handler, flags);
}

/// If the signal would end the process at once, it lets the shell clean up
/// first from now on. It ends the process either way, so a virtual subshell may
/// ask for this.
pub fn delay_death_by(signal: Signal) {
    let sets = [&HANDLED, &IGNORED, &SHIELDED, &GROUP_SHIELDED];
    if sets.iter().all(|set| set.load(Relaxed) & bit(signal) == 0)
        && !was_ignored_on_entry(signal)
    {
        as_real(|| set_disposition(signal, Disposition::CatchFatal));
    }
}

/// Runs `step` with another handler for a standard signal, and puts the old
/// one back.
fn with_handler<T>(
    signal: Signal,
    handler: SigHandler,
    step: impl FnOnce() -> T,
) -> T {
    // SAFETY: the action is one of this file's, or the one that was in force.
    let swap = |action| unsafe { sigaction(signal.try_into()?, &action) };
    let previous =
        swap(SigAction::new(handler, SaFlags::empty(), SigSet::empty()));
    let result = step();
    let _ = previous.and_then(swap);
    result
}

pub fn ignoring<T>(signal: Signal, step: impl FnOnce() -> T) -> T {
    with_handler(signal, SigIgn, step)
}

/// Runs `step` with the signal caught, whatever its disposition.
pub fn catching<T>(signal: Signal, step: impl FnOnce() -> T) -> T {
    with_handler(signal, NOTE, step)
}

/// Runs `step`, and says whether a SIGINT came that would have ended the shell.
pub fn deferring_interrupt(step: impl FnOnce()) -> bool {
    let is_set = (HANDLED.load(Relaxed)
        | IGNORED.load(Relaxed)
        | SHIELDED.load(Relaxed))
        & bit(SIGINT)
        != 0;
    if is_set || was_ignored_on_entry(SIGINT) {
        step();
        return false;
    }
    catching(SIGINT, step);
    take_pending(SIGINT)
}

/// The signals that a new process must put back to their default.
fn needing_reset() -> u64 {
    HANDLED.load(Relaxed) | SHIELDED.load(Relaxed) & !bit(SIGQUIT)
}

/// Writes no memory, so a child that shares ours may call it.
pub(super) fn restore_defaults(set: u64) {
    for signal in members(set) {
        set_handler(signal, SigDfl, SaFlags::empty());
    }
}

/// Writes no memory, so a child that shares ours may call it.
pub(super) fn ignore_keyboard() {
    for signal in [SIGINT, SIGQUIT] {
        set_handler(signal, SigIgn, SaFlags::empty());
    }
}

/// For a process that leaves the shell's group. One that borrows our memory
/// must not stop before its `exec`, which we wait for.
pub fn drop_group_shield(is_about_to_exec: bool) {
    let handler = match is_about_to_exec {
        true => DO_NOTHING,
        false => SigDfl,
    };
    for signal in members(GROUP_SHIELDED.load(Relaxed)) {
        set_handler(signal, handler, SaFlags::empty());
    }
}

/// Gives a forked subshell the dispositions that a program would get.
pub(super) fn reset_for_subshell(ignores_keyboard: bool) {
    restore_defaults(HANDLED.swap(0, Relaxed) | SHIELDED.swap(0, Relaxed));
    FATAL.store(0, Relaxed);
    PENDING.store(0, Relaxed);
    if ignores_keyboard {
        IGNORED_BY_DEFAULT.store(bit(SIGINT) | bit(SIGQUIT), Relaxed);
        set_disposition(SIGINT, Disposition::Ignore);
        set_disposition(SIGQUIT, Disposition::Ignore);
    }
}

/// Precedes the first child. Started with SIGCHLD ignored, the shell would get
/// no statuses; with it blocked, no news of jobs.
pub(super) fn expect_children() {
    static IS_DONE: AtomicBool = AtomicBool::new(false);
    if IS_DONE.swap(true, Relaxed) {
        return;
    }
    if was_ignored_on_entry(SIGCHLD)
        && HANDLED.load(Relaxed) & bit(SIGCHLD) == 0
    {
        restore_defaults(bit(SIGCHLD));
    }
    let _ = SigSet::from(nix::sys::signal::SIGCHLD).thread_unblock();
}

/// Gives a program the dispositions that the shell was started with. Writes
/// no memory, so a child that shares ours may call it.
pub(super) fn reset_for_program() {
    restore_defaults(needing_reset());
    if IGNORED_ON_ENTRY.load(Relaxed) & bit(SIGCHLD) != 0 {
        set_handler(SIGCHLD, SigIgn, SaFlags::empty());
    }
}

/// Undoes [`reset_for_program`] for SIGCHLD, after an `exec` that failed.
pub(super) fn keep_statuses() {
    restore_defaults(bit(SIGCHLD));
}

/// Holds back signals until it is dropped.
pub struct Blocked {
    previous: SigSet,
}

impl Blocked {
    pub fn all() -> Self {
        let previous = SigSet::all().thread_swap_mask(SigmaskHow::SIG_BLOCK);
        Self {
            previous: previous.unwrap_or(SigSet::empty()),
        }
    }

    /// Blocks only if a new process could otherwise run one of our handlers, or
    /// be stopped while it takes the terminal for its group.
    pub(super) fn for_new_process(has_group: bool) -> Option<Self> {
        (has_group || needing_reset() != 0).then(Self::all)
    }

    /// Lets the signals in, and sleeps until a handler has run.
    pub fn pause(&self) {
        let mut awake = self.previous;
        awake.remove(nix::sys::signal::SIGCHLD);
        let _ = awake.suspend();
    }

    /// Lets the signals in, and sleeps until a handler has run, the time is up,
    /// or `input` can be read, which it says.
    pub fn pause_for_input(
        &self,
        input: BorrowedFd,
        longest: Option<std::time::Duration>,
    ) -> Result<bool> {
        use nix::poll::{PollFd, PollFlags, ppoll};
        let mut request = [PollFd::new(input, PollFlags::POLLIN)];
        ppoll(&mut request, longest.map(Into::into), Some(self.previous))
            .map(|ready| ready > 0)
    }

    pub(super) fn restore(&self) {
        let _ = self.previous.thread_set_mask();
    }
}

impl Drop for Blocked {
    fn drop(&mut self) {
        self.restore();
    }
}

#[inline]
pub fn any_pending() -> bool {
    PENDING.load(Relaxed) != 0
}

pub fn is_pending(signal: Signal) -> bool {
    PENDING.load(Relaxed) & bit(signal) != 0
}

pub fn all_pending() -> impl Iterator<Item = Signal> {
    members(PENDING.load(Relaxed))
}

/// The lowest pending signal, which stays pending.
pub fn first_pending() -> Option<Signal> {
    members(PENDING.load(Relaxed)).next()
}

/// Clears the signal, and says whether it was pending.
pub fn take_pending(signal: Signal) -> bool {
    PENDING.fetch_and(!bit(signal), Relaxed) & bit(signal) != 0
}

pub fn mark_pending(signal: Signal) {
    note_arrival(signal);
}

/// A pending signal that is going to end the shell.
pub fn pending_fatal() -> Option<Signal> {
    members(PENDING.load(Relaxed) & FATAL.load(Relaxed)).next()
}

/// Whether a signal that ends the shell is pending, other than SIGINT, for
/// which the shell first sees what a job does.
pub fn must_end_at_once() -> bool {
    PENDING.load(Relaxed) & FATAL.load(Relaxed) & !bit(SIGINT) != 0
}

/// Fails with `EINTR` while a signal that ends the shell is pending.
#[inline]
pub(super) fn check_not_ending() -> Result<()> {
    match PENDING.load(Relaxed) & FATAL.load(Relaxed) {
        0 => Ok(()),
        _ => Err(Errno::EINTR),
    }
}

/// Repeats a call that a signal interrupted, unless that signal ends the shell.
#[inline]
pub(super) fn retry<T>(mut call: impl FnMut() -> Result<T>) -> Result<T> {
    loop {
        check_not_ending()?;
        match call() {
            Err(Errno::EINTR) => {}
            result => return result,
        }
    }
}

/// The shell has begun to end by a signal, so further ones are not to cut its
/// EXIT trap short.
pub fn begin_ending() {
    let fatal = FATAL.swap(0, Relaxed);
    for signal in members(fatal).filter(|signal| !FAULTS.contains(signal)) {
        set_handler(signal, DO_NOTHING, SaFlags::SA_RESTART);
    }
    PENDING.fetch_and(!fatal, Relaxed);
}

/// Ends the process so that its parent sees the signal.
pub fn die_of(signal: Signal) -> ! {
    assert_real();
    restore_defaults(bit(signal));
    // SAFETY: both take only integers. nix's `raise` has no real-time signals.
    unsafe {
        libc::raise(signal);
        libc::_exit(128 + signal)
    }
}

/// The name without `SIG`.
pub fn name(signal: Signal) -> Option<String> {
    let (first, last) = (libc::SIGRTMIN(), libc::SIGRTMAX());
    Some(match signal {
        1..=31 => NAMES[signal as usize - 1].to_owned(),
        _ if signal < first || signal > last => return None,
        _ if signal == first => "RTMIN".to_owned(),
        _ if signal == last => "RTMAX".to_owned(),
        _ if signal - first <= (last - first) / 2 => {
            format!("RTMIN+{}", signal - first)
        }
        _ => format!("RTMAX-{}", last - signal),
    })
}

/// Looks up a name in any letter case, with or without `SIG`.
pub fn by_name(text: &[u8]) -> Option<Signal> {
    let upper = text.to_ascii_uppercase();
    let wanted = upper.strip_prefix(b"SIG").unwrap_or(&upper);
    (1..=HIGHEST).find(|&signal| {
        name(signal).is_some_and(|name| name.as_bytes() == wanted)
    })
}

/// Such as "Segmentation fault".
pub fn describe(signal: Signal) -> Vec<u8> {
    // SAFETY: `strsignal` returns null or a C string.
    unsafe { copy_c_string(libc::strsignal(signal)) }
}
