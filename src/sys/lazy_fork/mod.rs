//! A `fork` that waits until it is needed.
//!
//! Between [`enter`] and [`leave`] a subshell is virtual: it runs in this
//! process, with its descriptors and its output in memory. Every call of `sys`
//! that could block, have an effect or reveal the process first calls
//! [`become_real`], which forks there and then. The child goes on from that
//! point. In the parent that call and all later ones fail with `ECANCELED`
//! until `leave`, which hands over the child.
//!
//! Start at `become_real`; `docs/architecture.md` gives the invariant.

mod descriptors;
mod files;
mod level;

use std::cell::Cell;

use super::fork_state::{self, ForkState};
use super::private_fd::PrivateFd;
use super::process::Pid;
use super::raw_fd::Fd;
use super::spawn::Program;
use super::{Errno, Result};
pub use descriptors::{Redirection, Source, real_descriptor, redirect};
pub(super) use descriptors::{look_at_input, write as write_in_memory};
pub use files::open_small_file;
pub(super) use files::{is_same_for_all, read_rest, read_small_file};
pub use level::Plan;
use level::{Fate, LEVELS, Level};

/// How a subshell stands when its commands have returned.
pub enum Ending {
    /// It never needed a process. This is its piped output.
    Virtual(Vec<u8>),
    /// This process is the subshell, and has nothing left but to exit.
    InChild,
    /// A child has taken it over; its piped output is to be read from there.
    Started(Pid, Option<PrivateFd>),
    /// It needed a process and got none; the call that failed, and why.
    Failed(&'static str, Errno),
    /// [`cancel`] has given it up, with all inside it, for this reason.
    Cancelled(Vec<u8>),
    /// A subshell around it has been taken over.
    Unwinding,
}

/// The subshell that [`enter`] has begun.
pub struct Entered {
    depth: usize,
    forks: u32,
}

thread_local! {
    /// How many forks lie between the main shell and this process.
    static FORKS: Cell<u32> = const { Cell::new(0) };
}

/// How many virtual subshells enclose the running command.
pub fn depth() -> usize {
    LEVELS.with_borrow(|levels| levels.len())
}

/// Whether a subshell has this process's state to put back.
#[inline(always)]
pub fn is_active() -> bool {
    fork_state::get() != ForkState::Real
}

#[inline]
pub fn is_virtual() -> bool {
    fork_state::get() == ForkState::Virtual
}

#[inline]
pub fn is_unwinding() -> bool {
    fork_state::get() == ForkState::Unwinding
}

/// Changes when, and only when, this has become another process.
#[inline]
pub fn generation() -> u32 {
    FORKS.get()
}

/// Begins a virtual subshell. The caller is not unwinding.
#[inline]
pub fn enter(plan: Plan) -> Entered {
    if !is_active() {
        fork_state::renew_budget();
    }
    fork_state::set(ForkState::Virtual);
    LEVELS.with_borrow_mut(|levels| {
        levels.push(Level::new(plan));
        Entered {
            depth: levels.len() - 1,
            forks: generation(),
        }
    })
}

/// Ends the subshell as far as this process is concerned.
#[inline]
pub fn leave(entered: Entered) -> Ending {
    // Each fork takes the outermost level off the child's list.
    let gone = (generation() - entered.forks) as usize;
    if gone > entered.depth {
        return Ending::InChild;
    }
    let (level, is_outermost) =
        LEVELS.with_borrow_mut(|levels| (levels.pop(), levels.is_empty()));
    let Some(level) = level else {
        return Ending::InChild;
    };
    let was_unwinding = is_unwinding();
    if is_outermost {
        fork_state::set(ForkState::Real);
    }
    match level.close() {
        (Fate::Started(pid, output), _) => Ending::Started(pid, output),
        (Fate::Failed(call, error), _) => Ending::Failed(call, error),
        (Fate::Cancelled(reason), _) => Ending::Cancelled(reason),
        (Fate::Open, _) if was_unwinding => Ending::Unwinding,
        (Fate::Open, output) => Ending::Virtual(output),
    }
}

/// Gives the running subshell a process, and first those around it. Succeeds
/// in that process, and fails with `ECANCELED` in each of the others.
#[inline(always)]
pub fn become_real() -> Result<()> {
    if is_active() { fork_all_but(0) } else { Ok(()) }
}

/// Forks for each virtual subshell, outermost first, until `kept` are left.
#[cold]
#[inline(never)]
fn fork_all_but(kept: usize) -> Result<()> {
    if is_unwinding() {
        return Err(Errno::ECANCELED);
    }
    while depth() > kept {
        fork_state::set(ForkState::Real);
        if !level::fork_outermost() {
            fork_state::set(ForkState::Unwinding);
            return Err(Errno::ECANCELED);
        }
        FORKS.set(generation() + 1);
    }
    fork_state::set(match kept {
        0 => ForkState::Real,
        _ => ForkState::Virtual,
    });
    Ok(())
}

/// Makes the subshells around the running one real.
pub fn become_outermost() -> Result<()> {
    fork_all_but(1)
}

/// Lets a program be the rest of the virtual subshell, which saves the fork.
/// Fails with `ECANCELED` if that has happened, and succeeds if it could not,
/// for the caller to take the plain way.
pub fn hand_over_to(program: &Program) -> Result<()> {
    become_outermost()?;
    if !fork_state::as_real(|| level::spawn_outermost(program)) {
        return Ok(());
    }
    fork_state::set(ForkState::Unwinding);
    Err(Errno::ECANCELED)
}

/// Counts a command against the budget. Each time that is used up, the
/// outermost virtual subshell becomes real, and so a long one does in its turn.
#[inline]
pub fn spend_command() -> Result<()> {
    if is_virtual() && fork_state::spend(1) {
        Ok(())
    } else {
        pay_for_work()
    }
}

#[cold]
fn pay_for_work() -> Result<()> {
    loop {
        fork_all_but(depth().saturating_sub(1))?;
        if !is_virtual() || fork_state::add_budget() {
            return Ok(());
        }
    }
}

/// Gives up every virtual subshell, for a fault that would otherwise need a
/// process for each of thousands.
pub fn cancel(reason: Vec<u8>) {
    if is_virtual() {
        LEVELS.with_borrow_mut(|levels| {
            levels.first_mut().map(|it| it.cancel(reason))
        });
        fork_state::set(ForkState::Unwinding);
    }
}

/// Counts memory that is about to be needed against the budget.
#[inline]
pub fn spend_bytes(bytes: usize) -> Result<()> {
    if is_virtual() && fork_state::spend_bytes(bytes) {
        return Ok(());
    }
    become_real()
}

/// Counts work that has been done against the budget. The next command pays.
pub fn charge_bytes(bytes: usize) {
    if is_virtual() {
        fork_state::spend_bytes(bytes);
    }
}

/// Says whether the bytes have been written in memory. If not, the caller has
/// a process to write them from.
#[inline]
pub(super) fn write(fd: Fd, bytes: &[u8]) -> Result<bool> {
    if is_virtual() && descriptors::write(fd, bytes) {
        return Ok(true);
    }
    become_real().map(|()| false)
}

/// Shows `take` the input that is left, if that is in memory; it gives how many
/// bytes it has used up, and its result. If not, the caller has a process to
/// read from.
#[inline]
pub fn read<T>(
    fd: Fd,
    take: impl FnOnce(&[u8]) -> (usize, T),
) -> Result<Option<T>> {
    if is_virtual()
        && let Some(result) = descriptors::read(fd, take)
    {
        return Ok(Some(result));
    }
    become_real().map(|()| None)
}

/// Precedes a look at a path, which must not lead to the process's own files.
#[inline]
pub(super) fn before_lookup(path: &[u8]) -> Result<()> {
    // A look-up costs about as much as this many commands.
    const COST: usize = 10;
    if is_virtual() && fork_state::spend(COST) && files::is_same_for_all(path) {
        return Ok(());
    }
    become_real()
}

/// Precedes a change of the working directory.
pub(super) fn before_leaving_directory() -> Result<()> {
    if is_virtual() && files::hold_directory() {
        return Ok(());
    }
    become_real()
}
