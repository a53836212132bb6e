//! The parts of the environment that are plain values, and that a subshell
//! therefore gets a copy of.

use std::rc::Rc;

use smallvec::SmallVec;

use super::random::Random;
use super::{Field, Fields, Status};
use crate::source::Source;
use crate::syntax::ast::Node;
use crate::sys::fd::Fd;
use crate::sys::process::Pid;

/// The positional and the special parameters.
#[derive(Clone)]
pub struct Parameters {
    /// `$0`
    pub script_name: Rc<[u8]>,
    /// The positional parameters, `$1` and up.
    pub arguments: Rc<Fields>,
    /// `set` has replaced them since a call last began or ended.
    pub are_arguments_set: bool,
    /// `$?`
    pub status: Status,
    pub pipe_status: SmallVec<[Status; 4]>,
    /// `$_`
    pub last_argument: Field,
    /// `$!`
    pub last_background: Option<Pid>,
    /// `$$`
    pub pid: Pid,
}

/// The command that is running.
#[derive(Clone)]
pub struct Running {
    /// The text that it is in.
    pub source: Rc<Source>,
    pub command: Option<Node>,
    pub line: u32,
    /// While a trap runs, the command that it interrupted.
    pub trapped_command: Option<Option<Node>>,
    /// `set -e` does not make an expansion's error fatal: within an `eval` or a
    /// `source` whose status is being tested, and in a debugger's own code.
    pub survives_errors: bool,
    /// Within a `${ …; }`, which `return` can leave.
    pub is_in_funsub: bool,
    /// The builtin that is running, which signs its messages; or nothing.
    pub builtin: &'static str,
    /// How many subshells deep this is.
    pub subshell_depth: u32,
    /// How deep values that are expanded again have led.
    pub expansion_depth: u32,
}

impl Running {
    /// The command that is running, unless the shell has moved on to a line where
    /// none has begun yet.
    pub fn current_command(&self) -> Option<&Node> {
        self.command.as_ref().filter(|command| {
            command.line == self.line
                || (command.first_line..=command.last_line).contains(&self.line)
        })
    }
}

#[derive(Clone, Default)]
pub struct Directories {
    /// The working directory by the path it was reached on; empty if unknown.
    pub current: Vec<u8>,
    /// What `pushd` has saved, the latest last.
    pub stack: Vec<Vec<u8>>,
}

/// What the dynamic variables are computed from.
#[derive(Clone, Copy, Default)]
pub struct Dynamic {
    /// What an assignment has added to `$BASH_SUBSHELL`.
    pub(super) subshell_offset: i64,
    pub(super) random: Random,
    /// In seconds since the epoch.
    pub start_time: i64,
    /// The time at which `$SECONDS` was 0.
    pub(super) seconds_origin: i64,
    /// `$HISTCMD`
    pub history_number: usize,
    /// How many commands have been read at the top level.
    pub command_number: usize,
}

/// What follows from assignments to `OPTIND`, `PS1` and their kin. `reactions`
/// sets it.
#[derive(Clone, Copy, Default)]
pub struct Derived {
    /// How far `getopts` has come inside a group of letters; 0 between words.
    pub option_offset: usize,
    /// The history file has yet to be cut to `$HISTFILESIZE`.
    pub is_history_file_size_new: bool,
    /// The descriptor that `$BASH_XTRACEFD` last named while it was open.
    pub trace_fd: Option<Fd>,
    /// What the options that go with POSIX mode were before `POSIXLY_CORRECT=1 cmd`.
    pub(super) options_before_posix: Option<[bool; 5]>,
    /// `$PS1` has been assigned since the prompt last looked.
    pub is_ps1_assigned: bool,
}
