//! The three other languages. No shell code refers to them.
//!
//! Takes a [`Request`] and gives a status, or shell code to run. Start at [`serve`].

mod basic;
mod common;
mod shell_tree;
mod sushi;
mod urql;

use crate::env::Status;
use crate::source::Script;
use crate::sys::bytes;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Language {
    Shell,
    Sushi,
    Basic,
    Urql,
}

impl Language {
    pub fn of_file(path: &[u8]) -> Self {
        let extension = bytes::find_last(b'.', path)
            .map_or(&[][..], |dot| &path[dot + 1..]);
        match &extension.to_ascii_lowercase()[..] {
            b"sushi" | b"sus" => Self::Sushi,
            b"bas" => Self::Basic,
            b"qst" | b"qsz" | b"qs1" | b"qs2" | b"qs3" => Self::Urql,
            _ => Self::Shell,
        }
    }
}

/// What to do with it.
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

/// How a request ended.
pub enum Reply {
    Finished(Status),
    /// Shell code that is now to be run, with the script's arguments.
    Translated(Vec<u8>),
}

/// Of a shell script, only the tree is printed here.
#[inline(never)]
pub fn serve(language: Language, request: &Request) -> Reply {
    match language {
        Language::Shell => Reply::Finished(shell_tree::dump(request)),
        Language::Sushi => sushi::serve(request),
        Language::Basic => Reply::Finished(basic::serve(request)),
        Language::Urql => Reply::Finished(urql::serve(request)),
    }
}
