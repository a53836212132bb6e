//! `--dump` for a shell script: parses all of it, and runs nothing.

use crate::env::{Env, Status};
use crate::lang::{LOAD_ERROR, print_json, read_program};
use crate::request::Request;
use crate::source::{FileLines, Origin, Source};
use crate::syntax::ast::List;
use crate::syntax::{self, Input, Settings};
use crate::text::join;

pub fn dump(request: &Request) -> Status {
    let program = match read_program(request) {
        Ok(program) => program,
        Err(status) => return status,
    };
    let env = Env::new(program.name);
    let mut lines = FileLines::whole(program.bytes);
    if lines.is_binary() {
        env.report_plainly(&join!("cannot read a binary file"));
        return LOAD_ERROR;
    }
    let source = Source::whole(program.name.into(), Origin::Script);
    let (mut input, mut commands) = (Input::new(source.clone()), List::new());
    // Nothing runs, so nothing could turn it on.
    let settings = Settings {
        extglob: true,
        ..Settings::default()
    };
    loop {
        match syntax::parse_next(&mut input, &mut lines, &settings) {
            Ok(Some(more)) => commands.extend(more),
            Ok(None) => break,
            Err(error) => {
                env.report_syntax_error(&error, &source);
                return LOAD_ERROR;
            }
        }
    }

    for warning in input.warnings {
        warning.message.show(&env.site(&source, "", warning.line));
    }
    print_json(
        &syntax::dump::script(&commands, &source.text()),
        request.program,
    )
}
