//! What a failure sets off, the ERR trap and errexit, and what suppresses both.

use crate::diagnostic::{self, Message};
use crate::env::traps::ERR;
use crate::env::{Flow, Opt, Outcome, Result, Status};
use crate::exec::Shell;
use crate::source::Origin;
use crate::syntax::ast::Node;
use crate::syntax::print;
use crate::text::join;

impl Shell<'_> {
    /// Applies the ERR trap and `set -e` to a status that nobody tests.
    #[inline]
    pub(super) fn check_status(
        &mut self,
        node: &Node,
        status: Status,
        may_trap: bool,
    ) -> Outcome {
        if status != 0 && self.rt.context.errexit_suppressions == 0 {
            self.fail_untested(node, status, may_trap)?;
        }
        Ok(status)
    }

    #[cold]
    fn fail_untested(
        &mut self,
        node: &Node,
        status: Status,
        may_trap: bool,
    ) -> Result<()> {
        if self.is_negated(node) {
            return Ok(());
        }
        self.env.params.status = status;
        // A failure in a trap that runs just before ERR does not set ERR off.
        let running = self.rt.context.running_traps;
        self.rt.context.running_traps |= u128::from(may_trap) << ERR;
        let handled = self.handle_signals();
        self.rt.context.running_traps = running;
        handled?;
        if may_trap {
            self.run_trap(ERR)?;
        }
        if !self.env.is_on(Opt::Errexit) {
            return Ok(());
        }
        self.handle_signals()?;
        self.explain_errexit(node, status);
        self.observe(|observer, shell| observer.errexit(shell, node, status));
        // In bash the main shell's EXIT trap then sees the calls, but no locals.
        if self.env.running.subshell_depth == 0 {
            self.env.drop_locals();
        }
        Err(Flow::Exit(status))
    }

    /// Tells a person why `set -e` is about to end the script.
    fn explain_errexit(&self, node: &Node, status: Status) {
        let running = &self.env.running;
        if running.subshell_depth > 0
            || running.source.origin == Origin::Translation
            || !diagnostic::is_explained()
        {
            return;
        }
        let text = print::command(node);
        let shown = diagnostic::printable(
            text.split(|&byte| byte == b'\n').next().unwrap_or_default(),
        );
        let text = join!("set -e: `", shown, "' failed with status ", status);
        self.env
            .report_with_calls(Message::from(&text).at(node.span));
    }

    /// Runs commands whose failure is an answer, and not an error.
    #[inline]
    pub(in crate::exec) fn suppressing_errexit(
        &mut self,
        run: impl FnOnce(&mut Self) -> Outcome,
    ) -> Outcome {
        self.rt.context.errexit_suppressions += 1;
        let outcome = run(self);
        self.rt.context.errexit_suppressions -= 1;
        outcome
    }

    pub(in crate::exec) fn is_negated(&self, node: &Node) -> bool {
        self.rt
            .context
            .negated
            .as_ref()
            .is_some_and(|negated| Node::ptr_eq(negated, node))
    }

    /// `!` spares the commands within `node` from errexit and the ERR trap.
    #[inline(never)]
    pub(super) fn negating(
        &mut self,
        node: &Node,
        run: impl FnOnce(&mut Self) -> Outcome,
    ) -> Outcome {
        let outer = self.rt.context.negated.replace(node.clone());
        let outcome = self.suppressing_errexit(run);
        self.rt.context.negated = outer;
        let opposite = |status| Status::from(status == 0);
        outcome
            .map(opposite)
            .map_err(|flow| flow.with_jump_status(opposite(flow.status())))
    }
}
