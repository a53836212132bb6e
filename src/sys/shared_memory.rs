//! Bytes that a process shares with those that it forks, behind a lock.

use std::mem::MaybeUninit;
use std::num::NonZeroUsize;

use nix::sys::mman::{MapFlags, ProtFlags, mmap_anonymous};

use super::{Errno, Result};

/// Only the pages that are written take memory.
const CAPACITY: usize = 1 << 20;

#[repr(C)]
struct Region {
    mutex: libc::pthread_mutex_t,
    length: usize,
    bytes: [u8; CAPACITY],
}

/// It needs no descriptor, and lasts until the process ends or runs `exec`.
pub struct SharedBytes(*mut Region);

/// Keeps other processes out until it is dropped, or its holder dies. A child
/// that is forked meanwhile must leave it alone.
pub struct Locked(*mut Region);

impl SharedBytes {
    pub fn new() -> Result<Self> {
        let size =
            NonZeroUsize::new(size_of::<Region>()).ok_or(Errno::EINVAL)?;
        let access = ProtFlags::PROT_READ | ProtFlags::PROT_WRITE;
        let mut kind = MaybeUninit::uninit();
        // SAFETY: the mapping is new, of zeroes, and as large as a `Region`;
        // the attributes are initialised before they are used.
        unsafe {
            let region: *mut Region =
                mmap_anonymous(None, size, access, MapFlags::MAP_SHARED)?
                    .as_ptr()
                    .cast();
            let kind = kind.as_mut_ptr();
            libc::pthread_mutexattr_init(kind);
            libc::pthread_mutexattr_setpshared(
                kind,
                libc::PTHREAD_PROCESS_SHARED,
            );
            libc::pthread_mutexattr_setrobust(kind, libc::PTHREAD_MUTEX_ROBUST);
            match libc::pthread_mutex_init(&raw mut (*region).mutex, kind) {
                0 => Ok(Self(region)),
                error => Err(Errno::from_raw(error)),
            }
        }
    }

    /// Waits for the lock; for ever, if this process has it already.
    pub fn lock(&self) -> Locked {
        // SAFETY: `new` has initialised the mutex, and it is never unmapped.
        unsafe {
            let mutex = &raw mut (*self.0).mutex;
            if libc::pthread_mutex_lock(mutex) == libc::EOWNERDEAD {
                libc::pthread_mutex_consistent(mutex);
            }
        }
        Locked(self.0)
    }
}

impl Locked {
    pub fn bytes(&mut self) -> &mut [u8] {
        // SAFETY: the lock keeps every other user of these two fields out.
        unsafe { &mut (&mut (*self.0).bytes)[..(*self.0).length] }
    }

    /// Replaces all from the offset `start` on, and says whether that fits.
    pub fn write_from(&mut self, start: usize, new: &[u8]) -> bool {
        let end = start + new.len();
        if end <= CAPACITY {
            // SAFETY: as in `bytes`.
            unsafe {
                (&mut (*self.0).bytes)[start..end].copy_from_slice(new);
                (*self.0).length = end;
            }
        }
        end <= CAPACITY
    }
}

impl Drop for Locked {
    fn drop(&mut self) {
        // SAFETY: this process has the lock.
        unsafe { libc::pthread_mutex_unlock(&raw mut (*self.0).mutex) };
    }
}
