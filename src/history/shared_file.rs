//! A file that several shells add to. Each change is made under a lock, and a
//! change that fails leaves the earlier contents whole.

use std::ffi::OsStr;
use std::fs::{File, TryLockError};
use std::io::{self, Write};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{FileExt, MetadataExt, OpenOptionsExt};
use std::time::Duration;

use crate::sys::{Errno, Result, lazy_fork, signal};

/// A shell that was stopped while it held the lock must not hang the others.
const MOST_TRIES: u32 = 500;
const PAUSE: Duration = Duration::from_millis(2);

pub struct SharedFile<'a> {
    path: &'a [u8],
    file: File,
}

fn errno(error: io::Error) -> Errno {
    Errno::from_raw(error.raw_os_error().unwrap_or(libc::EIO))
}

impl<'a> SharedFile<'a> {
    /// A new file is for its owner alone.
    pub fn lock(path: &'a [u8]) -> Result<Self> {
        lazy_fork::become_real()?;
        let open = |reads| {
            File::options()
                .read(reads)
                .append(true)
                .create(true)
                .mode(0o600)
                .custom_flags(libc::O_NONBLOCK | libc::O_NOCTTY)
                .open(OsStr::from_bytes(path))
        };
        let mut tries = 0;
        loop {
            // A file that can only be written to can still be added to.
            let file = open(true).or_else(|_| open(false)).map_err(errno)?;
            let is_busy =
                matches!(file.try_lock(), Err(TryLockError::WouldBlock));
            // Whoever held the lock may have put a new file in its place.
            let is_replaced = file.metadata().map_err(errno)?.nlink() == 0;
            tries += 1;
            if !is_busy && !is_replaced || tries == MOST_TRIES {
                return Ok(Self { path, file });
            }
            std::thread::sleep(PAUSE);
        }
    }

    /// The lines start on a line of their own.
    pub fn append(&mut self, lines: &[u8]) -> Result<()> {
        let length = self.file.metadata().map_err(errno)?.len();
        let mut last = [b'\n'];
        let _ = self.file.read_at(&mut last, length.saturating_sub(1));
        let text = [&b"\n"[..usize::from(last != *b"\n")], lines].concat();
        signal::ignoring(libc::SIGXFSZ, || self.file.write_all(&text))
            .inspect_err(|_| drop(self.file.set_len(length)))
            .map_err(errno)
    }

    pub fn replace(self, contents: &[u8]) -> Result<()> {
        signal::ignoring(libc::SIGXFSZ, || {
            crate::sys::save::save(self.path, contents)
        })
        .map_err(errno)
    }
}
