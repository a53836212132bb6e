//! Sushiscript: a typed language that is checked, then translated to bash.
//!
//! It takes a request with the program's bytes, and gives bash code to run or
//! a status. Start at `process`, which runs the stages: `lexer` and `parser`
//! build the `ast`; `scope` binds its names; `check` turns it into a `typed`
//! program; `emit` writes that as bash. `docs/sushiscript.md` is the manual.

mod ast;
mod check;
mod definition;
mod dump;
mod emit;
mod error;
mod lexer;
mod lint;
mod parser;
mod predefined;
mod scope;
mod span;
mod typed;
mod types;

use super::Reply;
use super::common::{self, LOAD_ERROR};
use crate::request::Mode;
use crate::request::Request;
use crate::source::decode;
use crate::sys::fd;
use emit::Layout;
use lint::Lints;

#[inline(never)]
pub fn serve(request: &Request) -> Reply {
    let file = match common::read_program(request) {
        Ok(file) => file,
        Err(status) => return Reply::Finished(status),
    };
    let bytes = lexer::without_cr_before_lf(&decode::without_mark(&file.bytes));
    let mut lints = Lints::default();
    let reply = process(request, file.name, &bytes, &mut lints);
    lints.warnings.sort_by_key(|warning| warning.span.start);
    let is_checking = request.mode == Mode::Check;
    error::report_warnings(&lints.warnings, is_checking, file.name, &bytes);
    reply.unwrap_or_else(|error| {
        lints.explain(error).report(file.name, &bytes);
        Reply::Finished(LOAD_ERROR)
    })
}

/// Runs as many stages as the request needs.
fn process(
    request: &Request,
    file: &[u8],
    bytes: &[u8],
    lints: &mut Lints,
) -> error::Result<Reply> {
    let text = lexer::as_text(bytes)?;
    lints.check_line_ends(text);
    let script = parser::parse(text, lints)?;
    if request.mode == Mode::Dump {
        return Ok(Reply::Finished(super::print_json(
            &dump::json(&script),
            request.program,
        )));
    }
    let definitions = scope::resolve(&script.body)?;
    let program = check::check(script, definitions, &mut lints.warnings)?;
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
