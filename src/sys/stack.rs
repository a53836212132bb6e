//! A call stack that grows, so that the documented limits on nesting hold
//! whatever `ulimit -s` says.

use std::cell::Cell;
use std::ffi::c_void;
use std::num::NonZero;
use std::ptr::NonNull;

use nix::sys::mman::{MapFlags, ProtFlags, mmap_anonymous, mprotect, munmap};
use nix::sys::resource::{Resource, getrlimit};

/// Left for code that does not check: the C library, and dropping a tree.
const RESERVE: usize = 1 << 20;
const SEGMENT: usize = 8 << 20;
/// The start of each segment, which nothing may touch: whole pages of any size.
const GUARD: usize = 64 << 10;

thread_local! {
    /// Below this address the reserve begins. Zero turns checking off.
    static FLOOR: Cell<usize> = const { Cell::new(0) };
    static SPARE: Cell<Option<NonNull<c_void>>> = const { Cell::new(None) };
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
    let Some(segment) = SPARE.take().or_else(new_segment) else {
        super::process::give_up(b"cannot allocate memory");
    };
    let base = segment.as_ptr().cast::<u8>();
    let floor = FLOOR.replace(base.addr() + GUARD + RESERVE);
    // SAFETY: the segment is aligned and ours alone, and no panic unwinds
    // through it: the shell aborts on one.
    let result = unsafe { psm::on_stack(base, SEGMENT, step) };
    FLOOR.set(floor);
    if let Some(surplus) = SPARE.replace(Some(segment)) {
        // SAFETY: it was mapped for an inner call, which has returned.
        let _ = unsafe { munmap(surplus, SEGMENT) };
    }
    result
}

fn new_segment() -> Option<NonNull<c_void>> {
    let access = ProtFlags::PROT_READ | ProtFlags::PROT_WRITE;
    let flags = MapFlags::MAP_PRIVATE | MapFlags::MAP_STACK;
    // SAFETY: a new mapping, of which nothing is in use yet.
    unsafe {
        let segment =
            mmap_anonymous(None, NonZero::new(SEGMENT)?, access, flags).ok()?;
        mprotect(segment, GUARD, ProtFlags::PROT_NONE).ok()?;
        Some(segment)
    }
}
