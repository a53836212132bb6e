//! Command lookup: whether a name is a function, a builtin or a program.

use super::Shell;

use crate::env::{Field, Flow, Opt, Outcome, Status};
use crate::expand::ArrayItems;
use crate::syntax::Name;
use crate::syntax::ast::SimpleCommand;
use crate::sys::lazy_fork;

/// A builtin's code. It gets the arguments after the name.
#[derive(Clone, Copy)]
pub enum Entry {
    Plain(fn(&mut Shell, &[Field]) -> Outcome),
    /// A declaration command, whose last argument may have a `(…)` value.
    Declaration(fn(&mut Shell, &[Field], Option<ArrayItems>) -> Outcome),
    /// It can take a heredoc as text, in place of a descriptor.
    Reader(fn(&mut Shell, &[Field], Option<Vec<u8>>) -> Outcome),
}

/// What a builtin is given that no field can hold.
pub enum Operand {
    None,
    Array(ArrayItems),
    Heredoc(Vec<u8>),
}

pub struct Builtin {
    pub name: &'static str,
    pub entry: Entry,
    /// What follows the name in a usage message.
    pub usage: &'static str,
    /// False only if all that it changes is undone after a subshell, or goes
    /// through `sys`, which makes a subshell real when it must.
    pub needs_process: bool,
}

impl Builtin {
    /// In POSIX mode such a builtin comes before a function, keeps the
    /// assignments before it, and ends a script that misuses it.
    pub fn is_special(&self) -> bool {
        matches!(
            self.name,
            "." | ":"
                | "break"
                | "continue"
                | "eval"
                | "exec"
                | "exit"
                | "export"
                | "readonly"
                | "return"
                | "set"
                | "shift"
                | "source"
                | "times"
                | "trap"
                | "unset"
        )
    }
}

#[derive(Default)]
pub struct Builtins {
    /// Sorted by name.
    table: &'static [Builtin],
    /// A bit for each that `enable -n` has turned off.
    disabled: u128,
}

impl Builtins {
    pub fn new(table: &'static [Builtin]) -> Self {
        Self { table, disabled: 0 }
    }

    /// Each builtin, and whether it is enabled.
    pub fn all(&self) -> impl Iterator<Item = (&'static Builtin, bool)> {
        self.table
            .iter()
            .enumerate()
            .map(|(index, builtin)| (builtin, self.disabled & 1 << index == 0))
    }

    fn index_of(&self, name: &[u8]) -> Option<usize> {
        self.table
            .binary_search_by(|builtin| builtin.name.as_bytes().cmp(name))
            .ok()
    }

    fn enabled_index(&self, name: &[u8]) -> Option<usize> {
        self.index_of(name)
            .filter(|index| self.disabled & 1 << index == 0)
    }

    pub fn find(&self, name: &[u8]) -> Option<&'static Builtin> {
        self.enabled_index(name).map(|index| &self.table[index])
    }

    /// Says whether there is such a builtin. The caller follows up with
    /// `Functions::note_change`.
    pub fn set_enabled(&mut self, name: &[u8], is_enabled: bool) -> bool {
        let Some(index) = self.index_of(name) else {
            return false;
        };
        self.disabled =
            self.disabled & !(1 << index) | u128::from(!is_enabled) << index;
        true
    }
}

#[derive(Clone, Copy)]
pub enum CommandType {
    Function,
    Builtin(&'static Builtin),
    Program,
}

// In a memo, the numbers below these are indexes of builtins.
const FUNCTION: u8 = u8::MAX;
const PROGRAM: u8 = u8::MAX - 1;

impl Shell<'_> {
    fn lookup_code(&self, name: &[u8]) -> u8 {
        let builtin = self.rt.builtins.enabled_index(name);
        let comes_first = |index: usize| {
            self.env.is_on(Opt::Posix)
                && self.rt.builtins.table[index].is_special()
        };
        if self.env.functions.find(name).is_some()
            && !builtin.is_some_and(comes_first)
        {
            return FUNCTION;
        }
        builtin.map_or(PROGRAM, |index| index as u8)
    }

    #[inline]
    fn type_of_code(&self, code: u8) -> CommandType {
        match self.rt.builtins.table.get(usize::from(code)) {
            Some(builtin) => CommandType::Builtin(builtin),
            None if code == FUNCTION => CommandType::Function,
            None => CommandType::Program,
        }
    }

    pub fn look_up_command(&self, name: &[u8]) -> CommandType {
        self.type_of_code(self.lookup_code(name))
    }

    /// Command lookup for a literal name, whose answer is kept in the tree.
    #[inline]
    pub(super) fn look_up_literal(
        &self,
        command: &SimpleCommand,
        name: &Name,
    ) -> CommandType {
        let generation = self.env.functions.generation();
        if command.command_type.get().0 != generation {
            command
                .command_type
                .set((generation, self.lookup_code(name)));
        }
        self.type_of_code(command.command_type.get().1)
    }

    /// `is_direct` is false for a call through `command` or `builtin`.
    #[inline]
    pub fn call_builtin(
        &mut self,
        builtin: &Builtin,
        arguments: &[Field],
        is_direct: bool,
    ) -> Outcome {
        self.call_builtin_with(builtin, arguments, is_direct, Operand::None)
    }

    #[inline]
    pub(super) fn call_builtin_with(
        &mut self,
        builtin: &Builtin,
        arguments: &[Field],
        is_direct: bool,
        operand: Operand,
    ) -> Outcome {
        if builtin.needs_process || lazy_fork::is_unwinding() {
            self.become_real()?;
        }
        let is_special =
            is_direct && self.env.is_on(Opt::Posix) && builtin.is_special();
        let was_special =
            std::mem::replace(&mut self.rt.context.is_special_call, is_special);
        let outer =
            std::mem::replace(&mut self.env.running.builtin, builtin.name);
        let outcome = match (builtin.entry, operand) {
            (Entry::Plain(run), _) => run(self, arguments),
            (Entry::Declaration(run), Operand::Array(items)) => {
                run(self, arguments, Some(items))
            }
            (Entry::Declaration(run), _) => run(self, arguments, None),
            (Entry::Reader(run), Operand::Heredoc(text)) => {
                run(self, arguments, Some(text))
            }
            (Entry::Reader(run), _) => run(self, arguments, None),
        };
        self.env.running.builtin = outer;
        self.rt.context.is_special_call = was_special;
        match outcome {
            Err(Flow::BuiltinFailed(status)) => Ok(status),
            outcome => outcome,
        }
    }

    /// Whether an error in the running builtin ends the script, by POSIX.
    pub fn errors_are_fatal(&self) -> bool {
        self.rt.context.is_special_call && !self.env.is_on(Opt::Interactive)
    }

    /// What ends a builtin after an error that is fatal in a special one.
    pub fn builtin_error(&self, status: Status) -> Flow {
        // A script that tests the status survives a misuse, which is status 2.
        let is_tested = self.rt.context.errexit_suppressions > 0
            || self
                .env
                .running
                .command
                .as_ref()
                .is_some_and(|node| self.is_negated(node));
        if self.errors_are_fatal() && !(status == 2 && is_tested) {
            Flow::Exit(status)
        } else {
            Flow::BuiltinFailed(status)
        }
    }
}
