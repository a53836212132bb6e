//! What the languages share. `read_program` takes a request and gives the
//! program's bytes; start there. `Input` and `Output` are a running program's
//! streams, `Json` writes a syntax tree, and `Report` shows an error.

mod input;
mod json;
mod output;
mod report;

pub use input::Input;
pub use json::Json;
pub use output::Output;
pub use report::{LineColumn, Report};

use super::{Request, Script};
use crate::env::Status;
use crate::sys::{Errno, fd};
use crate::text::join;

pub const RUN_ERROR: Status = 1;
pub const LOAD_ERROR: Status = 2;

/// What messages call standard input.
pub const STDIN_NAME: &[u8] = b"<stdin>";

/// A program that is not yet decoded.
pub struct Undecoded<'a> {
    pub name: &'a [u8],
    pub bytes: Vec<u8>,
}

/// Reads the program, or complains as the shell does of a script.
pub fn read_program<'a>(
    request: &Request<'a>,
) -> Result<Undecoded<'a>, Status> {
    let name = match request.script {
        Script::File(path) => path,
        Script::Text(_) => b"-c",
        Script::Stdin => STDIN_NAME,
    };
    match request.script.read() {
        Ok(bytes) => Ok(Undecoded { name, bytes }),
        Err(error) => {
            complain(request.program, name, error);
            Err(if error == Errno::ENOENT { 127 } else { 126 })
        }
    }
}

/// Reports a failed write that no line of the program is to blame for.
pub fn write_failed(program: &[u8], error: Errno) -> Status {
    complain(program, b"write error", error);
    RUN_ERROR
}

fn complain(program: &[u8], subject: &[u8], error: Errno) {
    let message = join!(program, ": ", subject, ": ", error, "\n");
    let _ = fd::write_all(fd::STDERR, &message);
}
