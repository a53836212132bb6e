//! A second chance for a `$(…)` that cannot be judged beforehand, because it
//! has an `eval`, a `"$command"`, or a program on a path that is seldom taken.
//!
//! It runs here for as long as it only computes, which can be undone. Before
//! the first step that could have any other effect, all of it is thrown away,
//! and it starts again from the beginning in a process of its own.

use super::needs::Need;
use crate::env::{Field, Flow, Opt, Outcome, Result, Status};
use crate::exec::redirect::Undo;
use crate::exec::{Builtin, Shell, Then, profile};
use crate::syntax::ast::{
    CommandKind, Node, Redirect, RedirectOperator, SubshellBody,
};
use crate::sys::fd::{STDERR, STDOUT};
use crate::sys::{rehearsal, signal};

/// Marks a body's memo once a rehearsal has failed, so that it has only one.
pub const HAS_FAILED: u8 = 0x80;

/// Ends the running command if this is a rehearsal.
#[inline(always)]
pub fn before_effect() -> Result<()> {
    if rehearsal::forbids_effect() {
        Err(Flow::Abort(1))
    } else {
        Ok(())
    }
}

#[cold]
pub fn before_builtin(builtin: &Builtin, arguments: &[Field]) -> Result<()> {
    let is_harmless_flag = |word: &Field| matches!(&word[..], [b'-' | b'+', letters @ ..] if letters.iter().all(|letter| b"efu".contains(letter)));
    let only_computes = match builtin.name {
        "builtin" | "command" | "eval" | "unset" => true,
        "set" => arguments
            .iter()
            .take_while(|word| *word != b"--")
            .all(is_harmless_flag),
        name => super::isolation::only_computes(name),
    };
    if only_computes {
        Ok(())
    } else {
        before_effect()
    }
}

impl Shell<'_> {
    /// The status, if the body could be run to its end without an effect.
    pub(super) fn rehearse(
        &mut self,
        body: &SubshellBody,
        out: &mut Vec<u8>,
    ) -> Result<Option<Status>> {
        let (generation, verdict) = body.isolation.get();
        let is_watched = self.env.is_on(Opt::Xtrace)
            || self.env.is_on(Opt::Verbose)
            || profile::is_on();
        if !self.may_share_process() || verdict & HAS_FAILED != 0 || is_watched
        {
            return Ok(None);
        }
        let length = out.len();
        let outcome = rehearsal::run(|| self.capture_here(&body.commands, out));
        if outcome.is_none() {
            out.truncate(length);
            body.isolation
                .set((generation, HAS_FAILED | Need::Process as u8));
            if signal::any_pending() {
                self.handle_signals()?;
            }
        }
        outcome.transpose()
    }

    #[inline(never)]
    pub(in crate::exec) fn run_rehearsed(&mut self, node: &Node) -> Outcome {
        let has_effect = match &node.kind {
            CommandKind::Pipeline(pipeline) => {
                pipeline.stages.len() > 1 || pipeline.timing.is_some()
            }
            kind => matches!(
                kind,
                CommandKind::Background(_)
                    | CommandKind::Coprocess(_)
                    | CommandKind::Select(_)
            ),
        };
        if has_effect || rehearsal::is_spoiled() || signal::any_pending() {
            before_effect()?;
        }
        self.run_now(node, Then::GoOn)
    }

    /// Standard error can go anywhere, since nothing may be written to it, and
    /// output that is thrown away needs no descriptor.
    #[cold]
    pub(in crate::exec) fn rehearse_redirection(
        &mut self,
        redirect: &Redirect,
    ) -> Result<()> {
        use RedirectOperator::{Append, CopyOutput, Write, WriteBoth};
        match (redirect.fd(), redirect.operator, redirect.word.literal()) {
            _ if self.env.is_on(Opt::Restricted) => before_effect(),
            (Some(STDERR), CopyOutput, Some(b"1"))
            | (Some(STDERR), Write | Append, Some(b"/dev/null")) => Ok(()),
            (Some(STDOUT), Write | Append | WriteBoth, Some(b"/dev/null")) => {
                self.rt.undo_log.extend(
                    self.rt.captured.replace(Vec::new()).map(Undo::Recapture),
                );
                Ok(())
            }
            _ => before_effect(),
        }
    }
}
