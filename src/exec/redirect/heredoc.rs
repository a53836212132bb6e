//! `read … <<< text` without a pipe: the builtin is handed the text itself,
//! and asks for a descriptor only if something could miss one.

use super::origin::Origin;
use crate::env::{Outcome, Result, Status};
use crate::exec::{Builtin, CommandType, Entry, Operand, Shell};
use crate::syntax::ast::Redirect;
use crate::sys::fd::STDIN;

impl Shell<'_> {
    /// Runs a function or a builtin redirected; `None` if that failed, with a
    /// message. `body` gets what the builtin is to be given.
    #[inline]
    pub(in crate::exec) fn with_redirections_for(
        &mut self,
        command_type: CommandType,
        redirects: &[Redirect],
        body: impl FnOnce(&mut Self, Operand) -> Outcome,
    ) -> Result<Option<Status>> {
        match (command_type, redirects) {
            (
                CommandType::Builtin(Builtin {
                    entry: Entry::Reader(_),
                    ..
                }),
                [only],
            ) if only.is_text() && only.fd() == Some(STDIN) => {
                match self.expand_heredoc(only) {
                    Ok(text) => body(self, Operand::Heredoc(text)).map(Some),
                    Err(failure) => self
                        .report_failure(failure, Some(only.span))
                        .map(|()| None),
                }
            }
            _ => self.with_redirections(redirects, |shell| {
                body(shell, Operand::None)
            }),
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
            Err(failure) => self.report_failure(failure, None).map(|()| 1),
        };
        self.undo_redirections(mark);
        outcome
    }
}
