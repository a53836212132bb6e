//! Where builtins write.

use super::Shell;
use crate::env::{Flow, Outcome};
use crate::sys::fd::{self, Fd};
use crate::sys::{self, Errno, signal};
use crate::text::join;

impl Shell<'_> {
    /// Writes to standard output, and gives the status of having done so.
    #[inline]
    pub fn print(&mut self, text: &[u8]) -> Outcome {
        match self.write(fd::STDOUT, text) {
            Ok(()) => Ok(0),
            Err(error) => self.fail_to_print(error),
        }
    }

    #[inline]
    pub(super) fn write(&mut self, target: Fd, text: &[u8]) -> sys::Result<()> {
        match &mut self.rt.captured {
            Some(captured) if target == fd::STDOUT => {
                captured
                    .try_reserve(text.len())
                    .map_err(|_| Errno::ENOMEM)?;
                captured.extend_from_slice(text);
                Ok(())
            }
            // A closed reader must end the subshell, and not the whole shell.
            _ if self.env.is_in_unforked_subshell() => {
                signal::ignoring(signal::SIGPIPE, || {
                    fd::write_all(target, text)
                })
            }
            _ => fd::write_all(target, text),
        }
    }

    #[cold]
    fn fail_to_print(&mut self, error: Errno) -> Outcome {
        let is_ignored = self
            .env
            .traps
            .listed(signal::SIGPIPE)
            .is_some_and(<[u8]>::is_empty);
        if error == Errno::EPIPE
            && self.env.is_in_unforked_subshell()
            && !is_ignored
        {
            return Err(Flow::Exit(128 + signal::SIGPIPE));
        }
        if signal::pending_fatal().is_some() {
            self.handle_signals()?;
        }
        self.env.complain(&join!("write error: ", error));
        Ok(1)
    }

    /// Whether standard output is a `$(…)` that has no descriptor.
    pub(super) fn is_capturing(&self) -> bool {
        self.rt.captured.is_some()
    }
}
