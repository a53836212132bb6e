//! The descriptors of this process, as the kernel has them. Code outside `sys`
//! goes through `fd`, which knows about virtual subshells.

use std::mem::ManuallyDrop;
use std::os::fd::{BorrowedFd, FromRawFd, IntoRawFd, OwnedFd};

use nix::fcntl::{FcntlArg, FdFlag, OFlag, fcntl};
use nix::poll::{PollFd, PollFlags, PollTimeout, poll};
use nix::sys::memfd::{MFdFlags, memfd_create};
use nix::sys::stat::Mode;
use nix::unistd::{self, Whence};

use super::fork_state::assert_real;
use super::{Errno, Result, c_string, read_state, signal};

pub type Fd = i32;

pub const STDIN: Fd = 0;
pub const STDOUT: Fd = 1;
pub const STDERR: Fd = 2;
/// Scripts own the numbers below this one.
pub const FIRST_PRIVATE: Fd = 10;

/// Lends a descriptor to nix for one call, which must not close it.
#[inline]
pub fn with_borrowed<T>(
    fd: Fd,
    call: impl FnOnce(BorrowedFd) -> Result<T>,
) -> Result<T> {
    if fd < 0 {
        return Err(Errno::EBADF);
    }
    // SAFETY: it is not -1, the loan ends with the call, and a number that is
    // closed only makes that call fail.
    call(unsafe { BorrowedFd::borrow_raw(fd) })
}

/// Opens a file, close-on-exec.
pub fn open(path: &[u8], flags: OFlag) -> Result<Fd> {
    assert_real();
    let mode = Mode::from_bits_truncate(0o666);
    nix::fcntl::open(&*c_string(path), flags | OFlag::O_CLOEXEC, mode)
        .inspect(read_state::note_opened)
        .map(IntoRawFd::into_raw_fd)
}

pub fn close(fd: Fd) {
    read_state::forget(fd);
    let _ = unistd::close(fd);
}

/// Makes `target` a copy of `source` that programs inherit.
pub fn duplicate_onto(source: Fd, target: Fd) -> Result<()> {
    assert_real();
    read_state::forget(source);
    read_state::forget(target);
    copy_onto(source, target)
}

/// `dup2`. It writes no memory, so a child that shares ours may call it.
pub fn copy_onto(source: Fd, target: Fd) -> Result<()> {
    if target < 0 {
        return Err(Errno::EBADF);
    }
    // SAFETY: it is not -1, and the owner made here never closes it. nix's
    // `dup2_raw` needs no owner, but panics if the call fails.
    let mut target = ManuallyDrop::new(unsafe { OwnedFd::from_raw_fd(target) });
    // Unlike a call that blocks, this must not give up for a signal.
    loop {
        match with_borrowed(source, |fd| unistd::dup2(fd, &mut target)) {
            Err(Errno::EINTR) => {}
            result => return result,
        }
    }
}

/// Renumbers `source` as `target`, which programs inherit.
pub fn move_onto(source: Fd, target: Fd) -> Result<()> {
    if source == target {
        return set_close_on_exec(target, false);
    }
    let result = duplicate_onto(source, target);
    close(source);
    result
}

/// A close-on-exec copy with the lowest free number from `minimum` up.
pub fn duplicate_above(source: Fd, minimum: Fd) -> Result<Fd> {
    read_state::forget(source);
    control(source, FcntlArg::F_DUPFD_CLOEXEC(minimum))
}

pub fn control(fd: Fd, request: FcntlArg) -> Result<i32> {
    assert_real();
    with_borrowed(fd, |fd| fcntl(fd, request))
}

pub fn set_close_on_exec(fd: Fd, closes: bool) -> Result<()> {
    let mut flags = FdFlag::empty();
    flags.set(FdFlag::FD_CLOEXEC, closes);
    control(fd, FcntlArg::F_SETFD(flags)).map(drop)
}

pub fn is_open(fd: Fd) -> bool {
    with_borrowed(fd, |fd| fcntl(fd, FcntlArg::F_GETFD)).is_ok()
}

/// The reading and the writing end: close-on-exec, and never 0, 1 or 2.
pub fn pipe() -> Result<(Fd, Fd)> {
    assert_real();
    let (reader, writer) = unistd::pipe2(OFlag::O_CLOEXEC)?;
    let reader = above_standard(reader)?;
    let writer = above_standard(writer)?;
    Ok((reader.into_raw_fd(), writer.into_raw_fd()))
}

/// A new descriptor gets 0, 1 or 2 if a script has closed that.
fn above_standard(fd: OwnedFd) -> Result<OwnedFd> {
    if std::os::fd::AsRawFd::as_raw_fd(&fd) > STDERR {
        return Ok(fd);
    }
    let copy = fcntl(&fd, FcntlArg::F_DUPFD_CLOEXEC(STDERR + 1))?;
    // SAFETY: the copy is new, so nothing else owns it.
    Ok(unsafe { OwnedFd::from_raw_fd(copy) })
}

/// Whether `length` bytes fit the empty pipe `writer` without blocking.
fn pipe_holds(writer: Fd, length: usize) -> bool {
    length <= libc::PIPE_BUF
        || control(writer, FcntlArg::F_GETPIPE_SZ)
            .is_ok_and(|size| length <= size as usize)
}

/// A descriptor from which `contents` can be read: a pipe if one holds them,
/// or else a file that has no name.
pub fn reader_of(contents: &[u8]) -> Result<Fd> {
    let (mut reader, writer) = pipe()?;
    let written = if pipe_holds(writer, contents.len()) {
        let written = write_all(writer, contents);
        close(writer);
        written
    } else {
        close(reader);
        close(writer);
        let file = memfd_create(c"here-document", MFdFlags::MFD_CLOEXEC)?;
        reader = above_standard(file)?.into_raw_fd();
        write_all(reader, contents).and_then(|()| seek_to(reader, 0))
    };
    written.map(|()| reader).inspect_err(|_| close(reader))
}

pub fn seek_to(fd: Fd, offset: i64) -> Result<()> {
    with_borrowed(fd, |fd| unistd::lseek(fd, offset, Whence::SeekSet)).map(drop)
}

/// Whether `events` hold, waiting that long at most. A signal gives `EINTR`.
pub fn wait_until(
    fd: Fd,
    events: PollFlags,
    longest: PollTimeout,
) -> Result<bool> {
    assert_real();
    with_borrowed(fd, |fd| poll(&mut [PollFd::new(fd, events)], longest))
        .map(|ready| ready > 0)
}

/// Appends what `read` puts into `limit` bytes of room, and returns how many.
/// nix would have that room filled with zeroes first.
#[inline]
fn append_read(
    buffer: &mut Vec<u8>,
    limit: usize,
    read: impl FnOnce(*mut libc::c_void) -> isize,
) -> Result<usize> {
    assert_real();
    signal::check_not_ending()?;
    buffer.reserve(limit);
    let spare = buffer.spare_capacity_mut().as_mut_ptr();
    let count = Errno::result(read(spare.cast()))? as usize;
    // SAFETY: both callers pass a system call, which has written that many.
    unsafe { buffer.set_len(buffer.len() + count) };
    Ok(count)
}

/// Appends up to `limit` bytes with one read, and returns how many. It waits
/// even on a non-blocking descriptor. A signal gives `EINTR`.
pub fn read_some(fd: Fd, buffer: &mut Vec<u8>, limit: usize) -> Result<usize> {
    loop {
        // SAFETY: there is room for `limit` bytes.
        let read = |room| unsafe { libc::read(fd, room, limit) };
        match append_read(buffer, limit, read) {
            Err(Errno::EAGAIN) => {
                wait_until(fd, PollFlags::POLLIN, PollTimeout::NONE)?
            }
            result => return result,
        };
    }
}

/// Appends up to `limit` bytes from `offset` in a file, and returns how many.
/// The descriptor's own offset stays.
#[inline]
pub fn read_at(
    fd: Fd,
    offset: i64,
    buffer: &mut Vec<u8>,
    limit: usize,
) -> Result<usize> {
    // SAFETY: there is room for `limit` bytes.
    append_read(buffer, limit, |room| unsafe {
        libc::pread(fd, room, limit, offset)
    })
}

pub fn write_all(fd: Fd, mut bytes: &[u8]) -> Result<()> {
    assert_real();
    while !bytes.is_empty() {
        match signal::retry(|| with_borrowed(fd, |fd| unistd::write(fd, bytes)))
        {
            Ok(count) => bytes = &bytes[count..],
            Err(Errno::EAGAIN) => {
                let _ = wait_until(fd, PollFlags::POLLOUT, PollTimeout::NONE);
            }
            Err(error) => return Err(error),
        }
    }
    Ok(())
}
