//! Listing directories without a `stat` or an allocation for each entry.
//! This is libc's `readdir`, since nix's `Dir` copies every entry.

use std::ffi::CStr;

use super::{Errno, Result, c_string, fork_state, lazy_fork};

#[derive(Clone, Copy, PartialEq)]
pub enum EntryKind {
    Directory,
    Link,
    Other,
    /// The file system did not say.
    Unknown,
}

/// Calls `visit` for every entry, `.` and `..` included.
pub fn for_each_entry(
    path: &[u8],
    mut visit: impl FnMut(&[u8], EntryKind),
) -> Result<()> {
    lazy_fork::before_lookup(path)?;
    Stream::open(path)?.read(|name, kind| {
        // Past the budget, the next look-up makes a subshell real.
        fork_state::spend(1);
        visit(name, kind)
    })
}

struct Stream(*mut libc::DIR);

impl Stream {
    fn open(path: &[u8]) -> Result<Self> {
        // SAFETY: the path is a C string.
        let stream = unsafe { libc::opendir(c_string(path).as_ptr()) };
        if stream.is_null() {
            return Err(Errno::last());
        }
        Ok(Self(stream))
    }

    fn read(self, mut visit: impl FnMut(&[u8], EntryKind)) -> Result<()> {
        loop {
            Errno::clear();
            // SAFETY: the stream is open, and an entry lives until the next call.
            // Entries are shorter than their type, so only fields are touched.
            let (name, kind) = unsafe {
                let entry = libc::readdir(self.0);
                if entry.is_null() {
                    return match Errno::last_raw() {
                        0 => Ok(()),
                        _ => Err(Errno::last()),
                    };
                }
                (
                    CStr::from_ptr((&raw const (*entry).d_name).cast()),
                    (*entry).d_type,
                )
            };
            let kind = match kind {
                libc::DT_DIR => EntryKind::Directory,
                libc::DT_LNK => EntryKind::Link,
                libc::DT_UNKNOWN => EntryKind::Unknown,
                _ => EntryKind::Other,
            };
            visit(name.to_bytes(), kind);
        }
    }
}

impl Drop for Stream {
    fn drop(&mut self) {
        // SAFETY: the stream is open, and is not used again.
        unsafe { libc::closedir(self.0) };
    }
}
