//! `while`, `until` and both kinds of `for`.

use std::ops::ControlFlow;
use std::rc::Rc;

use crate::diagnostic::Message;
use crate::env::traps::DEBUG;
use crate::env::{Fields, Flow, Opt, Outcome, Result, Status};
use crate::exec::Shell;
use crate::expand::Mode;
use crate::syntax::ast::{
    Arithmetic, ArithmeticFor, Command, CommandKind, ForEach, Loop, Node,
    PartKind,
};
use crate::syntax::{Name, print};
use crate::text::{self};

/// Whether a loop goes on after a part of it has ended that way. `status`
/// becomes that part's.
#[inline]
pub(super) fn after_turn(
    outcome: Outcome,
    status: &mut Status,
) -> Result<ControlFlow<()>> {
    *status = outcome.unwrap_or_else(Flow::status);
    match outcome {
        Ok(_) => Ok(ControlFlow::Continue(())),
        Err(Flow::Continue(jump)) => match jump.outer() {
            Some(outer) => Err(Flow::Continue(outer)),
            None => Ok(ControlFlow::Continue(())),
        },
        Err(Flow::Break(jump)) => match jump.outer() {
            Some(outer) => Err(Flow::Break(outer)),
            None => Ok(ControlFlow::Break(())),
        },
        Err(flow) => Err(flow),
    }
}

impl Shell<'_> {
    #[inline]
    pub(super) fn in_loop(
        &mut self,
        run: impl FnOnce(&mut Self) -> Outcome,
    ) -> Outcome {
        self.rt.context.loop_depth += 1;
        let outcome = run(self);
        self.rt.context.loop_depth -= 1;
        outcome
    }

    pub(super) fn run_while(&mut self, command: &Loop) -> Outcome {
        let mut status = 0;
        // Under `set -n` every condition would hold for ever.
        while !self.env.is_on(Opt::Noexec) {
            let turn = match self
                .suppressing_errexit(|shell| shell.run_list(&command.condition))
            {
                Ok(tested) if (tested == 0) == command.is_until => break,
                Ok(_) => self.run_list(&command.body),
                // Its own status may end the loop, like any condition's.
                Err(flow @ (Flow::Break(jump) | Flow::Continue(jump)))
                    if (jump.status() == 0) == command.is_until =>
                {
                    let last = Err(flow.with_jump_status(status));
                    return after_turn(last, &mut status).map(|_| status);
                }
                Err(flow) => Err(flow),
            };
            if after_turn(turn, &mut status)?.is_break() {
                break;
            }
        }
        Ok(status)
    }

    /// The values that a `for` or `select` goes through; `None` if its
    /// variable is no name.
    pub(super) fn loop_values(
        &mut self,
        node: &Node,
        each: &ForEach,
    ) -> Result<Option<Rc<Fields>>> {
        self.env.running.line = node.line;
        if !text::is_name(&each.variable) {
            if matches!(node.kind, CommandKind::Select(_)) {
                self.env.running.line = self.enclosing_line(node);
            }
            self.env
                .report(Message::not_a_name(&each.variable).at(node.span));
            let is_fatal =
                self.env.is_on(Opt::Posix) && !self.env.is_on(Opt::Interactive);
            return if is_fatal {
                Err(Flow::Exit(2))
            } else {
                Ok(None)
            };
        }
        let Some(words) = &each.words else {
            return Ok(Some(self.env.params.arguments.clone()));
        };
        let mut values = self.env.pool.fields();
        self.expander().fields(words, &mut values)?;
        Ok(Some(Rc::new(values)))
    }

    pub(super) fn run_for(&mut self, node: &Node, each: &ForEach) -> Outcome {
        let Some(values) = self.loop_values(node, each)? else {
            return Ok(1);
        };
        let mut status = 0;
        for value in values.iter() {
            self.env.running.line = node.line;
            if self.env.is_on(Opt::Xtrace) {
                let mask = &mut self.env.vars.mask;
                values.iter().for_each(|it| mask.learn(&each.variable, it));
            }
            self.trace_heading(node);
            if !self.begin(node)? {
                continue;
            }
            if !self.set_loop_variable(&each.variable, value)? {
                return Ok(1);
            }
            if after_turn(self.run_list(&each.body), &mut status)?.is_break() {
                break;
            }
        }
        self.env.pool.recycle_shared(values);
        Ok(status)
    }

    /// A nameref is pointed at each value in turn.
    #[inline]
    fn set_loop_variable(&mut self, name: &Name, value: &[u8]) -> Result<bool> {
        let is_set = match self.env.vars.is_nameref(name) {
            true => self.expander().assign_at(
                &name.clone().into(),
                None,
                value.into(),
                Mode::Replace,
            )?,
            false => self.expander().assign_text(name, value)?,
        };
        if !is_set && self.env.is_on(Opt::Posix) {
            return Err(self.env.discard_flow());
        }
        Ok(is_set)
    }

    /// To a DEBUG trap each of the three expressions is a command.
    #[inline]
    fn loop_arithmetic(
        &mut self,
        node: &Node,
        arithmetic: &Arithmetic,
    ) -> Result<Option<i64>> {
        if !self.env.traps.is_armed(DEBUG) {
            return self.arithmetic_command(node, arithmetic);
        }
        let text = vec![
            PartKind::Literal(print::parts(&arithmetic.parts).into())
                .at(node.span),
        ];
        let shown = Command {
            kind: CommandKind::Arithmetic(Box::new(text.into())),
            redirects: Vec::new(),
            counter: Default::default(),
            ..**node
        };
        self.arithmetic_command(&Rc::new(shown), arithmetic)
    }

    pub(super) fn run_arithmetic_for(
        &mut self,
        node: &Node,
        command: &ArithmeticFor,
    ) -> Outcome {
        let mut status = 0;
        let mut advance = &command.start;
        let is_endless = command.test.is_blank();
        while !self.env.is_on(Opt::Noexec) {
            if self.loop_arithmetic(node, advance)?.is_none() {
                return Ok(1);
            }
            match if is_endless {
                Some(1)
            } else {
                self.loop_arithmetic(node, &command.test)?
            } {
                None => return Ok(1),
                Some(0) => break,
                Some(_) => advance = &command.step,
            }
            if after_turn(self.run_list(&command.body), &mut status)?.is_break()
            {
                break;
            }
        }
        Ok(status)
    }
}
