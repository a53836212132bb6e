//! Running a syntax tree: commands, redirections, subshells, jobs and traps.
//!
//! Takes lines of a script and gives a status. Start at `script`, which reads
//! and runs; then `commands`, and `commands/simple` for the common case.

mod command_lookup;
mod commands;
mod function;
mod funsub;
pub mod jobs;
mod leave;
mod limits;
mod not_found;
mod observer;
mod output;
mod predicates;
mod program;
mod question;
mod redirect;
mod script;
mod source_file;
mod subshells;
mod trace;
mod traps;
mod utility;

use crate::env::{Env, Options, Status};
use crate::expand::Expander;
use crate::history::History;
use crate::keymap::EditorMemory;
use crate::keymap::compspec::Completions;
use crate::pattern::regex::RegexCache;
use crate::syntax::ast::Node;
use crate::sys::fd::Fd;
pub use command_lookup::{Builtin, Builtins, CommandType, Entry, Operand};
use jobs::Jobs;
pub use observer::{Observer, Then};
pub use predicates::compare_files;
pub use program::{Environment, Replacement};
pub use question::{Answer, Question};
pub use script::Reading;

/// How deep function calls, `eval`, `source` and traps may nest.
const DEEPEST_CALLS: u32 = 10_000;

/// The executor's own state, which no script reads directly.
#[derive(Default)]
pub struct Runtime {
    pub builtins: Builtins,
    pub jobs: Jobs,
    pub history: History,
    pub completions: Completions,
    /// Absent until the editor or `bind` needs them.
    pub keys: Option<std::rc::Rc<crate::keymap::Keys>>,
    pub editor_memory: EditorMemory,
    /// The line editor, for `read -e`.
    pub asker: Option<question::Asker>,
    /// Every subshell gets a process, even where none is needed.
    pub always_forks: bool,
    pub context: Context,
    observers: observer::Observers,
    undo_log: Vec<redirect::Undo>,
    /// Our ends of `<(…)`, closed when the command that has them ends.
    substituted: Vec<Fd>,
    regexes: RegexCache,
    utilities: crate::utilities::Cache,
    pub limits: limits::Limits,
    pub login: LoginFiles,
}

/// What a login shell keeps of its start-up files.
#[derive(Default)]
pub struct LoginFiles {
    /// The file in the home directory that `exit` runs.
    pub logout: Option<&'static str>,
    /// While the login files run, every file that has been sourced.
    pub sourced: Option<Vec<crate::sys::fs::Status>>,
}

/// Where the running command stands. A subshell gets a copy, and all else that
/// it could change in [`Runtime`] needs a process.
#[derive(Clone, Default)]
pub struct Context {
    /// How many loops `break` can leave.
    pub loop_depth: u32,
    /// What `local -` has saved, with the scope that it was run in.
    pub saved_options: Vec<(u32, Options)>,
    /// While a trap runs, the `$?` from before it, and the depth of calls.
    pub before_trap: Option<(Status, usize)>,
    /// The running builtin is special, and not called through `command`.
    is_special_call: bool,
    /// How many of the enclosing commands test a status, as `if` does, so that
    /// errexit and the ERR trap do not apply.
    errexit_suppressions: u32,
    /// The running command that stands after a `!`.
    negated: Option<Node>,
    call_depth: u32,
    /// The `$LINENO` of the innermost `( )`, and the depth of calls at which it runs.
    subshell_line: Option<(u32, u32)>,
    /// How many `+` start a line of `set -x`, less one.
    trace_depth: u32,
    /// The status of the last `$(…)` in the running command.
    substitution_status: Option<Status>,
    /// The traps that are running, a bit for each.
    running_traps: u128,
    /// This subshell, or one around it, is a stage of a pipeline.
    is_pipeline_stage: bool,
    /// A command around this subshell has redirected standard input.
    is_input_redirected: bool,
    /// `jobs` lists none of the jobs of the shells around this one.
    hides_parent_jobs: bool,
}

/// The two halves of the state. They are apart so that the expander can hold
/// the one and call back into the other.
pub struct Shell<'a> {
    pub env: &'a mut Env,
    pub rt: &'a mut Runtime,
}

impl Shell<'_> {
    #[inline]
    pub fn expander(&mut self) -> Expander<'_> {
        Expander::new(self.env, self.rt)
    }
}

/// Whether a command is the last thing that its shell or subshell has to do.
#[derive(Clone, Copy, PartialEq)]
enum Tail {
    No,
    /// A program may take the process over, without a fork of its own.
    LastCommand,
    /// The subshell's only command: none of its redirections is ever undone.
    OnlyCommand,
}

impl Tail {
    #[inline]
    fn only_if(self, is_last: bool) -> Self {
        if is_last { self } else { Self::No }
    }

    #[inline]
    fn for_last_part(self) -> Self {
        Self::LastCommand.only_if(self != Self::No)
    }
}
