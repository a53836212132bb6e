//! Entering a subshell, and coming back from one that did not fork.

use std::rc::Rc;

use super::random::Random;
use super::vars::{Checkpoint, Watch};
use super::{Env, Field, Fields, Functions, Ifs, Options, PathCache, Status};
use crate::syntax::Aliases;
use crate::syntax::ast::Node;
use crate::sys::process::Pid;

/// All that the commands allowed in such a subshell can change.
pub struct Snapshot {
    variables: Checkpoint,
    functions: Functions,
    options: Options,
    aliases: Rc<Aliases>,
    paths: PathCache,
    ifs: Rc<Ifs>,
    script_name: Rc<[u8]>,
    arguments: Rc<Fields>,
    times_arguments_set: u64,
    status: Status,
    pipe_status: smallvec::SmallVec<[Status; 4]>,
    last_argument: Field,
    subshell_offset: i64,
    borrowed_pid: Option<Option<Pid>>,
    random: Random,
    seconds_origin: i64,
    option_offset: usize,
    directory_stack: Vec<Vec<u8>>,
    command: Option<Node>,
    line: u32,
    builtin: &'static str,
}

impl Env {
    /// Called in a child that has just been forked.
    pub fn enter_forked_subshell(&mut self) {
        self.subshell_depth += 1;
        self.borrowed_pid = None;
        self.random = Random::default();
        self.builtin = "";
        self.vars.close_journal();
    }

    /// bash does not count the process of a simple stage in `$BASH_SUBSHELL`.
    pub fn hide_subshell_level(&mut self) {
        self.subshell_offset = self.subshell_offset.wrapping_sub(1);
    }

    /// Marks a state of the variables to come back to.
    pub fn checkpoint(&mut self) -> Checkpoint {
        self.vars.checkpoint()
    }

    pub fn roll_back(&mut self, checkpoint: &Checkpoint) {
        self.vars.roll_back(checkpoint);
        self.react();
    }

    pub fn is_in_unforked_subshell(&self) -> bool {
        self.borrowed_pid.is_some()
    }

    pub fn enter_unforked_subshell(&mut self) -> Snapshot {
        self.subshell_depth += 1;
        Snapshot {
            variables: self.vars.checkpoint(),
            functions: self.functions.clone(),
            options: self.options,
            aliases: self.aliases.clone(),
            paths: self.paths.clone(),
            ifs: self.ifs.clone(),
            script_name: self.script_name.clone(),
            arguments: self.arguments.clone(),
            times_arguments_set: self.times_arguments_set,
            status: self.status,
            pipe_status: self.pipe_status.clone(),
            last_argument: self.last_argument.clone(),
            subshell_offset: self.subshell_offset,
            borrowed_pid: self.borrowed_pid.replace(None),
            random: std::mem::take(&mut self.random),
            seconds_origin: self.seconds_origin,
            option_offset: self.option_offset,
            directory_stack: self.directory_stack.clone(),
            command: self.command.clone(),
            line: self.line,
            builtin: std::mem::take(&mut self.builtin),
        }
    }

    pub fn leave_unforked_subshell(&mut self, snapshot: Snapshot) {
        self.vars.roll_back(&snapshot.variables);
        // The locale is the one effect of a variable that is not saved above.
        if self.vars.take_changes().contains(Watch::LOCALE) {
            self.react_to(Watch::LOCALE);
        }
        self.subshell_depth -= 1;
        self.functions.restore(&snapshot.functions);
        Snapshot {
            variables: _,
            functions: _,
            options: self.options,
            aliases: self.aliases,
            paths: self.paths,
            ifs: self.ifs,
            script_name: self.script_name,
            arguments: self.arguments,
            times_arguments_set: self.times_arguments_set,
            status: self.status,
            pipe_status: self.pipe_status,
            last_argument: self.last_argument,
            subshell_offset: self.subshell_offset,
            borrowed_pid: self.borrowed_pid,
            random: self.random,
            seconds_origin: self.seconds_origin,
            option_offset: self.option_offset,
            directory_stack: self.directory_stack,
            command: self.command,
            line: self.line,
            builtin: self.builtin,
        } = snapshot;
    }
}
