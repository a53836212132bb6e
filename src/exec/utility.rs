//! Running a common utility in this process, in place of its program.

use super::{Shell, Tail};
use crate::env::{Field, Flow, Result, Status};
use crate::sys::fd::{self, STDERR, STDOUT};
use crate::sys::signal::SIGCHLD;
use crate::sys::{Errno, lazy_fork, ready_io};
use crate::text::join;
use crate::utilities::{self, Answer, Utility};

impl Shell<'_> {
    /// The status, if the program at `path` need not be started. Otherwise
    /// nothing has been read or written.
    pub(super) fn run_utility(
        &mut self,
        path: &[u8],
        words: &[Field],
        tail: Tail,
    ) -> Result<Option<Status>> {
        let Some(utility) = utilities::at(path) else {
            return Ok(None);
        };
        if self.rt.always_forks
            || self.env.traps.is_armed(SIGCHLD)
            || !self.rt.limits.suit_programs()
        {
            return Ok(None);
        }
        let is_last = tail != Tail::No && !self.env.traps.any_armed();
        let Some(mut answer) = self.compute(utility, path, words, is_last)
        else {
            return Ok(None);
        };
        if lazy_fork::is_active()
            && lazy_fork::real_descriptor(STDOUT).is_some()
            && !answer.output.is_empty()
            && (!is_last || lazy_fork::depth() > 1)
        {
            match is_last {
                true => lazy_fork::become_outermost().or(Err(Flow::Forked))?,
                false => self.become_real()?,
            }
            // The input may have moved from memory to a descriptor.
            match self.compute(utility, path, words, is_last) {
                Some(again) => answer = again,
                None => return Ok(None),
            }
        }
        let Some(written) =
            ready_io::write_output(&answer.output, &answer.sources)
        else {
            return Ok(None);
        };
        if answer.taken > 0 {
            ready_io::take_input(answer.taken);
        }
        lazy_fork::charge_bytes(answer.work);
        Ok(Some(match written {
            Ok(()) => answer.status,
            Err(error) => report_partial_write(utility, error),
        }))
    }

    fn compute(
        &mut self,
        utility: &Utility,
        path: &[u8],
        words: &[Field],
        is_last: bool,
    ) -> Option<Answer> {
        let environment = self.env.environment_for(Some(path));
        let cache = &mut self.rt.utilities;
        utility.run(path, &words[1..], environment, cache, is_last)
    }
}

/// There was room just before, so a quota has run out or a reader has gone. It
/// is too late to leave the message to the program.
#[cold]
fn report_partial_write(utility: &Utility, error: Errno) -> Status {
    if error == Errno::EPIPE {
        return 128 + crate::sys::signal::SIGPIPE;
    }
    let message = join!(utility.name, ": write error: ", error, "\n");
    let _ = fd::write_all(STDERR, &message);
    utility.failure
}
