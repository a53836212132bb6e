//! The terminal, while one of the script's processes has it for the prompt.

use nix::fcntl::OFlag;

use crate::env::Env;
use crate::line_editor::TerminalEditor;
use crate::sys::fd::{self, STDERR, STDIN, STDOUT};
use crate::sys::private_fd::PrivateFd;
use crate::sys::{self, lazy_fork, terminal};

pub fn open() -> sys::Result<PrivateFd> {
    PrivateFd::open(b"/dev/tty", OFlag::O_RDWR)
}

/// Runs `step` with the terminal as all three standard streams, and then gives
/// the script its own back.
pub fn borrow<T>(step: impl FnOnce() -> T) -> sys::Result<T> {
    let device = open()?;
    // Under `set -m` a job has a process group of its own.
    let holder = terminal::foreground_group(device.number()).ok();
    let holder = holder.filter(|&group| group != terminal::own_group());
    if holder.is_some() {
        terminal::give_to(device.number(), terminal::own_group())?;
    }
    let result = device.standing_in_for(&[STDIN, STDOUT, STDERR], step);
    if let Some(group) = holder {
        let _ = terminal::give_to(device.number(), group);
    }
    result
}

/// Prints on the terminal that has been borrowed.
pub fn say(env: &Env, text: impl AsRef<[u8]>) {
    let _ = fd::write_all(STDOUT, &env.vars.mask.hide(text.as_ref()));
}

/// An editor holds keys that were typed ahead, and a copy in a forked child
/// would act on them a second time. So each process has its own.
#[derive(Default)]
pub struct OwnEditor(Option<(u32, TerminalEditor)>);

impl OwnEditor {
    pub fn get(&mut self) -> Option<&mut TerminalEditor> {
        let process = lazy_fork::generation();
        if self.0.as_ref().is_none_or(|it| it.0 != process) {
            self.0 = Some((process, TerminalEditor::open().ok()?));
        }
        self.0.as_mut().map(|it| &mut it.1)
    }
}
