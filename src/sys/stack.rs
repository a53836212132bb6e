//! A call stack that grows, so that the documented limits on nesting hold
//! whatever `ulimit -s` says.

use std::alloc::{Layout, alloc, dealloc};
use std::cell::Cell;
use std::ptr::null_mut;

use nix::sys::resource::{Resource, getrlimit};

/// Left for code that does not check: the C library, and dropping a tree.
const RESERVE: usize = 1 << 20;
const SEGMENT: usize = 8 << 20;
const SEGMENT_LAYOUT: Layout = Layout::new::<[u128; SEGMENT / 16]>();

thread_local! {
    /// Below this address the reserve begins. Zero turns checking off.
    static FLOOR: Cell<usize> = const { Cell::new(0) };
    static SPARE: Cell<*mut u8> = const { Cell::new(null_mut()) };
}

#[inline(always)]
fn pointer() -> usize {
    let marker = 0u8;
    (&raw const marker) as usize
}

/// Measures the main thread's stack: at start-up, and when its limit changes.
pub fn measure() {
    let limit = getrlimit(Resource::RLIMIT_STACK).map_or(0, |(soft, _)| soft);
    // Arguments and the environment may take a quarter of it.
    let usable = (limit.min(SEGMENT as u64) as usize) / 4 * 3;
    FLOOR.set(FLOOR.get().max(pointer().saturating_sub(usable) + RESERVE));
}

/// Runs one step of a recursion, on a new piece of stack if need be.
#[inline(always)]
pub fn with_room<T>(step: impl FnOnce() -> T) -> T {
    if is_low() {
        on_new_segment(step)
    } else {
        step()
    }
}

#[inline(always)]
pub fn is_low() -> bool {
    pointer() < FLOOR.get()
}

#[cold]
#[inline(never)]
pub fn on_new_segment<T>(step: impl FnOnce() -> T) -> T {
    let mut base = SPARE.replace(null_mut());
    if base.is_null() {
        // SAFETY: the layout is not empty.
        base = unsafe { alloc(SEGMENT_LAYOUT) };
    }
    if base.is_null() {
        std::alloc::handle_alloc_error(SEGMENT_LAYOUT);
    }
    let floor = FLOOR.replace(base as usize + RESERVE);
    // SAFETY: the segment is aligned and ours alone, and no panic unwinds
    // through it: the shell aborts on one.
    let result = unsafe { psm::on_stack(base, SEGMENT, step) };
    FLOOR.set(floor);
    let surplus = SPARE.replace(base);
    if !surplus.is_null() {
        // SAFETY: allocated above, by an inner call that has returned.
        unsafe { dealloc(surplus, SEGMENT_LAYOUT) };
    }
    result
}
