//! How a terminal hands over what is typed.

use nix::sys::termios::{
    self, InputFlags, LocalFlags, SetArg, SpecialCharacterIndices, Termios,
};

use super::fd::{self, Fd};

const ECHOES: LocalFlags = LocalFlags::ECHO
    .union(LocalFlags::ECHOK)
    .union(LocalFlags::ECHONL);

fn hand_over_each_byte(modes: &mut Termios) {
    modes.local_flags -= LocalFlags::ICANON;
    modes.control_chars[SpecialCharacterIndices::VMIN as usize] = 1;
    modes.control_chars[SpecialCharacterIndices::VTIME as usize] = 0;
}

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
        Self::change(terminal, |modes| {
            if is_hidden {
                modes.local_flags -= ECHOES;
            }
            if is_by_character {
                hand_over_each_byte(modes);
            }
        })
    }

    /// Every key arrives as it is: none is echoed, translated or a signal.
    pub fn for_editing(terminal: Fd) -> Option<Self> {
        Self::change(terminal, |modes| {
            modes.local_flags -= ECHOES | LocalFlags::ISIG | LocalFlags::IEXTEN;
            modes.input_flags -= InputFlags::ICRNL
                | InputFlags::INLCR
                | InputFlags::ISTRIP
                | InputFlags::IXON;
            hand_over_each_byte(modes);
        })
    }

    /// Ctrl-C is a signal.
    pub fn interruptible(terminal: Fd) -> Option<Self> {
        Self::change(terminal, |modes| modes.local_flags |= LocalFlags::ISIG)
    }

    fn change(terminal: Fd, change: impl FnOnce(&mut Termios)) -> Option<Self> {
        if !fd::is_terminal(terminal) {
            return None;
        }
        let before =
            fd::with_borrowed(terminal, |fd| termios::tcgetattr(fd)).ok()?;
        let mut modes = before.clone();
        change(&mut modes);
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
