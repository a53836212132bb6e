//! URQL, the language of URQ text quests. `docs/urql.md` is its manual.
//!
//! Takes a request, and gives its status. Start at `serve`: `files` decodes the
//! quest, `load` makes lines of text and substitutions, `read` makes one command
//! of a line at a time, and `play` carries it out on the `world`.

mod dialect;
mod dump;
mod entity;
mod error;
mod expression;
mod files;
mod keyword;
mod load;
mod mask;
mod open_text;
mod play;
mod read;
mod source;
mod special;
mod text;
mod value;
mod world;

use super::common::{LOAD_ERROR, Output};
use crate::env::Status;
use crate::request::Mode;
use crate::request::Request;
use dialect::Dialect;
use error::{Error, Problem};
use files::Files;
use load::Loaded;

#[inline(never)]
pub fn serve(request: &Request) -> Status {
    let files = match files::open(request) {
        Ok(files) => files,
        Err(status) => return status,
    };
    let mut output = Output::new();
    serve_files(request, &files, &mut output).unwrap_or_else(|error| {
        output.make_room_for_message();
        files.source.show(&error);
        error.status()
    })
}

fn serve_files(
    request: &Request,
    files: &Files,
    output: &mut Output,
) -> Result<Status, Error> {
    let source = &files.source;
    if request.mode == Mode::Dump {
        let characters = load::characters(source.text());
        let lines = load::lines(&characters)?;
        return Ok(super::print_json(&dump::json(&lines), request.program));
    }
    let (loaded, dialect) = load_in_dialect(files);
    let lines = load::lines(&loaded.characters)?;
    let spaces = loaded.no_break_spaces.iter();
    let mut spaces = spaces.map(|&place| Problem::NoBreakSpace.at(place));
    if request.mode == Mode::Run {
        spaces.next().inspect(|first| source.show(first));
        return play::play(&lines, dialect, source, output).map(|()| 0);
    }
    let mut faults = read::check(&lines, dialect);
    faults.extend(spaces);
    faults.sort_by_key(|fault| (fault.place.line, fault.place.column));
    faults.iter().for_each(|fault| source.show(fault));
    Ok(if faults.is_empty() { 0 } else { LOAD_ERROR })
}

/// A manifest's `urq_mode` comes before the quest's own.
fn load_in_dialect(files: &Files) -> (Loaded, Dialect) {
    let text = files.source.text();
    let (stated, assumed) = match &files.manifest {
        Some(manifest) => (manifest.dialect, Dialect::Urqw),
        None => (None, Dialect::Classic),
    };
    let dialect = stated.unwrap_or(assumed);
    let loaded = load::characters_in(text, dialect);
    match stated.or_else(|| load::declared(&loaded.characters)) {
        Some(declared) if declared != dialect => {
            drop(loaded);
            (load::characters_in(text, declared), declared)
        }
        _ => (loaded, dialect),
    }
}
