//! Defining and calling functions.

use std::rc::Rc;

use super::{Builtin, DEEPEST_CALLS, Shell, Tail};
use crate::diagnostic::Message;
use crate::env::traps::{DEBUG, ERR, Event, RETURN};
use crate::env::vars::{Attributes, ScopeKind};
use crate::env::{Fields, Flow, FrameKind, Opt, Outcome, Result, SET_OPTIONS};
use crate::syntax::Name;
use crate::syntax::ast::{Function, Node};
use crate::sys::lazy_fork;
use crate::text::join;

/// Traps that are out of force during a call.
pub(super) type SetAside = Vec<(Event, Rc<[u8]>)>;

fn too_deep(name: &[u8], kind: &str, limit: i64) -> Vec<u8> {
    join!(
        name,
        ": maximum ",
        kind,
        " nesting level exceeded (",
        limit,
        ")"
    )
}

impl Shell<'_> {
    pub(super) fn define_function(
        &mut self,
        node: &Node,
        function: &Rc<Function>,
    ) -> Outcome {
        let (name, is_posix) = (&function.name, self.env.is_on(Opt::Posix));
        let is_readonly =
            self.env.functions.get(name).is_some_and(|old| {
                old.attributes.contains(Attributes::READONLY)
            });
        self.env.running.line = node.line;
        let problem = if !function.has_plain_name {
            Message::not_a_name(name).text
        } else if is_posix
            && self.rt.builtins.find(name).is_some_and(Builtin::is_special)
        {
            join!("`", name, "': is a special builtin")
        } else if is_readonly {
            join!(name, ": readonly function")
        } else {
            self.env.functions.define(function.clone());
            if self.env.is_on(Opt::Allexport) {
                self.env.functions.change_attributes(
                    name,
                    Attributes::EXPORT,
                    Attributes::empty(),
                );
            }
            return Ok(0);
        };
        self.env.running.line = self.enclosing_line(node);
        self.env.report(Message::from(&problem).at(node.span));
        if is_posix && !is_readonly && !self.env.is_on(Opt::Interactive) {
            Err(Flow::Exit(2))
        } else {
            Ok(1)
        }
    }

    /// Counts a level of calls; the caller takes it off again.
    #[inline]
    pub(super) fn enter_call(&mut self, name: &[u8], kind: &str) -> Result<()> {
        if self.rt.context.call_depth >= DEEPEST_CALLS {
            return Err(self.stop_runaway(name, kind));
        }
        self.rt.context.call_depth += 1;
        Ok(())
    }

    /// The message waits until the virtual subshells around the call are given up.
    #[cold]
    fn stop_runaway(&mut self, name: &[u8], kind: &str) -> Flow {
        let message = too_deep(name, kind, DEEPEST_CALLS.into());
        if !lazy_fork::is_active() {
            self.env.report(&message);
            return Flow::DiscardToTopLevel(1);
        }
        lazy_fork::cancel(message);
        Flow::Forked
    }

    #[cold]
    fn check_funcnest(&self, name: &[u8]) -> Result<()> {
        let depth = self
            .env
            .calls
            .iter()
            .filter(|frame| matches!(frame.kind, FrameKind::Function(_)))
            .count();
        match self.env.number_of("FUNCNEST") {
            Some(limit @ 1..) if depth as i64 >= limit => {
                self.env.report(&too_deep(name, "function", limit));
                Err(Flow::DiscardToTopLevel(1))
            }
            _ => Ok(()),
        }
    }

    /// `words` are the name and the arguments.
    pub fn call_function(&mut self, name: &Name, mut words: Fields) -> Outcome {
        let Some(definition) = self.env.functions.get(name) else {
            return self.run_program(&words, None);
        };
        let (function, is_traced) = (
            definition.function.clone(),
            definition.attributes.contains(Attributes::TRACE),
        );
        if self.env.vars.get(&self.env.names.funcnest).is_some() {
            self.check_funcnest(name)?;
        }
        self.enter_call(name, "function")?;
        words.shift(1);
        let arguments = Rc::new(words);
        let listed = self.env.is_on(Opt::Extdebug).then(|| arguments.clone());
        let outer_arguments =
            std::mem::replace(&mut self.env.params.arguments, arguments);
        let outer_loops = std::mem::take(&mut self.rt.context.loop_depth);
        let option_offset = self.env.derived.option_offset;
        self.env.push_frame(
            FrameKind::Function(function.clone()),
            function.source.clone(),
            listed,
        );
        self.env.vars.push_scope(ScopeKind::Function);
        if self.env.options.is_compatible_with(Opt::Compat43) {
            self.rt.context.loop_depth = outer_loops;
        }

        let outcome = match self.env.traps.any_armed() {
            _ if self.is_observed() => {
                self.run_observed_body(&function, is_traced)
            }
            true => self.run_trapped_body(&function, is_traced),
            false => self.run_body(&function),
        };

        let outcome = outcome.map_err(|flow| self.before_leaving_call(flow));
        self.env.params.are_arguments_set = false;
        if !self.rt.context.saved_options.is_empty() {
            self.restore_options();
        }
        // Once a local OPTIND has gone, the caller's `getopts` goes on where it was.
        let resumes_group = option_offset != 0 && self.has_local("OPTIND");
        self.env.vars.pop_scope();
        self.env.react();
        if resumes_group {
            self.env.derived.option_offset = option_offset;
        }
        self.env.pop_frame();
        self.rt.context.loop_depth = outer_loops;
        self.rt.context.call_depth -= 1;
        let arguments =
            std::mem::replace(&mut self.env.params.arguments, outer_arguments);
        self.env.pool.recycle_shared(arguments);
        outcome
    }

    #[cold]
    fn has_local(&self, name: &str) -> bool {
        let vars = &self.env.vars;
        vars.get(&Name::new(name))
            .is_some_and(|variable| variable.scope() == vars.depth())
    }

    #[inline]
    fn run_body(&mut self, function: &Function) -> Outcome {
        let outcome = self.run(&function.body, Tail::No);
        if outcome.is_ok() && self.env.traps.is_armed(RETURN) {
            self.env.running.line = function.body.line;
        }
        self.finish_call(outcome)
    }

    /// Ends a function or a sourced file.
    #[inline]
    pub(super) fn finish_call(&mut self, outcome: Outcome) -> Outcome {
        let (Ok(status) | Err(Flow::Return(status))) = outcome else {
            return outcome;
        };
        if !self.env.traps.is_armed(RETURN) {
            return Ok(status);
        }
        match self.run_trap(RETURN) {
            Ok(_) => Ok(status),
            Err(Flow::Return(status)) => Ok(status),
            Err(flow) => Err(flow),
        }
    }

    #[inline(never)]
    fn run_observed_body(
        &mut self,
        function: &Function,
        is_traced: bool,
    ) -> Outcome {
        let observers = self.rt.observers;
        observers.iter().for_each(|it| it.enter_function(function));
        let outcome = match self.env.traps.any_armed() {
            true => self.run_trapped_body(function, is_traced),
            false => self.run_body(function),
        };
        observers.iter().for_each(|it| it.leave_function());
        outcome
    }

    #[cold]
    fn run_trapped_body(
        &mut self,
        function: &Function,
        is_traced: bool,
    ) -> Outcome {
        let is_traced = is_traced || self.env.is_on(Opt::Functrace);
        let inherits = [
            (DEBUG, is_traced),
            (RETURN, is_traced && !self.is_in_trap(DEBUG)),
            (ERR, self.env.is_on(Opt::Errtrace)),
        ];
        let set_aside = self.set_traps_aside(
            inherits
                .into_iter()
                .filter(|trap| !trap.1)
                .map(|trap| trap.0),
        );
        self.env.running.line = function.body.line;
        let outcome = match self.run_debug_trap() {
            Ok(true) => self.run_body(function),
            Ok(false) => Ok(0),
            Err(flow) => self.finish_call(Err(flow)),
        };
        self.restore_traps(set_aside);
        outcome
    }

    pub(super) fn set_traps_aside(
        &mut self,
        events: impl IntoIterator<Item = Event>,
    ) -> SetAside {
        let traps = &mut self.env.traps;
        events
            .into_iter()
            .filter_map(|event| {
                Some((
                    event,
                    traps.is_armed(event).then(|| traps.take(event))??,
                ))
            })
            .collect()
    }

    /// A trap that was set in the meantime stays.
    pub(super) fn restore_traps(&mut self, set_aside: SetAside) {
        for (event, action) in set_aside {
            if self.env.traps.listed(event).is_none() {
                self.env.traps.set(event, Some(action));
            }
        }
    }

    /// Undoes what `set` did after `local -`.
    #[cold]
    pub(super) fn restore_options(&mut self) {
        let scope = self.env.vars.depth();
        while let Some((_, saved)) = self
            .rt
            .context
            .saved_options
            .pop_if(|saved| saved.0 >= scope)
        {
            for info in SET_OPTIONS {
                if self.env.is_on(info.option) != saved.is_on(info.option) {
                    self.env.set_option(info.option, saved.is_on(info.option));
                }
            }
        }
    }
}
