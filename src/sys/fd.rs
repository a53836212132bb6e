//! Descriptors by number. A script names any number, open or not, so these
//! take plain integers and leave the check to the kernel.

use std::os::fd::{BorrowedFd, IntoRawFd};

use nix::fcntl::OFlag;
use nix::sys::memfd::{MFdFlags, memfd_create};
use nix::sys::stat::Mode;

use super::{Errno, Result, c_string, read_ahead, retry};

pub type Fd = i32;

pub const STDIN: Fd = 0;
pub const STDOUT: Fd = 1;
pub const STDERR: Fd = 2;

/// Scripts own the numbers below this one.
pub const FIRST_PRIVATE: Fd = 10;

/// Lends a descriptor to nix for one call.
pub fn borrow(fd: Fd) -> Result<BorrowedFd<'static>> {
    if fd < 0 {
        return Err(Errno::EBADF);
    }
    // SAFETY: it is not -1, and a closed number only makes the call fail.
    Ok(unsafe { BorrowedFd::borrow_raw(fd) })
}

/// Opens a file, close-on-exec.
pub fn open(path: &[u8], flags: OFlag) -> Result<Fd> {
    // Any path may lead to `/dev/stdin`.
    read_ahead::known_text::settle();
    if flags.intersects(OFlag::O_WRONLY | OFlag::O_RDWR) {
        read_ahead::give_back();
    }
    let mode = Mode::from_bits_truncate(0o666);
    nix::fcntl::open(&*c_string(path), flags | OFlag::O_CLOEXEC, mode)
        .map(IntoRawFd::into_raw_fd)
}

pub fn close(fd: Fd) {
    read_ahead::forget(fd);
    // SAFETY: no Rust object owns the descriptors handled here.
    unsafe { libc::close(fd) };
}

/// Makes `target` a copy of `source` that programs inherit.
pub fn duplicate_onto(source: Fd, target: Fd) -> Result<()> {
    read_ahead::forget(source);
    read_ahead::forget(target);
    // SAFETY: takes only integers.
    retry(|| Errno::result(unsafe { libc::dup2(source, target) })).map(drop)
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
    read_ahead::forget(source);
    control(source, libc::F_DUPFD_CLOEXEC, minimum)
}

fn control(fd: Fd, command: i32, argument: i32) -> Result<i32> {
    // SAFETY: the commands used here take an integer.
    Errno::result(unsafe { libc::fcntl(fd, command, argument) })
}

pub fn set_close_on_exec(fd: Fd, close: bool) -> Result<()> {
    control(fd, libc::F_SETFD, if close { libc::FD_CLOEXEC } else { 0 })
        .map(drop)
}

pub fn closes_on_exec(fd: Fd) -> bool {
    control(fd, libc::F_GETFD, 0)
        .is_ok_and(|flags| flags & libc::FD_CLOEXEC != 0)
}

pub fn is_write_only(fd: Fd) -> bool {
    control(fd, libc::F_GETFL, 0)
        .is_ok_and(|flags| flags & libc::O_ACCMODE == libc::O_WRONLY)
}

pub fn is_open(fd: Fd) -> bool {
    control(fd, libc::F_GETFD, 0).is_ok()
}

pub fn is_terminal(fd: Fd) -> bool {
    borrow(fd).and_then(nix::unistd::isatty).unwrap_or(false)
}

/// The reading and the writing end: close-on-exec, and never 0, 1 or 2.
pub fn pipe() -> Result<(Fd, Fd)> {
    let (reader, writer) = nix::unistd::pipe2(OFlag::O_CLOEXEC)?;
    let lift = |end: Fd| {
        if end > STDERR {
            return Ok(end);
        }
        let lifted = duplicate_above(end, STDERR + 1);
        close(end);
        lifted
    };
    match (lift(reader.into_raw_fd()), lift(writer.into_raw_fd())) {
        (Ok(reader), Ok(writer)) => Ok((reader, writer)),
        (Ok(end), Err(error)) | (Err(error), Ok(end)) => {
            close(end);
            Err(error)
        }
        (Err(error), Err(_)) => Err(error),
    }
}

/// Whether `length` bytes fit the empty pipe `writer` without blocking.
pub fn pipe_holds(writer: Fd, length: usize) -> bool {
    length <= libc::PIPE_BUF
        || control(writer, libc::F_GETPIPE_SZ, 0)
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
        reader = memfd_create(c"here-document", MFdFlags::MFD_CLOEXEC)?
            .into_raw_fd();
        write_all(reader, contents)
            .and_then(|()| seek_by(reader, -(contents.len() as i64)).map(drop))
    };
    written.map(|()| reader).inspect_err(|_| close(reader))
}

/// Moves the offset and returns the new one.
pub fn seek_by(fd: Fd, distance: i64) -> Result<i64> {
    nix::unistd::lseek(borrow(fd)?, distance, nix::unistd::Whence::SeekCur)
}

fn wait_until(fd: Fd, events: i16, milliseconds: i32) -> Result<bool> {
    let mut request = libc::pollfd {
        fd,
        events,
        revents: 0,
    };
    // SAFETY: one valid request.
    Errno::result(unsafe { libc::poll(&mut request, 1, milliseconds) })
        .map(|ready| ready > 0)
}

/// Whether a read would return at once, waiting that long at most. A signal
/// gives `EINTR`.
pub fn is_readable(fd: Fd, milliseconds: i32) -> Result<bool> {
    wait_until(fd, libc::POLLIN, milliseconds)
}

/// Appends up to `limit` bytes with one read, and returns how many. It waits
/// even on a non-blocking descriptor. A signal gives `EINTR`.
pub fn read_some(fd: Fd, buffer: &mut Vec<u8>, limit: usize) -> Result<usize> {
    buffer.reserve(limit);
    loop {
        let spare = buffer.spare_capacity_mut().as_mut_ptr();
        // SAFETY: there is room for `limit` bytes.
        match Errno::result(unsafe { libc::read(fd, spare.cast(), limit) }) {
            Ok(count) => {
                // SAFETY: the kernel has written that many.
                unsafe { buffer.set_len(buffer.len() + count as usize) };
                return Ok(count as usize);
            }
            Err(Errno::EAGAIN) => drop(is_readable(fd, -1)?),
            Err(error) => return Err(error),
        }
    }
}

pub fn read_to_end(fd: Fd, buffer: &mut Vec<u8>) -> Result<()> {
    loop {
        let limit = buffer.len().clamp(256, 1 << 20);
        if retry(|| read_some(fd, buffer, limit))? == 0 {
            return Ok(());
        }
    }
}

pub fn write_all(fd: Fd, mut bytes: &[u8]) -> Result<()> {
    if super::rehearsal::forbids_effect() {
        return Err(Errno::ECANCELED);
    }
    while !bytes.is_empty() {
        match nix::unistd::write(borrow(fd)?, bytes) {
            Ok(count) => bytes = &bytes[count..],
            Err(Errno::EINTR) if !super::signal::is_ending() => {}
            Err(Errno::EAGAIN) => drop(wait_until(fd, libc::POLLOUT, -1)),
            Err(error) => return Err(error),
        }
    }
    Ok(())
}
