//! Files by name.

use std::os::fd::AsRawFd;
use std::os::unix::ffi::OsStringExt;

use nix::fcntl::{AT_FDCWD, AtFlags, OFlag};
use nix::sys::stat::{self, FileStat};
pub use nix::unistd::AccessFlags as Access;

use super::fd::{self, Fd};
use super::{Result, c_string, lazy_fork, signal};

pub struct Status(pub FileStat);

/// The device and the inode.
pub type FileId = (u64, u64);

impl Status {
    /// One of the `S_IF…` constants.
    pub fn format(&self) -> libc::mode_t {
        self.0.st_mode & libc::S_IFMT
    }

    pub fn is_regular(&self) -> bool {
        self.format() == libc::S_IFREG
    }

    pub fn is_directory(&self) -> bool {
        self.format() == libc::S_IFDIR
    }

    pub fn id(&self) -> FileId {
        (self.0.st_dev, self.0.st_ino)
    }

    pub fn is_same_file(&self, other: &Self) -> bool {
        self.id() == other.id()
    }

    /// Seconds and nanoseconds.
    pub fn modified(&self) -> (i64, i64) {
        (self.0.st_mtime, self.0.st_mtime_nsec)
    }
}

pub fn status(path: &[u8]) -> Result<Status> {
    lazy_fork::before_lookup(path)?;
    stat::stat(&*c_string(path)).map(Status)
}

/// The status of a symbolic link itself.
pub fn link_status(path: &[u8]) -> Result<Status> {
    lazy_fork::before_lookup(path)?;
    stat::lstat(&*c_string(path)).map(Status)
}

pub fn status_of(fd: Fd) -> Result<Status> {
    fd::with_borrowed(fd, |fd| stat::fstat(fd)).map(Status)
}

pub fn is_directory(path: &[u8]) -> bool {
    status(path).is_ok_and(|status| status.is_directory())
}

pub fn is_same_file(first: &[u8], second: &[u8]) -> bool {
    matches!((status(first), status(second)), (Ok(a), Ok(b)) if a.is_same_file(&b))
}

/// Whether the effective user has this access.
pub fn can(access: Access, path: &[u8]) -> bool {
    lazy_fork::before_lookup(path).is_ok()
        && nix::unistd::faccessat(
            AT_FDCWD,
            &*c_string(path),
            access,
            AtFlags::AT_EACCESS,
        )
        .is_ok()
}

pub fn current_directory() -> Result<Vec<u8>> {
    nix::unistd::getcwd().map(|path| path.into_os_string().into_vec())
}

pub fn change_directory(path: &[u8]) -> Result<()> {
    lazy_fork::before_lookup(path)?;
    lazy_fork::before_leaving_directory()?;
    nix::unistd::chdir(&*c_string(path))
}

pub fn read_file(path: &[u8]) -> Result<Vec<u8>> {
    match lazy_fork::open_small_file(path) {
        Some((_, contents)) => Ok(contents),
        None => with_file(path, fd::read_to_end),
    }
}

/// The first bytes of a file: enough to tell what it is.
pub fn read_head(path: &[u8]) -> Result<Vec<u8>> {
    with_file(path, |file, head| fd::read_some(file, head, 256).map(drop))
}

fn with_file(
    path: &[u8],
    read: impl FnOnce(Fd, &mut Vec<u8>) -> Result<()>,
) -> Result<Vec<u8>> {
    let file = signal::retry(|| fd::open(path, OFlag::O_RDONLY))?;
    let mut contents = Vec::new();
    let result = read(file, &mut contents);
    fd::close(file);
    result.map(|()| contents)
}

/// The absolute path without symbolic links.
pub fn real_path(path: &[u8]) -> Option<Vec<u8>> {
    use std::os::unix::ffi::OsStrExt;
    status(path).ok()?;
    let resolved = std::fs::canonicalize(std::ffi::OsStr::from_bytes(path));
    Some(resolved.ok()?.into_os_string().into_encoded_bytes())
}

/// Writes a file that is not there yet, for its owner alone. A failure leaves
/// none behind.
pub fn create_private(path: &[u8], contents: &[u8]) -> Result<()> {
    lazy_fork::become_real()?;
    let flags =
        OFlag::O_WRONLY | OFlag::O_CREAT | OFlag::O_EXCL | OFlag::O_CLOEXEC;
    let file = nix::fcntl::open(
        path,
        flags,
        stat::Mode::S_IRUSR | stat::Mode::S_IWUSR,
    )?;
    fd::write_all(file.as_raw_fd(), contents).inspect_err(|_| _ = remove(path))
}

pub fn remove(path: &[u8]) -> Result<()> {
    lazy_fork::become_real()?;
    nix::unistd::unlink(path)
}
