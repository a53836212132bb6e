//! The program that the command line names.

use crate::sys::{self, fd, fs};

/// Where the program is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Script<'a> {
    File(&'a [u8]),
    /// The argument of `-c`.
    Text(&'a [u8]),
    Stdin,
}

impl Script<'_> {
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
