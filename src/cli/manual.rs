//! `--manual`: the manual page, from the same definition as `--help`.

use super::long_options;
use crate::diagnostic;
use crate::env::Status;
use crate::sys::fd;
use crate::text::join;

#[cold]
#[inline(never)]
pub fn print(program: &[u8]) -> Status {
    // `--help` has no room for the empty line that makes a paragraph here.
    let examples = long_options::EXAMPLES.replace("\nExamples", "\n\nExamples");
    let command = long_options::command()
        .long_about(include_str!("manual.txt"))
        .after_help(examples);
    let mut page = Vec::new();
    // Writing to memory cannot fail.
    let _ = clap_mangen::Man::new(command).render(&mut page);
    let Err(error) = fd::write_all(fd::STDOUT, &page) else {
        return 0;
    };
    diagnostic::write(&join!(program, ": write error: ", error, "\n"));
    1
}
