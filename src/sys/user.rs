//! Users, groups and the host.

use std::os::unix::ffi::OsStringExt;

use nix::unistd::{self, User};

pub struct Account {
    pub name: Vec<u8>,
    pub home: Vec<u8>,
    pub shell: Vec<u8>,
}

impl From<User> for Account {
    fn from(user: User) -> Self {
        Self {
            name: user.name.into_bytes(),
            home: user.dir.into_os_string().into_vec(),
            shell: user.shell.into_os_string().into_vec(),
        }
    }
}

impl Account {
    pub fn named(name: &[u8]) -> Option<Self> {
        // The database may be a server.
        super::lazy_fork::become_real().ok()?;
        super::databases::prepare();
        User::from_name(str::from_utf8(name).ok()?)
            .ok()?
            .map(Self::from)
    }

    pub fn current() -> Option<Self> {
        super::lazy_fork::become_real().ok()?;
        super::databases::prepare();
        User::from_uid(unistd::getuid()).ok()?.map(Self::from)
    }
}

pub fn real_id() -> u32 {
    unistd::getuid().as_raw()
}

pub fn effective_id() -> u32 {
    unistd::geteuid().as_raw()
}

pub fn effective_group() -> u32 {
    unistd::getegid().as_raw()
}

/// The real group first, then the others.
pub fn groups() -> Vec<u32> {
    let own = unistd::getgid();
    let others = unistd::getgroups()
        .unwrap_or_default()
        .into_iter()
        .filter(|&group| group != own);
    [own]
        .into_iter()
        .chain(others)
        .map(unistd::Gid::as_raw)
        .collect()
}

/// Whether the program was started set-user-id or set-group-id.
pub fn is_privileged() -> bool {
    // SAFETY: takes only an integer. The kernel left the ids there, so this
    // costs no system call.
    let given = |key| unsafe { libc::getauxval(key) };
    given(libc::AT_UID) != given(libc::AT_EUID)
        || given(libc::AT_GID) != given(libc::AT_EGID)
}

/// Gives up the effective and the saved ids for good.
pub fn drop_privileges() -> super::Result<()> {
    let (user, group) = (unistd::getuid(), unistd::getgid());
    unistd::setresgid(group, group, group)?;
    unistd::setresuid(user, user, user)
}

pub fn host_name() -> Vec<u8> {
    unistd::gethostname()
        .map(OsStringExt::into_vec)
        .unwrap_or_default()
}

/// Bits from the kernel's generator.
pub fn random() -> u32 {
    let mut bytes = [0u8; 4];
    // SAFETY: the buffer is as long as announced.
    unsafe { libc::getrandom(bytes.as_mut_ptr().cast(), bytes.len(), 0) };
    u32::from_ne_bytes(bytes)
}
