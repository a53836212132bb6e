//! Who has the terminal, its modes and its size.

use nix::sys::termios::{self, SetArg, Termios};
use nix::unistd;

use super::fd::{self, Fd};
use super::process::Pid;
use super::signal::Blocked;
use super::{Errno, Result};

pub fn own_group() -> Pid {
    unistd::getpgrp().as_raw()
}

pub fn foreground_group(terminal: Fd) -> Result<Pid> {
    fd::with_borrowed(terminal, |fd| unistd::tcgetpgrp(fd))
        .map(unistd::Pid::as_raw)
}

pub fn give_to(terminal: Fd, group: Pid) -> Result<()> {
    // From the background this would otherwise stop us.
    let _blocked = Blocked::all();
    fd::with_borrowed(terminal, |fd| {
        unistd::tcsetpgrp(fd, unistd::Pid::from_raw(group))
    })
}

#[derive(Clone)]
pub struct Modes(Box<Termios>);

impl Modes {
    pub fn of(terminal: Fd) -> Option<Self> {
        let modes =
            fd::with_borrowed(terminal, |fd| termios::tcgetattr(fd)).ok()?;
        Some(Self(Box::new(modes)))
    }

    /// No signal stops this, since the terminal must be left usable.
    pub fn apply(&self, terminal: Fd) {
        while fd::with_borrowed(terminal, |fd| {
            termios::tcsetattr(fd, SetArg::TCSADRAIN, &self.0)
        }) == Err(Errno::EINTR)
        {}
    }
}

#[derive(Clone, Copy, PartialEq)]
pub struct Size {
    pub columns: usize,
    pub rows: usize,
}

pub fn size(terminal: Fd) -> Option<Size> {
    // SAFETY: zeroes are a valid `winsize`, which is what the request fills.
    // nix has no safe call for it.
    let size = unsafe {
        let mut size: libc::winsize = std::mem::zeroed();
        libc::ioctl(terminal, libc::TIOCGWINSZ, &mut size);
        size
    };
    (size.ws_col > 0 && size.ws_row > 0).then_some(Size {
        columns: size.ws_col.into(),
        rows: size.ws_row.into(),
    })
}
