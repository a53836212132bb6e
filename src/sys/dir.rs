//! Listing directories without a `stat` or an allocation for each entry.

use std::ffi::CStr;

use super::{Errno, Result, c_string};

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
    // SAFETY: the path is a C string.
    let stream = unsafe { libc::opendir(c_string(path).as_ptr()) };
    if stream.is_null() {
        return Err(Errno::last());
    }
    loop {
        // SAFETY: the stream is open, and an entry lives until the next call.
        // Entries are shorter than their type, so only fields are touched.
        let (name, kind) = unsafe {
            let entry = libc::readdir(stream);
            if entry.is_null() {
                break;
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
    // SAFETY: opened above and not used again.
    unsafe { libc::closedir(stream) };
    Ok(())
}
