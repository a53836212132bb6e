//! The operating system, through nix, and through libc where nix lacks the call.
//! All `unsafe` lives here.
//!
//! Takes bytes and numbers, and gives `Errno` on failure. Start at `fd`, `process`
//! and `signal`; `lazy_fork` is how a subshell does without a process.
//!
//! The thread-locals here stand for what a process has once: its descriptors,
//! children, locale and stack, and whether it is running a virtual subshell.
#![allow(unsafe_code)]

pub mod alloc;
pub mod bytes;
pub mod c_numbers;
pub mod databases;
pub mod dir;
pub mod entry;
pub mod fd;
mod first_heap;
mod fork_state;
pub mod fs;
pub mod gettext;
pub mod lazy_fork;
pub mod locale;
pub mod network;
pub mod private_fd;
pub mod process;
mod raw_fd;
pub mod read_line;
pub mod read_state;
pub mod ready_io;
pub mod regex;
pub mod save;
pub mod shared_memory;
pub mod signal;
pub mod spawn;
pub mod stack;
pub mod terminal;
pub mod time;
pub mod typing;
pub mod user;

use std::cell::RefCell;
use std::ffi::{CStr, CString};
use std::mem::ManuallyDrop;

pub use nix::errno::Errno;

pub type Result<T> = std::result::Result<T, Errno>;

/// A thread-local value that is never dropped. Registering a destructor would
/// cost start-up a call to `malloc`, and each use a check.
pub type Lasting<T> = RefCell<ManuallyDrop<T>>;

pub const fn lasting<T>(value: T) -> Lasting<T> {
    RefCell::new(ManuallyDrop::new(value))
}

/// The C library's wording of an error, which is what bash prints.
pub fn describe(error: Errno) -> Vec<u8> {
    // SAFETY: `strerror` returns a C string for any number.
    unsafe { copy_c_string(libc::strerror(error as i32)) }
}

/// C sees a string only up to its first NUL.
fn c_string(bytes: &[u8]) -> CString {
    let end = bytes::find(0, bytes).unwrap_or(bytes.len());
    CString::new(&bytes[..end]).unwrap_or_default()
}

/// # Safety
/// `text` is null or points to a C string.
unsafe fn copy_c_string(text: *const libc::c_char) -> Vec<u8> {
    if text.is_null() {
        return Vec::new();
    }
    // SAFETY: the caller's promise.
    unsafe { CStr::from_ptr(text) }.to_bytes().to_vec()
}
