//! Where builtins write.

use super::Shell;
use crate::env::Outcome;
use crate::sys::{Errno, fd};
use crate::text::join;

impl Shell<'_> {
    /// Writes to standard output, and gives the status of having done so.
    #[inline]
    pub fn print(&mut self, text: &[u8]) -> Outcome {
        match fd::write_all(fd::STDOUT, text) {
            Ok(()) => Ok(0),
            Err(error) => self.fail_to_print(error),
        }
    }

    #[cold]
    fn fail_to_print(&mut self, error: Errno) -> Outcome {
        self.end_if_signalled()?;
        self.env.complain(&join!("write error: ", error));
        Ok(1)
    }
}
