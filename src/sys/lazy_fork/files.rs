//! What a virtual subshell may do with files: look at those that are the same
//! for every process, read small ones, and change its directory.

use std::os::fd::{IntoRawFd, OwnedFd};

use nix::fcntl::{AT_FDCWD, OFlag, OpenHow, ResolveFlag, openat2};
use nix::sys::stat::{FileStat, fstat, major};
use nix::sys::statfs::{PROC_SUPER_MAGIC, fstatfs};

use super::level::LEVELS;
use crate::sys::fork_state::{self, ForkState};
use crate::sys::private_fd::PrivateFd;
use crate::sys::raw_fd::{self, Fd};
use crate::sys::{Errno, Result, c_string};

const LARGEST_FILE: i64 = 256 * 1024;

/// Fails with `ELOOP` on a link such as `/dev/stdout`, wherever in the path.
fn open(path: &[u8], flags: OFlag) -> Result<OwnedFd> {
    let how = OpenHow::new()
        .flags(flags | OFlag::O_CLOEXEC)
        .resolve(ResolveFlag::RESOLVE_NO_MAGICLINKS);
    openat2(AT_FDCWD, &*c_string(path), how)
}

/// The status of a file that is not in `/proc`.
fn ordinary_status(file: &OwnedFd) -> Option<FileStat> {
    let is_elsewhere =
        |it: nix::sys::statfs::Statfs| it.filesystem_type() != PROC_SUPER_MAGIC;
    // Only a file system without a device needs the second question.
    fstat(file).ok().filter(|status| {
        major(status.st_dev) != 0 || fstatfs(file).is_ok_and(is_elsewhere)
    })
}

/// Whether a child would find at `path` just what this process finds.
pub fn is_same_for_all(path: &[u8]) -> bool {
    match open(path, OFlag::O_PATH) {
        Ok(file) => ordinary_status(&file).is_some(),
        // A child may have a descriptor or a task that this process lacks.
        Err(Errno::ENOENT | Errno::ENOTDIR) => {
            let mut steps = path.split(|&byte| byte == b'/');
            !steps.any(|step| {
                matches!(
                    step,
                    b"proc" | b"fd" | b"stdin" | b"stdout" | b"stderr"
                )
            })
        }
        Err(_) => false,
    }
}

/// In a virtual subshell, a small regular file and all that it holds.
pub fn open_small_file(path: &[u8]) -> Option<(PrivateFd, Vec<u8>)> {
    if fork_state::get() != ForkState::Virtual {
        return None;
    }
    read_small_file(path).map(|(file, _, text)| (file, text))
}

/// A small regular file that any process would find at `path`, its status,
/// and all that it holds.
pub(in crate::sys) fn read_small_file(
    path: &[u8],
) -> Option<(PrivateFd, FileStat, Vec<u8>)> {
    // Merely opening a FIFO or a device has an effect.
    let seen = ordinary_status(&open(path, OFlag::O_PATH).ok()?)?;
    let is_small = seen.st_mode & libc::S_IFMT == libc::S_IFREG
        && seen.st_size <= LARGEST_FILE;
    if !is_small {
        return None;
    }
    let file = open(path, OFlag::O_RDONLY | OFlag::O_NONBLOCK).ok()?;
    fstat(&file)
        .ok()
        .filter(|it| (it.st_dev, it.st_ino) == (seen.st_dev, seen.st_ino))?;
    fork_state::as_real(|| {
        let file = PrivateFd::adopt(file.into_raw_fd()).ok()?;
        let text = read_rest(file.number(), &seen, 0)?;
        Some((file, seen, text))
    })
}

/// What a small regular file holds from `offset` on.
pub(in crate::sys) fn read_rest(
    file: Fd,
    status: &FileStat,
    offset: i64,
) -> Option<Vec<u8>> {
    let size = Some(status.st_size - offset)
        .filter(|size| (0..=LARGEST_FILE).contains(size))?
        as usize;
    let mut text = Vec::new();
    let count = raw_fd::read_at(file, offset, &mut text, size + 1);
    // The kernel's files hold more or less than they say.
    (count == Ok(size)).then_some(text)
}

/// Keeps the way back to the working directory, and says whether it could.
pub fn hold_directory() -> bool {
    LEVELS.with_borrow_mut(|levels| {
        let Some(level) = levels.last_mut() else {
            return false;
        };
        if level.first_directory.is_none() {
            level.first_directory = fork_state::as_real(|| {
                let directory = open(b".", OFlag::O_PATH).ok()?;
                PrivateFd::adopt(directory.into_raw_fd()).ok()
            });
        }
        level.first_directory.is_some()
    })
}
