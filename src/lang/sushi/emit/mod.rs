//! The translation to bash. An expression becomes preparatory statements, which
//! are written out at once, and a `Value`: code that stands for the result.

mod assign;
mod expression;
mod function;
mod layout;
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
pub use layout::Layout;
use layout::Line;
use storage::Frame;

/// Begins every name in a translation.
pub const PREFIX: &str = "_sushi_";

const HEADER: &str = "\
#!/bin/bash
# Translated from Sushiscript.

shopt -s lastpipe
";

pub fn to_bash(
    program: &Program,
    file: &[u8],
    source: &str,
    layout: Layout,
) -> String {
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
        indent: 0,
        source_line: 1,
        lines: Vec::new(),
        frame: Frame::default(),
    };
    emitter.in_frame(Frame::default(), |emitter| {
        emitter.statements(&program.body)
    });
    emitter.line("exit 0");
    let mut preamble = HEADER.to_owned();
    if emitter.has_captures {
        preamble += &pipe::open_stderr_if_closed();
    }
    let _ = writeln!(preamble, "_sushi_file_={}\n", value::quote(file));
    preamble += &runtime::helpers_for(&emitter.lines);
    layout.render(preamble, &emitter.lines)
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
    indent: usize,
    /// The one being translated.
    source_line: u32,
    lines: Vec<Line>,
    frame: Frame,
}

impl Emitter<'_> {
    fn line(&mut self, code: impl Into<String>) {
        self.lines.push(Line {
            code: code.into(),
            indent: self.indent,
            source_line: self.source_line,
        });
    }

    /// Generates code, and then puts the declarations that it needs before it.
    fn in_frame(&mut self, frame: Frame, generate: impl FnOnce(&mut Self)) {
        let (start, indent, source_line) =
            (self.lines.len(), self.indent, self.source_line);
        let outer = std::mem::replace(&mut self.frame, frame);
        generate(self);
        let declarations =
            std::mem::replace(&mut self.frame, outer).into_declarations();
        let mut lines = declarations
            .into_iter()
            .map(|code| Line {
                code,
                indent,
                source_line,
            })
            .collect();
        layout::group_long_list(&mut lines, 0);
        self.lines.splice(start..start, lines);
    }

    /// Takes back the lines that `generate` writes, and puts them before the
    /// command that it returns: for code that runs only sometimes, or again.
    fn inline(&mut self, generate: impl FnOnce(&mut Self) -> String) -> Inline {
        let start = self.lines.len();
        let command = generate(self);
        let mut code = String::new();
        for line in self.lines.drain(start..) {
            let _ = writeln!(code, "{}", line.code);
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

    /// Shows the start of a source line in a comment, unless one just has.
    fn quote_source(&mut self, place: Place) {
        const LONGEST: usize = 70;
        if std::mem::replace(&mut self.quoted_line, place.line) == place.line {
            return;
        }
        let line = self.source_lines[place.line as usize - 1].trim();
        let (shown, rest) = line.split_at(line.floor_char_boundary(LONGEST));
        let ellipsis = if rest.is_empty() { "" } else { "..." };
        self.line(format!(
            "# {}: {}{ellipsis}",
            place.line,
            printable(shown.as_bytes())
        ));
    }
}

struct Inline {
    code: String,
    /// Whether it has preparatory statements.
    is_list: bool,
}
