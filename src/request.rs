//! What the command line asks of a language.

use crate::source::Script;

/// What to do with the program.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mode {
    Run,
    /// `-n`
    Check,
    Dump,
    EmitBash,
}

pub struct Request<'a> {
    /// The name that the binary was started by, for messages.
    pub program: &'a [u8],
    pub script: Script<'a>,
    pub mode: Mode,
}
