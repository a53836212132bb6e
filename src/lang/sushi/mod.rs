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

use super::common::{self, LOAD_ERROR};
use super::{Mode, Reply, Request};
use crate::source::decode;
use crate::sys::fd;
use emit::Layout;

pub fn serve(request: &Request) -> Reply {
    let file = match common::read_program(request) {
        Ok(file) => file,
        Err(status) => return Reply::Finished(status),
    };
    let bytes = lexer::without_cr_before_lf(&decode::without_mark(&file.bytes));
    process(request, file.name, &bytes).unwrap_or_else(|error| {
        error.report(file.name, &bytes);
        Reply::Finished(LOAD_ERROR)
    })
}

/// Runs as many stages as the request needs.
fn process(
    request: &Request,
    file: &[u8],
    bytes: &[u8],
) -> error::Result<Reply> {
    let text = lexer::as_text(bytes)?;
    let script = parser::parse(text)?;
    if request.mode == Mode::Dump {
        return Ok(Reply::Finished(dump::json(&script).print(request.program)));
    }
    let definitions = scope::resolve(&script.body)?;
    let program = check::check(script, definitions)?;
    if request.mode == Mode::Check {
        return Ok(Reply::Finished(0));
    }
    let translate =
        |layout| emit::to_bash(&program, file, text, layout).into_bytes();
    if request.mode == Mode::Run {
        return Ok(Reply::Translated(translate(Layout::Aligned)));
    }
    let code = translate(Layout::Readable);
    Ok(Reply::Finished(match fd::write_all(fd::STDOUT, &code) {
        Ok(()) => 0,
        Err(error) => common::write_failed(request.program, error),
    }))
}
