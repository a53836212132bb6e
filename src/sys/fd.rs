//! Descriptors by number, as the script sees them. A script names any number,
//! open or not, so these take plain integers and leave the check to the kernel.
//!
//! In a virtual subshell each call is either answered from memory or first
//! makes the subshell real.

use std::os::fd::BorrowedFd;
use std::sync::LazyLock;

use nix::fcntl::{FcntlArg, OFlag};
use nix::poll::{PollFlags, PollTimeout};
use nix::sys::stat::{makedev, stat};

use super::lazy_fork::{self, become_real};
use super::{Errno, Result, private_fd, raw_fd, signal};
pub use raw_fd::{FIRST_PRIVATE, Fd, STDERR, STDIN, STDOUT, close};

/// Lends a descriptor to nix for one call, which must not close it.
pub fn with_borrowed<T>(
    fd: Fd,
    call: impl FnOnce(BorrowedFd) -> Result<T>,
) -> Result<T> {
    become_real()?;
    raw_fd::with_borrowed(fd, call)
}

/// Opens a file, close-on-exec.
pub fn open(path: &[u8], flags: OFlag) -> Result<Fd> {
    become_real()?;
    signal::check_not_ending()?;
    match raw_fd::open(path, flags) {
        Err(Errno::ENOENT) => copy_by_name(path).ok_or(Errno::ENOENT),
        opened => opened,
    }
}

/// Stands in for `/dev/fd/N`, `/dev/stdin` and the like in a root without
/// `/proc`, as bash's manual has it for systems that lack them.
#[cold]
fn copy_by_name(path: &[u8]) -> Option<Fd> {
    let source = match str::from_utf8(path).ok()?.strip_prefix("/dev/")? {
        "stdin" => STDIN,
        "stdout" => STDOUT,
        "stderr" => STDERR,
        other => {
            let digits = other.strip_prefix("fd/")?;
            (digits.parse().ok()).filter(|fd: &Fd| fd.to_string() == digits)?
        }
    };
    if private_fd::is_private(source) {
        return None;
    }
    raw_fd::duplicate_above(source, 0).ok()
}

/// Whether `/dev/null` is the device, which in a bare root it is not.
pub fn has_null_device() -> bool {
    static IS_THERE: LazyLock<bool> = LazyLock::new(|| {
        stat(c"/dev/null").is_ok_and(|status| status.st_rdev == makedev(1, 3))
    });
    *IS_THERE
}

/// Makes `target` a copy of `source` that programs inherit.
pub fn duplicate_onto(source: Fd, target: Fd) -> Result<()> {
    become_real()?;
    raw_fd::duplicate_onto(source, target)
}

/// Renumbers `source` as `target`, which programs inherit.
pub fn move_onto(source: Fd, target: Fd) -> Result<()> {
    become_real()?;
    raw_fd::move_onto(source, target)
}

pub fn set_close_on_exec(fd: Fd, closes: bool) -> Result<()> {
    become_real()?;
    raw_fd::set_close_on_exec(fd, closes)
}

fn flags(fd: Fd, request: FcntlArg) -> Result<i32> {
    become_real()?;
    raw_fd::control(fd, request)
}

pub fn closes_on_exec(fd: Fd) -> bool {
    flags(fd, FcntlArg::F_GETFD).is_ok_and(|it| it & libc::FD_CLOEXEC != 0)
}

pub fn is_write_only(fd: Fd) -> bool {
    flags(fd, FcntlArg::F_GETFL)
        .is_ok_and(|flags| flags & libc::O_ACCMODE == libc::O_WRONLY)
}

pub fn is_open(fd: Fd) -> bool {
    lazy_fork::real_descriptor(fd).is_none_or(raw_fd::is_open)
}

pub fn is_terminal(fd: Fd) -> bool {
    lazy_fork::real_descriptor(fd).is_some_and(|fd| {
        raw_fd::with_borrowed(fd, |fd| nix::unistd::isatty(fd)) == Ok(true)
    })
}

/// A descriptor from which `contents` can be read.
pub fn reader_of(contents: &[u8]) -> Result<Fd> {
    become_real()?;
    raw_fd::reader_of(contents)
}

/// Appends all that a file holds, wherever its offset stands.
pub fn read_from_start(file: Fd, out: &mut Vec<u8>) -> Result<()> {
    become_real()?;
    raw_fd::seek_to(file, 0)?;
    read_to_end(file, out)
}

/// Whether a read would return at once, waiting that long at most, or with a
/// negative time for ever. A signal gives `EINTR`.
pub fn is_readable(fd: Fd, milliseconds: i32) -> Result<bool> {
    become_real()?;
    signal::check_not_ending()?;
    let longest = milliseconds.try_into().unwrap_or(PollTimeout::NONE);
    raw_fd::wait_until(fd, PollFlags::POLLIN, longest)
}

/// Appends up to `limit` bytes with one read, and returns how many. It waits
/// even on a non-blocking descriptor. A signal gives `EINTR`.
pub fn read_some(fd: Fd, buffer: &mut Vec<u8>, limit: usize) -> Result<usize> {
    let from_memory = lazy_fork::read(fd, |text| {
        let count = text.len().min(limit);
        buffer.extend_from_slice(&text[..count]);
        (count, count)
    })?;
    from_memory.map_or_else(|| raw_fd::read_some(fd, buffer, limit), Ok)
}

pub fn read_to_end(fd: Fd, buffer: &mut Vec<u8>) -> Result<()> {
    loop {
        let limit = buffer.len().clamp(512, 1 << 20);
        if signal::retry(|| read_some(fd, buffer, limit))? == 0 {
            return Ok(());
        }
    }
}

#[inline]
pub fn write_all(fd: Fd, bytes: &[u8]) -> Result<()> {
    if bytes.is_empty() || lazy_fork::write(fd, bytes)? {
        return Ok(());
    }
    raw_fd::write_all(fd, bytes)
}
