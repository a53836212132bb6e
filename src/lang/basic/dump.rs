//! `--dump`.

use super::expression::{Expression, Index, Node};
use super::instruction::{Action, Instruction};
use super::program::Program;
use crate::source::LineColumn;
use crate::syntax::dump::Json;

pub fn json(program: &Program) -> Json {
    let names = program.names.list();
    Json::of_lines("basic", &program.instructions, |json, (&number, line)| {
        write_instruction(json, number, line, &names)
    })
}

fn write_instruction(
    json: &mut Json,
    number: i32,
    Instruction { line, action }: &Instruction,
    names: &[&str],
) {
    let kind = match action {
        Action::Let(_) => "Let",
        Action::Print(_) | Action::PrintText(_) | Action::PrintNothing => {
            "Print"
        }
        Action::If(_) => "If",
        Action::Goto(_) => "Goto",
        Action::Read(_) => "Read",
    };
    let location = line.location(line.first_word().start..line.text.len());
    json.node(kind, location, |json| {
        json.key("Number").bare(number);
        match action {
            Action::Let(expression)
            | Action::Print(expression)
            | Action::If(expression)
            | Action::Goto(expression) => {
                let [origin, _] = line.location(line.parameter());
                let tree = Tree {
                    expression,
                    origin,
                    names,
                };
                tree.write(json.key("Expr"), expression.root());
            }
            Action::PrintText(text) => {
                let location = line.location(line.parameter());
                json.key("Expr").node("String", location, |json| {
                    json.key("Text").string(&String::from_utf8_lossy(text));
                });
            }
            Action::PrintNothing => json.key("Expr").bare("null"),
            Action::Read(slot) => json.key("Name").string(names[*slot]),
        }
    });
}

struct Tree<'a> {
    expression: &'a Expression,
    /// Where the expression starts. It is ASCII, so a byte is a column.
    origin: LineColumn,
    names: &'a [&'a str],
}

impl Tree<'_> {
    fn write(&self, json: &mut Json, index: Index) {
        let span = &self.expression.spans[index];
        let location = [span.start, span.end - 1].map(|offset| LineColumn {
            column: self.origin.column.saturating_add(offset as u32),
            ..self.origin
        });
        match self.expression.nodes[index] {
            Node::Number(value) => json.node("Number", location, |json| {
                // JSON has no infinity, but it has numbers that read as one.
                match value.is_finite() {
                    true => json.key("Value").bare(value),
                    false => json.key("Value").bare("1e999"),
                }
            }),
            Node::Register(slot) => json.node("Register", location, |json| {
                json.key("Name").string(self.names[slot]);
            }),
            Node::Unary(operator, operand) => {
                json.node("Unary", location, |json| {
                    json.key("Op").string(operator.spelling());
                    self.write(json.key("Operand"), operand);
                })
            }
            Node::Binary(operator, left, right) => {
                json.node("Binary", location, |json| {
                    json.key("Op").string(operator.spelling());
                    self.write(json.key("Left"), left);
                    self.write(json.key("Right"), right);
                })
            }
            Node::Assign(slot, value) => {
                json.node("Assign", location, |json| {
                    json.key("Name").string(self.names[slot]);
                    self.write(json.key("Value"), value);
                })
            }
            Node::Shortcut { .. } => {
                unreachable!("no node refers to a shortcut")
            }
        }
    }
}
