//! How often each program was started, by the shell and all its subshells.

use std::cmp::Reverse;

use crate::sys::shared_memory::SharedBytes;
use crate::sys::{self, bytes};

const COUNT_SIZE: usize = size_of::<u64>();

/// One entry after another: a count, a path and a NUL.
pub struct Programs(SharedBytes);

/// Each entry's offset, count and path.
fn entries(table: &[u8]) -> impl Iterator<Item = (usize, u64, &[u8])> {
    let mut next = 0;
    std::iter::from_fn(move || {
        let (count, rest) = table.get(next..)?.split_first_chunk()?;
        let path = &rest[..bytes::find(0, rest)?];
        let start = next;
        next += COUNT_SIZE + path.len() + 1;
        Some((start, u64::from_ne_bytes(*count), path))
    })
}

impl Programs {
    pub fn new() -> sys::Result<Self> {
        SharedBytes::new().map(Self)
    }

    pub fn count(&self, path: &[u8]) {
        let mut locked = self.0.lock();
        let table = locked.bytes();
        let known = entries(table).find(|entry| entry.2 == path);
        if let Some((start, count, _)) = known {
            table[start..][..COUNT_SIZE]
                .copy_from_slice(&(count + 1).to_ne_bytes());
        } else {
            // A full table has tens of thousands of programs to show already.
            let end = table.len();
            locked
                .write_from(end, &[&1u64.to_ne_bytes(), path, b"\0"].concat());
        }
    }

    /// The most frequent first.
    pub fn ranking(&self) -> Vec<(u64, Vec<u8>)> {
        let mut all: Vec<_> = entries(self.0.lock().bytes())
            .map(|(_, count, path)| (count, path.to_vec()))
            .collect();
        all.sort_by_key(|entry| Reverse(entry.0));
        all
    }
}
