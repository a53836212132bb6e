//! The program that the command line names.

use crate::sys::{self, fd, fs};

/// What messages call standard input.
pub const STDIN_NAME: &[u8] = b"<stdin>";

/// Where the program is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Script<'a> {
    File(&'a [u8]),
    /// The argument of `-c`.
    Text(&'a [u8]),
    Stdin,
}

impl<'a> Script<'a> {
    /// What messages call it.
    pub fn name(self) -> &'a [u8] {
        match self {
            Self::File(path) => path,
            Self::Text(_) => b"-c",
            Self::Stdin => STDIN_NAME,
        }
    }

    /// The whole program, not yet decoded.
    pub fn read(self) -> sys::Result<Vec<u8>> {
        match self {
            Self::File(path) => fs::read_file(path),
            Self::Text(text) => Ok(text.to_vec()),
            Self::Stdin => {
                let mut text = Vec::new();
                fd::read_to_end(fd::STDIN, &mut text).map(|()| text)
            }
        }
    }
}
