//! The translation to bash. An expression becomes preparatory statements, which
//! are written out at once, and a `Value`: code that stands for the result.

mod assign;
mod expression;
mod function;
mod operator;
mod pipe;
mod runtime;
mod statement;
mod storage;
mod value;

use std::fmt::Write as _;

use super::scope::Definition;
use super::span::Place;
use super::typed::Program;
use crate::source::explain::printable;
use storage::Frame;

/// Begins every name in a translation.
pub const PREFIX: &str = "_sushi_";

const HEADER: &str = "\
#!/bin/bash
# Translated from Sushiscript.

shopt -s lastpipe
";

pub fn to_bash(program: &Program, file: &[u8], source: &str) -> String {
    let definitions = &program.definitions;
    let mut emitter = Emitter {
        definitions,
        source_lines: source.lines().collect(),
        quoted_line: 0,
        lends_exports: definitions
            .iter()
            .any(|each| each.is_exported && each.is_passed),
        has_captures: false,
        temporaries: 0,
        functions: String::new(),
        frame: Frame::default(),
    };
    emitter.statements(&program.body);
    let mut code = emitter.functions;
    emitter.frame.write(&mut code);
    let mut script = HEADER.to_owned();
    if emitter.has_captures {
        script += &pipe::open_stderr_if_closed();
    }
    let _ = writeln!(script, "_sushi_file_={}\n", value::quote(file));
    script + &runtime::helpers_for(&code) + &code + "exit 0\n"
}

struct Emitter<'a> {
    definitions: &'a [Definition],
    source_lines: Vec<&'a str>,
    /// The source line last shown in a comment.
    quoted_line: u32,
    /// Whether a parameter might stand for an exported variable.
    lends_exports: bool,
    has_captures: bool,
    temporaries: usize,
    /// The finished functions. Their names are unique, so all come first.
    functions: String,
    frame: Frame,
}

impl Emitter<'_> {
    fn line(&mut self, code: impl Into<String>) {
        self.frame.lines.push((self.frame.indent, code.into()));
    }

    /// Takes back the lines that `generate` writes, and puts them before the
    /// command that it returns: for code that runs only sometimes, or again.
    fn inline(&mut self, generate: impl FnOnce(&mut Self) -> String) -> Inline {
        let start = self.frame.lines.len();
        let command = generate(self);
        let mut code = String::new();
        for (_, line) in self.frame.lines.drain(start..) {
            let _ = writeln!(code, "{line}");
        }
        Inline {
            is_list: !code.is_empty(),
            code: code + &command,
        }
    }

    /// Writes a check that ends the program unless `test` succeeds.
    fn require(&mut self, test: &str, place: Place, message: &str) {
        self.line(format!("{test} || _sushi_fail_ {place} '{message}'"));
    }

    /// A comment that shows the start of a source line, unless one just has.
    fn source_comment(&mut self, place: Place) -> Option<String> {
        const LONGEST: usize = 70;
        if std::mem::replace(&mut self.quoted_line, place.line) == place.line {
            return None;
        }
        let line = self.source_lines[place.line as usize - 1].trim();
        let (shown, rest) = line.split_at(line.floor_char_boundary(LONGEST));
        let ellipsis = if rest.is_empty() { "" } else { "..." };
        Some(format!(
            "# {}: {}{ellipsis}",
            place.line,
            printable(shown.as_bytes())
        ))
    }
}

struct Inline {
    code: String,
    /// Whether it has preparatory statements.
    is_list: bool,
}
