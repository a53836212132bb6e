//! How a terminal hands over what is typed.

use nix::sys::termios::{
    self, LocalFlags, SetArg, SpecialCharacterIndices, Termios,
};

use super::fd::{self, Fd};

/// Changed modes, which go back when this is dropped.
pub struct TypingMode {
    terminal: Fd,
    before: Termios,
}

impl TypingMode {
    /// `None` if the descriptor is no terminal.
    pub fn set(
        terminal: Fd,
        is_hidden: bool,
        is_by_character: bool,
    ) -> Option<Self> {
        if !fd::is_terminal(terminal) {
            return None;
        }
        let before =
            fd::with_borrowed(terminal, |fd| termios::tcgetattr(fd)).ok()?;
        let mut modes = before.clone();
        if is_hidden {
            modes.local_flags -=
                LocalFlags::ECHO | LocalFlags::ECHOK | LocalFlags::ECHONL;
        }
        if is_by_character {
            modes.local_flags -= LocalFlags::ICANON;
            modes.control_chars[SpecialCharacterIndices::VMIN as usize] = 1;
            modes.control_chars[SpecialCharacterIndices::VTIME as usize] = 0;
        }
        fd::with_borrowed(terminal, |fd| {
            termios::tcsetattr(fd, SetArg::TCSADRAIN, &modes)
        })
        .ok()?;
        Some(Self { terminal, before })
    }
}

impl Drop for TypingMode {
    fn drop(&mut self) {
        let _ = fd::with_borrowed(self.terminal, |terminal| {
            termios::tcsetattr(terminal, SetArg::TCSADRAIN, &self.before)
        });
    }
}
