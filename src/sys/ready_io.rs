//! Input that is already there, and output that is taken at once. Each call
//! either succeeds without waiting, or gives `None` and has changed nothing.

use std::os::fd::AsRawFd;
use std::os::unix::ffi::OsStringExt;

use nix::fcntl::{AT_FDCWD, AtFlags, FcntlArg, OFlag};
use nix::poll::{PollFlags, PollTimeout};
use nix::sys::stat::{self, Mode, fstat, makedev};
use nix::sys::statfs::{self, fstatfs};
use nix::unistd::{self, AccessFlags};

use super::fork_state::as_real;
use super::fs::FileId;
use super::fs::Status;
use super::raw_fd::{self, Fd, STDIN, STDOUT, with_borrowed};
use super::{Errno, Result, c_string, lazy_fork, read_state, signal};

fn status_of(fd: Fd) -> Option<Status> {
    with_borrowed(fd, |fd| fstat(fd)).ok().map(Status)
}

fn is_null(status: &Status) -> bool {
    status.format() == libc::S_IFCHR && status.0.st_rdev == makedev(1, 3)
}

/// All that a small regular file holds.
pub fn read_file(path: &[u8]) -> Option<(Vec<u8>, FileId)> {
    let (_, status, text) = lazy_fork::read_small_file(path)?;
    Some((text, Status(status).id()))
}

/// The status of a path, or the error that any process would get for it.
pub fn link_status(path: &[u8]) -> Option<Result<Status>> {
    lazy_fork::is_same_for_all(path)
        .then(|| stat::lstat(&*c_string(path)).map(Status))
}

pub fn read_link(path: &[u8]) -> Option<Vec<u8>> {
    let target = nix::fcntl::readlink(&*c_string(path));
    target.ok().map(OsStringExt::into_vec)
}

/// The status of a program in one of the system's directories.
pub fn program_status(path: &[u8]) -> Option<Status> {
    stat::stat(&*c_string(path)).ok().map(Status)
}

/// Whether this process may run the system's program at `path`, which is a
/// small binary that holds `marker`.
pub fn program_holds(path: &[u8], status: &Status, marker: &[u8]) -> bool {
    const CHUNK: usize = 16 * 1024;
    const LARGEST: i64 = 1 << 20;
    let (path, size) = (c_string(path), status.0.st_size);
    let flags = OFlag::O_RDONLY | OFlag::O_NONBLOCK | OFlag::O_CLOEXEC;
    let (run, as_effective) = (AccessFlags::X_OK, AtFlags::AT_EACCESS);
    if !status.is_regular()
        || size > LARGEST
        || unistd::faccessat(AT_FDCWD, &*path, run, as_effective).is_err()
    {
        return false;
    }
    let Ok(file) = nix::fcntl::open(&*path, flags, Mode::empty()) else {
        return false;
    };
    let mut chunk = Vec::new();
    let mut holds = |offset, length, text: &[u8]| {
        chunk.clear();
        as_real(|| {
            raw_fd::read_at(file.as_raw_fd(), offset, &mut chunk, length)
        })
        .is_ok_and(|_| super::bytes::find_text(text, &chunk).is_some())
    };
    // A program's strings follow its code, so start from the end.
    let mut offsets = (0..size as usize).step_by(CHUNK - marker.len()).rev();
    holds(0, 4, b"\x7fELF")
        && offsets.any(|offset| holds(offset as i64, CHUNK, marker))
}

/// What is left on standard input, none of which has been taken yet.
pub struct Input {
    pub text: Vec<u8>,
    /// Set if it is a regular file, which a program can seek in.
    pub file: Option<FileId>,
    /// It ends with the innermost subshell, so nobody reads on after that.
    pub is_subshells_own: bool,
}

/// Only input that no other process can read counts, since looking and taking
/// are two steps.
pub fn look_at_input() -> Option<Input> {
    let input = |text, file, is_subshells_own| Input {
        text,
        file,
        is_subshells_own,
    };
    if lazy_fork::is_active() {
        let (text, file, is_own) = lazy_fork::look_at_input(STDIN)?;
        let file = match file {
            Some(file) => Some(status_of(file)?.id()),
            None => None,
        };
        return Some(input(text, file, is_own));
    }
    if let Some(text) = read_state::take_text(STDIN, |it| (0, it.to_vec())) {
        return Some(input(text, None, false));
    }
    let status = status_of(STDIN)?;
    if is_null(&status) {
        // It may be open for writing only.
        raw_fd::read_at(STDIN, 0, &mut Vec::new(), 1).ok()?;
        return Some(input(Vec::new(), None, false));
    }
    // The files of `/proc` claim to be empty, and reading one may block.
    if !status.is_regular() || status.0.st_size == 0 {
        return None;
    }
    let offset = read_state::advance_own_file(STDIN, 0)?;
    let text = lazy_fork::read_rest(STDIN, &status.0, offset)?;
    Some(input(text, Some(status.id()), false))
}

/// Uses up the first bytes of what [`look_at_input`] has shown.
pub fn take_input(count: usize) {
    if lazy_fork::is_active() {
        let _ = lazy_fork::read(STDIN, |_| (count, ()));
    } else if read_state::take_text(STDIN, |_| (count, ())).is_none() {
        read_state::advance_own_file(STDIN, count as i64);
    }
}

/// Writes all of `bytes` to standard output, unless that is one of `sources`.
/// An error means that only a part has been written.
///
/// A virtual subshell may call this with a real descriptor only as its last
/// step, and with no other around it.
pub fn write_output(bytes: &[u8], sources: &[FileId]) -> Option<Result<()>> {
    let Some(fd) = lazy_fork::real_descriptor(STDOUT) else {
        return lazy_fork::write_in_memory(STDOUT, bytes).then_some(Ok(()));
    };
    let status = status_of(fd)?;
    if sources.contains(&status.id()) || signal::any_pending() {
        return None;
    }
    let write = || with_borrowed(fd, |fd| unistd::write(fd, bytes)).ok();
    as_real(|| {
        let count = match status.format() {
            // A program may treat a terminal in its own way.
            libc::S_IFCHR if !is_null(&status) => return None,
            _ if bytes.is_empty() => 0,
            libc::S_IFCHR => write()?,
            libc::S_IFREG if has_space(fd, bytes.len()) => write()?,
            libc::S_IFIFO if has_room(fd, bytes.len()) => {
                signal::ignoring(signal::SIGPIPE, write)?
            }
            _ => return None,
        };
        Some(match &bytes[count..] {
            [] => Ok(()),
            rest => signal::ignoring(signal::SIGPIPE, || {
                raw_fd::write_all(fd, rest)
            }),
        })
    })
}

/// Whether a file is on a local file system that is far from full. On others
/// a write may block, or its error may show only when the file is closed.
fn has_space(file: Fd, length: usize) -> bool {
    const LOCAL: [statfs::FsType; 6] = [
        statfs::EXT4_SUPER_MAGIC,
        statfs::XFS_SUPER_MAGIC,
        statfs::BTRFS_SUPER_MAGIC,
        statfs::F2FS_SUPER_MAGIC,
        statfs::TMPFS_MAGIC,
        statfs::OVERLAYFS_SUPER_MAGIC,
    ];
    with_borrowed(file, |fd| fstatfs(fd)).is_ok_and(|system| {
        let free = (system.blocks_available())
            .saturating_mul(system.block_size() as u64);
        LOCAL.contains(&system.filesystem_type())
            && free > length as u64 + (1 << 20)
    })
}

/// Whether a pipe takes `length` bytes without waiting for its reader.
fn has_room(pipe: Fd, length: usize) -> bool {
    if length <= libc::PIPE_BUF {
        let at_once = PollTimeout::ZERO;
        return raw_fd::wait_until(pipe, PollFlags::POLLOUT, at_once)
            == Ok(true);
    }
    let mut waiting: libc::c_int = 0;
    // SAFETY: the request fills in one integer. nix has no wrapper for it.
    let asked = unsafe { libc::ioctl(pipe, libc::FIONREAD, &mut waiting) };
    Errno::result(asked).is_ok()
        && waiting == 0
        && raw_fd::control(pipe, FcntlArg::F_GETPIPE_SZ)
            .is_ok_and(|size| length <= size as usize)
}
