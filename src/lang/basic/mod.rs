//! BASIC-lite: numbered lines of five instructions, and an editor for them.
//!
//! It takes a request and gives a status. Start at `serve`: `program` loads the
//! lines, and `machine` runs them. `docs/basic.md` is the manual.

mod dump;
mod editor;
mod error;
mod expression;
mod instruction;
mod keyword;
mod lexer;
mod line;
mod machine;
mod number;
mod parser;
mod program;
mod registers;

use super::common::{self, Input, LOAD_ERROR, Output, RUN_ERROR};
use crate::env::Status;
use crate::request::Mode;
use crate::request::Request;
use crate::source::Script;
use program::Program;

#[inline(never)]
pub fn serve(request: &Request) -> Status {
    if request.script == Script::Stdin && request.mode == Mode::Run {
        editor::edit(request.program);
        return 0;
    }
    let file = match common::read_program(request) {
        Ok(file) => file,
        Err(status) => return status,
    };
    match (Program::load(file.name, &file.bytes), request.mode) {
        (Err(error), _) => {
            error.show();
            LOAD_ERROR
        }
        (Ok(program), Mode::Run) => run(&program),
        (Ok(program), Mode::Dump) => {
            super::print_json(&dump::json(&program), request.program)
        }
        (Ok(_), _) => 0,
    }
}

fn run(program: &Program) -> Status {
    let mut output = Output::new();
    match machine::run(program, &mut Input::new(), &mut output) {
        Ok(()) => 0,
        Err(error) => {
            output.make_room_for_message();
            error.show();
            RUN_ERROR
        }
    }
}
