//! What the languages share. `read_program` takes a request and gives the
//! program's bytes: start at that. `Input` and `Output` are a running program's
//! streams.

mod input;

mod output;

pub use input::Input;

pub use output::Output;

use crate::diagnostic;
use crate::env::Status;
use crate::request::Request;
use crate::syntax::dump::Json;
use crate::sys::{Errno, fd};
use crate::text::join;

pub const RUN_ERROR: Status = 1;
pub const LOAD_ERROR: Status = 2;

/// A program that is not yet decoded.
pub struct Undecoded<'a> {
    pub name: &'a [u8],
    pub bytes: Vec<u8>,
}

/// Reads the program, or complains as the shell does of a script.
pub fn read_program<'a>(
    request: &Request<'a>,
) -> Result<Undecoded<'a>, Status> {
    let name = request.script.name();
    match request.script.read() {
        Ok(bytes) => Ok(Undecoded { name, bytes }),
        Err(error) => {
            complain(request.program, name, error);
            Err(if error == Errno::ENOENT { 127 } else { 126 })
        }
    }
}

pub fn print_json(json: &Json, program: &[u8]) -> Status {
    fd::write_all(fd::STDOUT, json.text())
        .map_or_else(|error| write_failed(program, error), |()| 0)
}

/// Reports a failed write that no line of the program is to blame for.
pub fn write_failed(program: &[u8], error: Errno) -> Status {
    complain(program, b"write error", error);
    RUN_ERROR
}

fn complain(program: &[u8], subject: &[u8], error: Errno) {
    let message = join!(program, ": ", subject, ": ", error, "\n");
    diagnostic::write(&message);
}
