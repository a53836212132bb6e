//! Sushiscript: a typed language that is checked, then translated to bash.
//!
//! `lexer` and `parser` build the `ast`; `scope` binds its names; `check` turns
//! it into a `typed` program; `emit` writes that as bash.

mod ast;
mod check;
mod dump;
mod emit;
mod error;
mod lexer;
mod parser;
mod scope;
mod span;
mod typed;
mod types;

use super::{Mode, Reply, Request, Script};
use crate::source::decode;
use crate::sys::{Errno, fd};
use crate::text::join;

pub fn serve(request: &Request) -> Reply {
    let file = match request.script {
        Script::File(path) => path,
        Script::Text(_) => b"-c",
        Script::Stdin => b"stdin",
    };
    let complain = |subject: &[u8], problem: Errno, status| {
        let message =
            join!(request.program, ": ", subject, ": ", problem, "\n");
        let _ = fd::write_all(fd::STDERR, &message);
        Reply::Finished(status)
    };
    let bytes = match request.script.read() {
        Ok(bytes) => lexer::without_cr_before_lf(&decode::without_mark(&bytes)),
        Err(problem @ Errno::ENOENT) => return complain(file, problem, 127),
        Err(problem) => return complain(file, problem, 126),
    };
    match process(&bytes, file, request.mode) {
        Ok(code) if request.mode == Mode::Run => Reply::Translated(code),
        Ok(output) => match fd::write_all(fd::STDOUT, &output) {
            Ok(()) => Reply::Finished(0),
            Err(problem) => complain(b"write error", problem, 1),
        },
        Err(error) => {
            error.report(file, &bytes);
            Reply::Finished(2)
        }
    }
}

/// Runs as many stages as `mode` needs, and gives the last one's output.
fn process(bytes: &[u8], file: &[u8], mode: Mode) -> error::Result<Vec<u8>> {
    let text = lexer::as_text(bytes)?;
    let script = parser::parse(text)?;
    if mode == Mode::Dump {
        return Ok(dump::to_json(&script));
    }
    let definitions = scope::resolve(&script.body)?;
    let program = check::check(script, definitions)?;
    if mode == Mode::Check {
        return Ok(Vec::new());
    }
    Ok(emit::to_bash(&program, file, text).into_bytes())
}
