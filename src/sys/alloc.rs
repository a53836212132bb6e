//! Free lists for small blocks, in front of the system's allocator.
//!
//! A shell makes and drops many tiny values. General allocators that beat
//! `malloc` at this pay for it at start-up and in every `fork`.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ptr::null_mut;

use super::first_heap;

const GRAIN: usize = first_heap::ALIGNMENT;
const LARGEST: usize = 256;
const FIRST_CHUNK: usize = 2 * 1024;
const CHUNK: usize = 32 * 1024;

struct Pool {
    free: [Cell<*mut u8>; LARGEST / GRAIN],
    next: Cell<*mut u8>,
    remaining: Cell<usize>,
}

thread_local! {
    static POOL: Pool = const {
        Pool {
            free: [const { Cell::new(null_mut()) }; LARGEST / GRAIN],
            next: Cell::new(null_mut()),
            remaining: Cell::new(0),
        }
    };
}

impl Pool {
    #[inline(never)]
    fn carve(&self, class: usize) -> *mut u8 {
        let size = (class + 1) * GRAIN;
        if self.remaining.get() < size {
            let layout = Layout::new::<[u128; CHUNK / GRAIN]>();
            let (chunk, length) = match first_heap::take(FIRST_CHUNK) {
                Some(chunk) => (chunk, FIRST_CHUNK),
                // SAFETY: the layout is not empty.
                None => (unsafe { System.alloc(layout) }, CHUNK),
            };
            if chunk.is_null() {
                return chunk;
            }
            self.next.set(chunk);
            self.remaining.set(length);
        }
        let block = self.next.get();
        self.next.set(block.wrapping_add(size));
        self.remaining.set(self.remaining.get() - size);
        block
    }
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
        let _ = super::fd::write_all(2, b"shell: cannot allocate memory\n");
        super::process::exit(2);
    }
    block
}

/// # Safety
/// The layout is not empty.
#[inline(never)]
unsafe fn take_large(layout: Layout) -> *mut u8 {
    (layout.align() <= GRAIN)
        .then(|| first_heap::take(layout.size()))
        .flatten()
        // SAFETY: the caller's promise.
        .unwrap_or_else(|| or_exit(unsafe { System.alloc(layout) }))
}

/// # Safety
/// `block` is unused, and came from [`take_large`] with this layout.
#[inline(never)]
unsafe fn free_large(block: *mut u8, layout: Layout) {
    if first_heap::holds(block) {
        first_heap::give_back(block, layout.size());
    } else {
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(block, layout) }
    }
}

pub struct Allocator;

// SAFETY: a small block is cut once from a chunk that is never freed, and is
// either in use or on exactly one thread's list for its size class.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let Some(class) = size_class(layout.size(), layout.align()) else {
            // SAFETY: the caller's layout is passed on.
            return unsafe { take_large(layout) };
        };
        POOL.with(|pool| {
            let block = pool.free[class].get();
            if block.is_null() {
                return or_exit(pool.carve(class));
            }
            // SAFETY: a free block starts with the address of the next.
            pool.free[class].set(unsafe { block.cast::<*mut u8>().read() });
            block
        })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        match size_class(layout.size(), layout.align()) {
            // SAFETY: the block is unused, aligned and holds a pointer.
            Some(class) => POOL.with(|pool| unsafe {
                block
                    .cast::<*mut u8>()
                    .write(pool.free[class].replace(block));
            }),
            // SAFETY: blocks of this layout come from `take_large`.
            None => unsafe { free_large(block, layout) },
        }
    }

    unsafe fn realloc(
        &self,
        block: *mut u8,
        layout: Layout,
        size: usize,
    ) -> *mut u8 {
        let align = layout.align();
        match (size_class(layout.size(), align), size_class(size, align)) {
            // SAFETY: the block comes from the system.
            (None, None) if !first_heap::holds(block) => {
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
