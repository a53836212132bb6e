//! `--dump` for shell scripts. `docs/debugging.md` describes the format.

mod commands;
mod words;

use super::Request;
use super::common::{Json, LOAD_ERROR, LineColumn, read_program};
use crate::env::{Env, Status};
use crate::source::{FileLines, Origin, Position, Source};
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
    input
        .warnings
        .iter()
        .for_each(|warning| env.report_warning(warning, &source));
    let text = source.text();
    let tree = Tree {
        lines: text
            .split(|&byte| byte == b'\n')
            .map(|line| (line, line.is_ascii()))
            .collect(),
    };
    Json::document("sh", |json| tree.list(json.key("Body"), &commands))
        .print(request.program)
}

struct Tree<'a> {
    /// Each line, and whether its bytes are its characters.
    lines: Vec<(&'a [u8], bool)>,
}

impl Tree<'_> {
    /// The place of the character that has the byte at `position`.
    fn place(&self, Position { line, column }: Position) -> LineColumn {
        match self.lines.get((line as usize).wrapping_sub(1)) {
            Some((text, false)) => {
                let is_inside = |at: &usize| {
                    text.get(*at).is_some_and(|byte| byte & 0xc0 == 0x80)
                };
                let start = (0..column as usize)
                    .rfind(|at| !is_inside(at))
                    .unwrap_or(0);
                LineColumn::after(line, &text[..start.min(text.len())])
            }
            _ => LineColumn { line, column },
        }
    }

    fn node(
        &self,
        json: &mut Json,
        kind: &str,
        ends: [Position; 2],
        fields: impl FnOnce(&mut Json),
    ) {
        json.node(kind, ends.map(|end| self.place(end)), fields);
    }
}

fn text(json: &mut Json, bytes: &[u8]) {
    json.string(&String::from_utf8_lossy(bytes));
}

fn optional<T>(
    json: &mut Json,
    value: Option<T>,
    write: impl FnOnce(&mut Json, T),
) {
    match value {
        Some(value) => write(json, value),
        None => json.bare("null"),
    }
}
