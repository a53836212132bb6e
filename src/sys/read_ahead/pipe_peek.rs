//! Looking at what a pipe holds without taking it, so that a line costs three
//! system calls and not one for each byte.

use crate::sys::fd::{self, Fd};
use crate::sys::private_fd::PrivateFd;
use crate::sys::{Errno, Result};

/// Setting up costs about as much as reading this many bytes one by one.
const BYTES_BEFORE_USE: usize = 8;
const WINDOW: usize = 1024;

#[derive(Default)]
pub struct Peeker {
    /// The reading and the writing end of a pipe that gets the copy.
    scratch: Option<(PrivateFd, PrivateFd)>,
    /// The pipe that was looked into last.
    served: Fd,
    bytes_missed: usize,
    seen: Vec<u8>,
}

impl Peeker {
    /// Keeps no descriptor beyond the life of the pipe that needed it.
    pub fn forget(&mut self, fd: Fd) {
        if fd == self.served {
            (self.scratch, self.bytes_missed) = (None, 0);
        }
    }

    /// The next bytes of a pipe, once there are some; `None` where reading a
    /// byte is the way to go on.
    pub fn peek(&mut self, pipe: Fd) -> Result<Option<&[u8]>> {
        self.served = pipe;
        // A forked child has closed it.
        self.scratch.take_if(|scratch| scratch.0.number() < 0);
        if self.scratch.is_none() {
            self.bytes_missed += 1;
            self.scratch = self
                .bytes_missed
                .is_multiple_of(BYTES_BEFORE_USE)
                .then(scratch_pipe)
                .flatten();
        }
        let Some((reader, writer)) = &self.scratch else {
            return Ok(None);
        };
        // SAFETY: takes only integers.
        match Errno::result(unsafe {
            libc::tee(pipe, writer.number(), WINDOW, 0)
        }) {
            Ok(count @ 1..) => {
                self.seen.clear();
                fd::read_some(reader.number(), &mut self.seen, count as usize)?;
                Ok(Some(&self.seen))
            }
            Err(Errno::EINTR) => Err(Errno::EINTR),
            _ => Ok(None),
        }
    }
}

fn scratch_pipe() -> Option<(PrivateFd, PrivateFd)> {
    let (reader, writer) = fd::pipe().ok()?;
    let ends = (
        PrivateFd::high_copy_of(reader),
        PrivateFd::high_copy_of(writer),
    );
    fd::close(reader);
    fd::close(writer);
    ends.0.ok().zip(ends.1.ok())
}
