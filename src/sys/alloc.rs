//! Short lists of free small blocks, in front of the system's allocator.
//!
//! A shell makes and drops many tiny values. General allocators that beat
//! `malloc` at this pay for it at start-up and in every `fork`. What the lists
//! have no room for goes back to `malloc`, which reuses it for any size.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ptr::null_mut;

use super::{first_heap, fork_state, process};

const GRAIN: usize = first_heap::ALIGNMENT;
const LARGEST: usize = 256;
/// For each size; all the lists together hold about half a megabyte at most.
const MOST_KEPT: usize = 256;

struct FreeList {
    first: Cell<*mut u8>,
    length: Cell<usize>,
}

impl FreeList {
    const fn empty() -> Self {
        Self {
            first: Cell::new(null_mut()),
            length: Cell::new(0),
        }
    }
}

thread_local! {
    static FREE: [FreeList; LARGEST / GRAIN] =
        const { [const { FreeList::empty() }; LARGEST / GRAIN] };
}

/// What a block of this class is to the system.
#[inline]
fn layout_of(class: usize) -> Layout {
    Layout::from_size_align((class + 1) * GRAIN, GRAIN)
        .unwrap_or(Layout::new::<[u128; LARGEST / GRAIN]>())
}

#[inline]
fn size_class(size: usize, align: usize) -> Option<usize> {
    let last = size.wrapping_sub(1);
    (last < LARGEST && align <= GRAIN).then_some(last / GRAIN)
}

/// Rust would abort; a shell owes its caller a message and a status.
#[inline]
fn or_exit(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        process::give_up(b"cannot allocate memory");
    }
    block
}

/// # Safety
/// The layout is not empty.
#[inline(never)]
unsafe fn take_new(layout: Layout) -> *mut u8 {
    fork_state::spend_bytes(layout.size());
    (layout.align() <= GRAIN)
        .then(|| first_heap::take(layout.size()))
        .flatten()
        // SAFETY: the caller's promise.
        .unwrap_or_else(|| or_exit(unsafe { System.alloc(layout) }))
}

/// # Safety
/// `block` is unused, and came from [`take_new`] with this layout.
#[inline(never)]
unsafe fn release(block: *mut u8, layout: Layout) {
    if first_heap::holds(block) {
        // SAFETY: the caller's promise.
        unsafe { first_heap::give_back(block, layout.size()) }
    } else {
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(block, layout) }
    }
}

pub struct Allocator;

// SAFETY: a small block has the full size of its class, and is either in use
// or on exactly one thread's list for that class.
unsafe impl GlobalAlloc for Allocator {
    // Inlined, this and `dealloc` would be a sixth of the binary, and no faster.
    #[inline(never)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let Some(class) = size_class(layout.size(), layout.align()) else {
            // SAFETY: the caller's layout is passed on.
            return unsafe { take_new(layout) };
        };
        FREE.with(|lists| {
            let list = &lists[class];
            let block = list.first.get();
            if block.is_null() {
                // SAFETY: no class is empty.
                return unsafe { take_new(layout_of(class)) };
            }
            // SAFETY: a free block starts with the address of the next.
            list.first.set(unsafe { block.cast::<*mut u8>().read() });
            list.length.set(list.length.get() - 1);
            block
        })
    }

    #[inline(never)]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        let Some(class) = size_class(layout.size(), layout.align()) else {
            // SAFETY: blocks of this layout come from `take_new`.
            return unsafe { release(block, layout) };
        };
        FREE.with(|lists| {
            let list = &lists[class];
            if list.length.get() >= MOST_KEPT {
                std::hint::cold_path();
                if !first_heap::holds(block) {
                    // SAFETY: `take_new` gave it, with the layout of its class.
                    return unsafe { release(block, layout_of(class)) };
                }
            }
            list.length.set(list.length.get() + 1);
            // SAFETY: the block is unused, aligned and holds a pointer.
            unsafe { block.cast::<*mut u8>().write(list.first.replace(block)) }
        });
    }

    unsafe fn realloc(
        &self,
        block: *mut u8,
        layout: Layout,
        size: usize,
    ) -> *mut u8 {
        let align = layout.align();
        match (size_class(layout.size(), align), size_class(size, align)) {
            (None, None) if !first_heap::holds(block) => {
                fork_state::spend_bytes(size.saturating_sub(layout.size()));
                // SAFETY: the block comes from the system.
                or_exit(unsafe { System.realloc(block, layout, size) })
            }
            (Some(old), Some(new)) if old == new => block,
            // SAFETY: the caller vouches for `size`; the blocks are distinct.
            _ => unsafe {
                let moved =
                    self.alloc(Layout::from_size_align_unchecked(size, align));
                moved.copy_from_nonoverlapping(block, size.min(layout.size()));
                self.dealloc(block, layout);
                moved
            },
        }
    }
}
