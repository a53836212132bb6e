//! `--stdin`, `--stdout` and `--stderr`.

use nix::fcntl::OFlag;

use super::long_options::LongOptions;
use crate::sys::fd::{self, STDERR, STDIN, STDOUT};
use crate::sys::fs;
use crate::text::join;

/// Replaces the streams that the options name, or says what went wrong.
pub fn replace(options: &LongOptions) -> Result<(), Vec<u8>> {
    let writing = OFlag::O_WRONLY | OFlag::O_CREAT | OFlag::O_TRUNC;
    let (input, output) = (options.file("stdin"), options.file("stdout"));
    let streams = [
        (input, STDIN, OFlag::O_RDONLY),
        (output, STDOUT, writing),
        (options.file("stderr"), STDERR, writing),
    ];
    for (path, stream, flags) in streams {
        let Some(path) = path else { continue };
        let is_named_by = |other: Option<&[u8]>| {
            other.is_some_and(|other| fs::is_same_file(path, other))
        };
        if stream != STDIN
            && is_named_by(input)
            && fs::status(path).is_ok_and(|status| status.is_regular())
        {
            return Err(join!(path, ": input file is output file"));
        }
        // Two offsets in one file would overwrite each other's text.
        let replaced = if stream == STDERR && is_named_by(output) {
            fd::duplicate_onto(STDOUT, STDERR)
        } else {
            fd::open(path, flags).and_then(|file| fd::move_onto(file, stream))
        };
        replaced.map_err(|error| join!(path, ": ", error))?;
    }
    Ok(())
}
