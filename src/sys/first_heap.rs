//! The memory that is handed out first. A short run needs no more, and so
//! never pays for setting up `malloc`.

use std::cell::UnsafeCell;
use std::sync::atomic::{AtomicUsize, Ordering::AcqRel, Ordering::Acquire};

pub const ALIGNMENT: usize = 16;
const SIZE: usize = 56 * 1024;

#[repr(align(16))]
struct Memory(UnsafeCell<[u8; SIZE]>);

// SAFETY: `USED` gives each byte to one owner at a time.
unsafe impl Sync for Memory {}

static MEMORY: Memory = Memory(UnsafeCell::new([0; SIZE]));
static USED: AtomicUsize = AtomicUsize::new(0);

fn start() -> *mut u8 {
    MEMORY.0.get().cast()
}

fn offset_of(block: *mut u8) -> usize {
    block.addr().wrapping_sub(start().addr())
}

#[inline]
pub fn take(size: usize) -> Option<*mut u8> {
    let size = size.next_multiple_of(ALIGNMENT);
    let grow = |used| (size <= SIZE - used).then(|| used + size);
    let offset = USED.fetch_update(AcqRel, Acquire, grow).ok()?;
    Some(start().wrapping_add(offset))
}

#[inline]
pub fn holds(block: *mut u8) -> bool {
    offset_of(block) < SIZE
}

/// Only the latest block can be used again; any other is lost.
///
/// # Safety
/// `block` came from [`take`] with this size, and is no longer used.
pub unsafe fn give_back(block: *mut u8, size: usize) {
    let offset = offset_of(block);
    let end = offset + size.next_multiple_of(ALIGNMENT);
    let _ = USED.compare_exchange(end, offset, AcqRel, Acquire);
}
