//! Messages from expansion, which point at the part that is being expanded.

use super::Expander;
use crate::diagnostic::{Message, nearest, printable};
use crate::env::{Flow, Result};
use crate::source::Span;
use crate::text::{is_name, join};

impl Expander<'_> {
    /// Takes a step whose errors are about `span`.
    #[inline(always)]
    pub fn within<T>(
        &mut self,
        span: Span,
        step: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.span.replace(span);
        let result = step(self);
        self.span = outer;
        result
    }

    fn located(&self, text: &[u8]) -> Message {
        Message::from(text).at(self.span)
    }

    /// Prints a message, and goes on.
    #[cold]
    pub(super) fn report(&self, text: &[u8]) {
        self.env.report(self.located(text));
    }

    /// Prints a message that the running builtin signs, if there is one.
    #[cold]
    pub(super) fn complain(&self, text: &[u8]) {
        self.env.complain(self.located(text));
    }

    #[cold]
    pub(super) fn refuse_name(&self, text: &[u8]) {
        self.env
            .complain(Message::not_a_name(text).at(self.span).about(text));
    }

    #[cold]
    pub(super) fn refuse_subscript(&self, name: &[u8], subscript: &[u8]) {
        self.report(&join!(name, "[", subscript, "]: bad array subscript"));
    }

    /// Reports a fault that the command survives, unless `set -e` is on.
    #[cold]
    pub(super) fn report_survivable(&self, text: &[u8]) -> Result<()> {
        self.env.report_survivable(self.located(text))
    }

    /// Reports an error that makes the shell give up the command.
    #[cold]
    pub(super) fn discard_command(&self, text: &[u8]) -> Flow {
        self.env.discard_command(self.located(text))
    }

    /// Reports an error that ends a script.
    #[cold]
    pub(super) fn fatal(&self, text: &[u8]) -> Flow {
        self.env.fatal(self.located(text))
    }

    /// Reports a parameter that is unset under `set -u`.
    #[cold]
    pub(super) fn unbound(&self, name: &[u8]) -> Flow {
        let message = self.located(&join!(name, ": unbound variable"));
        self.env
            .fatal(message.with_help(|| Some(self.help_for_unbound(name))))
    }

    fn help_for_unbound(&self, name: &[u8]) -> String {
        let vars = &self.env.vars;
        let is_set = |name: &_| {
            vars.get(name).is_some_and(|variable| {
                variable.is_assigned() || variable.is_dynamic()
            })
        };
        let names = vars
            .names()
            .into_iter()
            .filter(is_set)
            .map(|name| name.to_vec());
        let name = name.strip_prefix(b"$").unwrap_or(name);
        match nearest(name, names).filter(|_| is_name(name)) {
            Some(near) => format!("did you mean `${near}`?"),
            None => format!(
                "if it may be unset, write `${{{}:-}}`",
                printable(name)
            ),
        }
    }
}
