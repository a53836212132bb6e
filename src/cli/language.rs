//! The four languages, and which of them a file is in.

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
