//! Each kind of command. Takes a node of the tree, and gives its status.
//!
//! Start at [`Shell::run`].

mod assignment;
mod branches;
mod conditional;
mod declaration;
mod errexit;
mod lists;
mod loops;
mod select;
mod simple;
mod timing;

use std::rc::Rc;

use super::{Shell, Tail, Then};
use crate::env::{Flow, Frame, FrameKind, Opt, Outcome, Result, Status};
use crate::syntax::ast::{Arithmetic, CommandKind, Node, span_of};
use crate::sys::{lazy_fork, signal, stack};
use crate::text::join;

impl Shell<'_> {
    #[inline]
    pub fn run_list(&mut self, commands: &[Node]) -> Outcome {
        self.run_list_as(commands, Tail::No)
    }

    #[inline]
    pub(super) fn run_list_as(
        &mut self,
        commands: &[Node],
        tail: Tail,
    ) -> Outcome {
        let Some((last, others)) = commands.split_last() else {
            return Ok(0);
        };
        for command in others {
            self.run(command, Tail::No)?;
        }
        self.run(last, tail.for_last_part())
    }

    /// Runs a command, and sets `$?`.
    pub(super) fn run(&mut self, node: &Node, tail: Tail) -> Outcome {
        if stack::is_low() {
            return stack::on_new_segment(|| self.run(node, tail));
        }
        if self.env.is_on(Opt::Noexec) {
            return Ok(0);
        }
        if lazy_fork::is_active() {
            lazy_fork::spend_command().map_err(|_| Flow::Forked)?;
        }
        if self.is_observed() && self.observe_command(node)? == Then::CallAfter
        {
            return self.run_observed(node, tail);
        }
        self.run_now(node, tail)
    }

    #[inline(never)]
    fn run_observed(&mut self, node: &Node, tail: Tail) -> Outcome {
        let mut outcome = self.run_now(node, tail);
        for observer in self.rt.observers {
            outcome = observer.after_command(self, node, outcome);
        }
        outcome
    }

    #[inline(always)]
    pub(super) fn run_now(&mut self, node: &Node, tail: Tail) -> Outcome {
        let substituted = self.rt.substituted.len();
        let outcome = match &node.kind {
            CommandKind::Simple(simple) => self.run_simple(node, simple, tail),
            CommandKind::Subshell(body) => self.run_subshell(node, body, tail),
            _ if node.redirects.is_empty() => self.run_compound(node, tail),
            _ => self.run_redirected(node, tail),
        };
        if self.rt.substituted.len() > substituted {
            self.close_substituted(substituted);
        }
        if self.env.derived.is_history_file_size_new {
            self.trim_history_file()?;
        }
        let status = outcome?;
        self.env.params.status = status;
        if signal::any_pending() {
            self.handle_signals()?;
        }
        Ok(status)
    }

    /// Follows an assignment to `HISTFILESIZE`.
    #[cold]
    fn trim_history_file(&mut self) -> Result<()> {
        self.env.derived.is_history_file_size_new = false;
        self.become_real()?;
        self.rt.history.trim_file(self.env);
        Ok(())
    }

    /// The line that bash gives for a command that sets none itself: that of the
    /// `( )` or the function around it, or else where reading has got to.
    pub(super) fn enclosing_line(&self, node: &Node) -> u32 {
        match (self.rt.context.subshell_line, self.env.calls.last()) {
            (Some((line, depth)), _) if depth == self.rt.context.call_depth => {
                line
            }
            (
                _,
                Some(Frame {
                    kind: FrameKind::Function(function),
                    ..
                }),
            ) if Rc::ptr_eq(&function.source, &self.env.running.source) => {
                function.body.line
            }
            _ => node.last_line,
        }
    }

    fn run_redirected(&mut self, node: &Node, tail: Tail) -> Outcome {
        self.env.running.line = self.enclosing_line(node);
        match self.with_redirections(&node.redirects, |shell| {
            if tail == Tail::OnlyCommand {
                shell.let_go_of_outputs();
            }
            shell.run_compound(node, Tail::No)
        })? {
            Some(status) => Ok(status),
            None => self.check_status(
                node,
                self.failed_redirection_status(node),
                true,
            ),
        }
    }

    /// The status of a compound command whose redirection has failed. bash
    /// overlooks a `!` before it, so the result must be 1 after that too.
    pub(super) fn failed_redirection_status(&self, node: &Node) -> Status {
        Status::from(!self.is_negated(node))
    }

    /// Runs a command without its redirections.
    fn run_compound(&mut self, node: &Node, tail: Tail) -> Outcome {
        match &node.kind {
            CommandKind::Simple(simple) => self.run_simple(node, simple, tail),
            CommandKind::Subshell(body) => self.run_subshell(node, body, tail),
            CommandKind::Group(commands) => self.run_list(commands),
            CommandKind::AndOr(first, rest) => {
                self.run_and_or(node, first, rest, tail)
            }
            CommandKind::Pipeline(pipeline) => {
                self.run_pipeline(node, pipeline)
            }
            CommandKind::Background(command) => self.run_in_background(command),
            CommandKind::Coprocess(coprocess) => {
                self.run_coprocess(node, coprocess)
            }
            CommandKind::If(branches) => self.run_if(node, branches),
            CommandKind::Case(case) => self.run_case(node, case),
            CommandKind::Loop(repeated) => {
                self.in_loop(|shell| shell.run_while(repeated))
            }
            CommandKind::For(each) => {
                self.in_loop(|shell| shell.run_for(node, each))
            }
            CommandKind::Select(each) => {
                self.in_loop(|shell| shell.run_select(node, each))
            }
            CommandKind::ArithmeticFor(counted) => {
                self.in_loop(|shell| shell.run_arithmetic_for(node, counted))
            }
            CommandKind::Arithmetic(arithmetic) => {
                let value = self.arithmetic_command(node, arithmetic)?;
                self.finish_command(
                    node,
                    value.map_or(1, |value| Status::from(value == 0)),
                )
            }
            CommandKind::Conditional(condition) => {
                self.run_conditional(node, condition)
            }
            CommandKind::Function(function) => {
                self.define_function(node, function)
            }
        }
    }

    /// Makes a command the running one. Says whether it is to run, which a
    /// DEBUG trap may deny.
    #[inline]
    pub(super) fn begin(&mut self, node: &Node) -> Result<bool> {
        self.env.running.line = node.line;
        self.env.running.command = Some(node.clone());
        if self.env.traps.any_armed() {
            self.run_debug_trap()
        } else {
            Ok(true)
        }
    }

    /// Ends a command that is a pipeline of its own.
    #[inline]
    pub(super) fn finish_command(
        &mut self,
        node: &Node,
        status: Status,
    ) -> Outcome {
        match &mut self.env.params.pipe_status[..] {
            [only] => *only = status,
            _ => self.env.params.pipe_status = smallvec::smallvec![status],
        }
        self.check_status(node, status, true)
    }

    /// The value of `((…))` or a part of `for ((…))`; `None` after an error.
    #[inline]
    fn arithmetic_command(
        &mut self,
        node: &Node,
        arithmetic: &Arithmetic,
    ) -> Result<Option<i64>> {
        if !self.begin(node)? {
            return Ok(Some(1));
        }
        self.env.running.builtin = "((";
        // Of a `for ((…))`, only the expression is at fault.
        let span = match node.kind {
            CommandKind::ArithmeticFor(_) => span_of(&arithmetic.parts),
            _ => node.span,
        };
        let value = match self.env.is_on(Opt::Xtrace) {
            true => self.traced_arithmetic(arithmetic),
            false => self
                .expander()
                .within(span, |it| it.try_arithmetic(arithmetic)),
        };
        self.env.running.builtin = "";
        value
    }

    #[cold]
    fn traced_arithmetic(
        &mut self,
        arithmetic: &Arithmetic,
    ) -> Result<Option<i64>> {
        let text = self.expander().arithmetic_text(&arithmetic.parts)?;
        self.trace(&join!("(( ", text, " ))"));
        self.expander().try_evaluate(&text)
    }
}
