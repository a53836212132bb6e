//! `read … <<< text` without a pipe: the builtin is handed the text itself,
//! and asks for a descriptor only if something could miss one.

use super::origin::Origin;
use crate::env::{Outcome, Result};
use crate::exec::{Meaning, Shell};
use crate::syntax::ast::Redirect;
use crate::sys::fd::STDIN;

impl Shell<'_> {
    /// As [`Self::with_redirections`], for a function or a builtin.
    #[inline]
    pub(in crate::exec) fn with_redirections_for<T>(
        &mut self,
        meaning: Meaning,
        redirects: &[Redirect],
        body: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<Option<T>> {
        match (meaning, redirects) {
            (Meaning::Builtin(builtin), [only])
                if only.is_text()
                    && only.fd() == Some(STDIN)
                    && builtin.name == "read" =>
            {
                match self.here_text(only) {
                    Ok(text) => {
                        self.rt.here_text = Some(text);
                        let result = body(self);
                        self.rt.here_text = None;
                        result.map(Some)
                    }
                    Err(failure) => self.report_failure(failure).map(|()| None),
                }
            }
            _ => self.with_redirections(redirects, body),
        }
    }

    /// Runs `body` with `text` on standard input.
    #[cold]
    pub fn with_input(
        &mut self,
        text: Vec<u8>,
        body: impl FnOnce(&mut Self) -> Outcome,
    ) -> Outcome {
        let mark = self.rt.undo_log.len();
        let outcome = match self.connect(STDIN, Origin::Text(text), true, true)
        {
            Ok(()) => body(self),
            Err(failure) => self.report_failure(failure).map(|()| 1),
        };
        self.undo_redirections(mark);
        outcome
    }
}
