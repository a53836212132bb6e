//! Asking a person for a line. The editor is built on the builtins, so `read`
//! reaches it through a function that the shell is handed.

use std::time::Instant;

use super::Shell;
use crate::env::Result;
use crate::sys::fd::Fd;

pub struct Question<'a> {
    pub input: Fd,
    /// The bytes 1 and 2 stand around what takes no room.
    pub prompt: &'a [u8],
    /// The text that the line starts out with.
    pub initial: &'a [u8],
    pub deadline: Option<Instant>,
    /// The line is shell, and is coloured and completed as such.
    pub is_command: bool,
    /// Tab completes commands too, and not only files.
    pub completes_commands: bool,
    /// A key that ends the line besides Enter, and a length that does.
    pub delimiter: Option<u8>,
    pub limit: Option<usize>,
}

pub enum Answer {
    /// Without its final newline. A paste may put several lines into one.
    Line(Vec<u8>),
    End,
    TimedOut,
}

pub type Asker = fn(&mut Shell, &Question) -> Result<Answer>;
