//! Builtins that read and write.
//!
//! Each takes arguments and a descriptor, and gives a status. Start at `echo`,
//! the simplest.

mod echo;
mod mapfile;
mod printf;
mod read;

pub use echo::echo;
pub use mapfile::mapfile;
pub use printf::printf;
pub use read::{indexed_array, read};

use super::errors::{bad_operand, fail};
use super::options::Options;
use crate::env::Result;
use crate::exec::Shell;
use crate::sys::fd::{self, Fd};
use crate::sys::{Errno, private_fd};
use crate::text::{join, number};

/// The descriptor that `-u` names, or standard input.
#[inline]
fn input_of(shell: &Shell, options: &Options) -> Result<Fd> {
    let Some(text) = options.value(b'u') else {
        return Ok(fd::STDIN);
    };
    match number::parse(text).and_then(|number| Fd::try_from(number).ok()) {
        Some(input @ 0..)
            if fd::is_open(input) && !private_fd::is_private(input) =>
        {
            Ok(input)
        }
        Some(input @ 0..) => Err(fail(
            shell,
            &join!(input, ": invalid file descriptor: ", Errno::EBADF),
        )),
        _ => Err(bad_operand(
            shell,
            text,
            "invalid file descriptor specification",
        )),
    }
}

/// The byte that `-d` names, or a newline.
#[inline]
fn delimiter_of(options: &Options) -> u8 {
    options
        .value(b'd')
        .map_or(b'\n', |text| text.first().copied().unwrap_or(0))
}

/// The value of an option that counts something; `problem` is for a bad one.
#[inline]
fn count_of(
    shell: &Shell,
    options: &Options,
    letter: u8,
    problem: &str,
) -> Result<Option<usize>> {
    let parse = |text| {
        let count =
            number::parse(text).and_then(|count| u32::try_from(count).ok());
        count
            .map(|count| count as usize)
            .ok_or_else(|| fail(shell, &join!(text, ": ", problem)))
    };
    options.value(letter).map(parse).transpose()
}
