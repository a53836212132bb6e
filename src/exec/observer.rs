//! The hook through which the profiler, coverage and the debugger watch a
//! script. While nobody watches, each event costs one test of an empty list.

use std::rc::Rc;

use super::Shell;
use crate::env::traps::{DEBUG, RETURN};
use crate::env::{Outcome, Result, Status};
use crate::source::Source;
use crate::syntax::ast::{Function, Node};
use crate::sys::lazy_fork;

/// What an observer wants once it has seen a command begin.
#[derive(Clone, Copy, PartialEq)]
pub enum Then {
    Nothing,
    /// [`Observer::after_command`] is to be called.
    CallAfter,
}

/// Each event is told once, in the process that the step belongs to. A forked
/// subshell starts with a copy of its parent's observers.
pub trait Observer {
    /// The commands of a line of `source` have been read, and are about to run.
    fn parsed(&self, _source: &Rc<Source>, _commands: &[Node]) {}

    /// Precedes every node that runs, also one that only holds others.
    fn before_command(&self, _: &mut Shell, _: &Node) -> Result<Then>;

    /// Follows the node if any observer has asked for that, also in a parent
    /// that is only unwinding from a subshell that has become real.
    fn after_command(
        &self,
        _: &mut Shell,
        _: &Node,
        ended: Outcome,
    ) -> Outcome {
        ended
    }

    /// `if` and `case` number their bodies from 0, and the next number stands
    /// for `else` or no match. The nth `&&` or `||` of a list takes 2n when its
    /// right side runs, and 2n + 1 when not.
    fn branch(&self, _: &Node, _taken: usize) {}

    fn enter_function(&self, _: &Function) {}

    fn leave_function(&self) {}

    /// A process is being started for this program.
    fn program(&self, _path: &[u8]) {}

    /// The process of a `$(…)` has ended, and its output is about to be used.
    fn after_substitution(&self) -> Result<()> {
        Ok(())
    }

    /// `set -e` is about to end the shell; the local variables are still there.
    fn errexit(&self, _: &mut Shell, _: &Node, _: Status) {}

    /// The script has asked to end, by `exit` or `logout`.
    fn exit(&self) {}

    /// Whether the main shell's last program must not take its process over.
    fn needs_to_outlive_programs(&self) -> bool {
        false
    }

    /// The process is about to end, or to `exec`. That may fail, and then more
    /// events follow.
    fn finish(&self, _: &mut Shell) {}
}

pub type Observers = &'static [&'static dyn Observer];

impl Shell<'_> {
    pub fn add_observer<T: Observer>(&mut self, observer: T) -> &'static T {
        let observer: &T = Box::leak(Box::new(observer));
        self.rt.observers = [self.rt.observers, &[observer]].concat().leak();
        observer
    }

    #[inline(always)]
    pub(super) fn is_observed(&self) -> bool {
        !self.rt.observers.is_empty()
    }

    /// Tells of an event, unless a child has taken the subshell over: then the
    /// step is the child's.
    #[inline(always)]
    pub(super) fn observe(&mut self, tell: impl Fn(&dyn Observer, &mut Self)) {
        if self.is_observed() && !lazy_fork::is_unwinding() {
            for &observer in self.rt.observers {
                tell(observer, self);
            }
        }
    }

    #[inline(always)]
    pub(super) fn observe_command(&mut self, node: &Node) -> Result<Then> {
        match self.rt.observers {
            [only] => only.before_command(self, node),
            _ => self.tell_each_of(node),
        }
    }

    #[cold]
    fn tell_each_of(&mut self, node: &Node) -> Result<Then> {
        let mut then = Then::Nothing;
        for observer in self.rt.observers {
            if observer.before_command(self, node)? == Then::CallAfter {
                then = Then::CallAfter;
            }
        }
        Ok(then)
    }

    #[inline(always)]
    pub(super) fn observe_branch(&mut self, node: &Node, taken: usize) {
        self.observe(|observer, _| observer.branch(node, taken));
    }

    pub(super) fn must_outlive_programs(&self) -> bool {
        self.env.running.subshell_depth == 0
            && self
                .rt
                .observers
                .iter()
                .any(|it| it.needs_to_outlive_programs())
    }

    pub(super) fn finish_observing(&mut self) {
        self.observe(|observer, shell| observer.finish(shell));
    }

    /// How many calls, substitutions, `eval`s and traps enclose the command.
    pub fn nesting(&self) -> usize {
        self.env.calls.len() + self.rt.context.trace_depth as usize
    }

    /// Runs an observer's own code between two of the script's steps. It is not
    /// observed, sets off neither errexit nor the ERR, DEBUG and RETURN traps,
    /// and leaves `$?`, `$_` and `PIPESTATUS` as they were.
    pub fn aside<T>(&mut self, run: impl FnOnce(&mut Self) -> T) -> T {
        let observers = std::mem::take(&mut self.rt.observers);
        let context = self.rt.context.clone();
        let (params, running) =
            (self.env.params.clone(), self.env.running.clone());
        self.rt.context.errexit_suppressions += 1;
        self.rt.context.running_traps |= 1 << DEBUG | 1 << RETURN;
        self.env.running.survives_errors = true;
        let result = run(self);
        self.env.params.status = params.status;
        self.env.params.pipe_status = params.pipe_status;
        self.env.params.last_argument = params.last_argument;
        self.env.running = running;
        (self.rt.observers, self.rt.context) = (observers, context);
        result
    }
}
