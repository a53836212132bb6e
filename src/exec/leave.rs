//! What a shell owes its jobs, its history and its terminal before it goes.

use super::Shell;
use crate::env::Opt;
use crate::sys::signal::{self, Signal};

impl Shell<'_> {
    /// The program that takes an interactive shell's place can be stopped.
    pub fn before_exec(&mut self) {
        if self.env.is_at_prompt_level() {
            self.rt.history.save(self.env);
            self.rt.jobs.release_terminal();
            signal::drop_group_shield(true);
        }
    }

    /// `cause` is the signal that is ending the shell, if one is.
    pub fn before_exit(&mut self, cause: Option<Signal>) {
        if self.env.running.subshell_depth > 0 {
            return;
        }
        if self.env.is_on(Opt::History) {
            self.rt.history.save(self.env);
        }
        if self.env.is_on(Opt::Interactive) {
            let is_logout = self.env.is_on(Opt::Huponexit)
                && self.env.is_on(Opt::LoginShell);
            self.rt.jobs.reap();
            self.rt
                .jobs
                .hang_up(is_logout || cause == Some(signal::SIGHUP));
            self.rt.jobs.release_terminal();
        }
    }
}
