//! The translation to bash. An expression becomes preparatory statements, which
//! are written out at once, and a `Value`: code that stands for the result.
//! It takes a typed program and gives a script; start at `to_bash`.

mod assign;
mod export;
mod expression;
mod function;
mod layout;
mod operator;
mod pipe;
mod predefined;
mod runtime;
mod statement;
mod storage;
mod value;

use std::collections::BTreeMap;
use std::fmt::Write as _;

use super::ast::DefinitionId;
use super::definition::{Definition, Role};
use super::predefined::Predefined;
use super::span::Point;
use super::typed::{Export, Program};
use crate::diagnostic::printable;
pub use layout::Layout;
use layout::Line;
use storage::Frame;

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
        exports: &program.exports,
        keeps_status: definitions
            .iter()
            .any(|each| each.role == Role::Predefined(Predefined::LastStatus)),
        has_captures: false,
        temporaries: 0,
        indent: 0,
        source_line: 1,
        lines: Vec::new(),
        frame: Frame::default(),
    };
    emitter.in_frame(Frame::default(), |emitter| {
        for wrapper in &program.wrappers {
            emitter.wrapper(wrapper);
        }
        // They run no commands, and must not push the program off its lines.
        emitter
            .lines
            .iter_mut()
            .for_each(|line| line.source_line = 1);
        emitter.statements(&program.body)
    });
    emitter.line("exit 0");
    let mut setup = "shopt -s lastpipe\n".to_owned();
    if emitter.has_captures {
        setup += &pipe::open_stderr_if_closed();
    }
    let _ = writeln!(setup, "_sushi_file_={}", value::quote(file));
    let preamble =
        runtime::preamble(&setup, &emitter.lines, !program.exports.is_empty());
    layout.render(preamble, &emitter.lines)
}

struct Emitter<'a> {
    definitions: &'a [Definition],
    source_lines: Vec<&'a str>,
    /// The source line last shown in a comment.
    quoted_line: u32,
    /// Whether a parameter might stand for an exported variable.
    lends_exports: bool,
    exports: &'a BTreeMap<DefinitionId, Export>,
    /// Whether the program mentions `last_status`.
    keeps_status: bool,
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
    fn require(&mut self, test: &str, place: Point, message: &str) {
        self.line(format!("{test} || _sushi_fail_ {place} '{message}'"));
    }

    /// Shows the start of a source line in a comment, unless one just has.
    fn quote_source(&mut self, place: Point) {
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
