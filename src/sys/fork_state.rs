//! Whether the running subshell has a process yet. `lazy_fork` sets this, and
//! the calls below it check it.

use std::cell::Cell;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ForkState {
    /// The running code has a process of its own.
    Real,
    /// It is a subshell that shares its parent's process.
    Virtual,
    /// A child has taken the subshell over, and this process is on its way
    /// back to where the subshell began.
    Unwinding,
}

/// What a virtual subshell may spend, in commands. They take about five
/// times as long as the fork that follows.
const BUDGET: isize = 10_000;
/// Memory that costs as much as a command; the budget is thus 2.5 MB.
const BYTES_PER_COMMAND: usize = 256;

thread_local! {
    static STATE: Cell<ForkState> = const { Cell::new(ForkState::Real) };
    static LEFT: Cell<isize> = const { Cell::new(0) };
}

#[inline(always)]
pub fn get() -> ForkState {
    STATE.get()
}

#[inline(always)]
pub(super) fn set(state: ForkState) {
    STATE.set(state);
}

/// Every effect passes this, so that the tests find one that has no guard.
#[inline(always)]
#[track_caller]
pub(super) fn assert_real() {
    debug_assert_eq!(get(), ForkState::Real, "an effect without a process");
}

/// Runs the calls by which a virtual subshell is kept up.
pub(super) fn as_real<T>(calls: impl FnOnce() -> T) -> T {
    let state = STATE.replace(ForkState::Real);
    let result = calls();
    STATE.set(state);
    result
}

pub(super) fn renew_budget() {
    LEFT.set(BUDGET);
}

/// Adds the budget once more, and says whether that covers what has been spent.
pub(super) fn add_budget() -> bool {
    LEFT.set(LEFT.get() + BUDGET);
    LEFT.get() >= 0
}

/// Says whether the budget covers this many more commands.
#[inline]
pub(super) fn spend(commands: usize) -> bool {
    LEFT.set(LEFT.get().saturating_sub_unsigned(commands));
    LEFT.get() >= 0
}

/// Says whether the budget covers this much more memory.
#[inline]
pub(super) fn spend_bytes(bytes: usize) -> bool {
    spend(bytes / BYTES_PER_COMMAND)
}
