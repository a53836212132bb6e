//! URQL, the language of URQ text quests. `docs/urql.md` is its manual.
//!
//! `load` makes lines of text and substitutions, `read` makes one command of a
//! line at a time, and `play` carries it out on the `world`.

mod dump;
mod error;
mod expression;
mod load;
mod mask;
mod play;
mod read;
mod text;
mod value;
mod world;

use super::common::{self, Output};
use super::{Mode, Request};
use crate::env::Status;
use crate::source::decode;
use error::Error;

pub fn serve(request: &Request) -> Status {
    let file = match common::read_program(request) {
        Ok(file) => file,
        Err(status) => return status,
    };
    let source = decode::unicode_or_cyrillic(&file.bytes);
    let mut output = Output::new();
    serve_text(request, &source, &mut output).unwrap_or_else(|error| {
        output.make_room_for_message();
        error.show(file.name, &source);
        error.status()
    })
}

fn serve_text(
    request: &Request,
    source: &str,
    output: &mut Output,
) -> Result<Status, Error> {
    let characters = load::characters(source);
    let lines = load::lines(&characters)?;
    match request.mode {
        Mode::Dump => return Ok(dump::json(&lines).print(request.program)),
        Mode::Run => play::play(&lines, output)?,
        _ => read::check(&lines)?,
    }
    Ok(0)
}
