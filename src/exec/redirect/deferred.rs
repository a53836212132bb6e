//! The redirections that a virtual subshell makes in memory.

use super::Undo;
use super::origin::Origin;
use crate::env::Outcome;
use crate::exec::Shell;
use crate::sys::fd::{self, Fd, STDERR, STDIN, STDOUT};
use crate::sys::lazy_fork::{self, Source};

impl Shell<'_> {
    fn defer(&mut self, target: Fd, source: Source) {
        let redirection = lazy_fork::redirect(target, source);
        self.rt.undo_log.push(Undo::Deferred(redirection));
    }

    /// Redirects a standard descriptor in memory, or gives the origin back.
    pub(super) fn try_to_defer(
        &mut self,
        target: Fd,
        origin: Origin,
    ) -> Option<Origin> {
        if !lazy_fork::is_virtual() || target > STDERR {
            return Some(origin);
        }
        match origin {
            Origin::Copy(source) => self.defer(target, Source::Copy(source)),
            Origin::Text(text) => {
                self.defer(target, Source::Text(text, 0, None))
            }
            Origin::Virtual(source) => self.defer(target, source),
            Origin::VirtualForBoth(source) => {
                self.defer(STDOUT, source);
                self.defer(STDERR, Source::Copy(STDOUT));
            }
            origin => return Some(origin),
        }
        None
    }

    /// Runs `body` with the output of a pipeline's stage on standard input.
    pub(in crate::exec) fn with_stdin(
        &mut self,
        source: Source,
        body: impl FnOnce(&mut Self) -> Outcome,
    ) -> Outcome {
        let pipe = match source {
            Source::Pipe(pipe) => pipe,
            Source::Text(text, ..) => return self.with_input(text, body),
            _ => return self.with_input(Vec::new(), body),
        };
        let mark = self.rt.undo_log.len();
        let replaced = self.replace(fd::STDIN, pipe.number());
        drop(pipe);
        let outcome = match replaced {
            Ok(()) => body(self),
            Err(error) => Err(self.resource_error("pipe error", error)),
        };
        self.undo_redirections(mark);
        outcome
    }

    /// Whether an enclosing command has given this one its input.
    pub(in crate::exec) fn is_input_redirected(&self) -> bool {
        let context = &self.rt.context;
        context.is_pipeline_stage
            || context.is_input_redirected
            || self.rt.undo_log.iter().any(|undo| undo.restores(STDIN))
    }
}
