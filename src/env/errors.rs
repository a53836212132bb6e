//! The consequences of shell errors, as the options decide them.

use super::{Env, Flow, Opt};
use crate::diagnostic::Message;

impl Env {
    /// Reports an error that makes the shell give up the command.
    #[cold]
    pub fn discard_command(&self, message: impl Into<Message>) -> Flow {
        if self.ends_at_any_error() {
            self.report_with_calls(message);
            Flow::Exit(1)
        } else {
            self.report(message);
            self.discard_flow()
        }
    }

    /// Reports a fault that the command survives, unless `set -e` is on.
    #[cold]
    pub fn report_survivable(
        &self,
        message: impl Into<Message>,
    ) -> super::Result<()> {
        match self.discard_command(message) {
            // The status is that of the last command, if it failed.
            Flow::Exit(_) => Err(Flow::Exit(self.params.status.max(1))),
            _ => Ok(()),
        }
    }

    /// Whether `set -e` makes even an error in a tested command end the script.
    pub fn ends_at_any_error(&self) -> bool {
        self.is_on(Opt::Errexit)
            && !self.is_on(Opt::Interactive)
            && !self.running.survives_errors
    }

    /// How a command is given up: in POSIX mode, with the whole script.
    pub fn discard_flow(&self) -> Flow {
        if self.is_on(Opt::Posix)
            && !self.options.is_compatible_with(Opt::Compat43)
        {
            self.exit_flow()
        } else {
            Flow::DiscardCommand(1)
        }
    }

    /// Reports an error that ends a script.
    #[cold]
    pub fn fatal(&self, message: impl Into<Message>) -> Flow {
        self.report_with_calls(message);
        self.exit_flow()
    }

    fn exit_flow(&self) -> Flow {
        let is_whole_argument = self.is_on(Opt::FromArgument)
            && self.running.subshell_depth == 0
            && !self.is_on(Opt::Errexit);
        Flow::ExitUnlessInteractive(if is_whole_argument { 127 } else { 1 })
    }
}
