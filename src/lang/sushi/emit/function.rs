//! Functions. Each takes the place of its call, for messages, and then the
//! names of its arguments. Its status is always 0.

use super::Emitter;
use super::storage::Frame;
use super::value::Slot;
use crate::lang::sushi::ast::DefinitionId;
use crate::lang::sushi::definition::PREFIX;
use crate::lang::sushi::span::Point;
use crate::lang::sushi::typed::{Expr, Function, StatementKind};
use crate::lang::sushi::types::Type;

const PROLOGUE: [&str; 2] = [
    "local _sushi_depth_=$((_sushi_depth_ + 1))",
    "(( _sushi_depth_ <= 32 )) || _sushi_deep_call_ \"$1\"",
];

impl Emitter<'_> {
    pub(super) fn function_name(&self, id: DefinitionId) -> String {
        format!("{PREFIX}f{id}_{}", self.definitions[id].name)
    }

    pub(super) fn function(&mut self, function: &Function, place: Point) {
        let mut frame = Frame::of_function();
        frame.declarations.extend(PROLOGUE.map(str::to_owned));
        for (position, &parameter) in (2..).zip(&function.parameters) {
            let name = self.slot(parameter).name;
            frame
                .declarations
                .push(format!("local -n {name}=\"${{{position}}}\""));
        }
        let name = self.function_name(function.id);
        self.line(format!("{name}() {{"));
        self.indented(|emitter| {
            emitter.in_frame(frame, |emitter| {
                emitter.function_body(function, place)
            })
        });
        self.line("}\n");
        if let Some(export) = self.exports.get(&function.id) {
            self.export_function(function, export, place);
        }
    }

    /// A predefined function as an ordinary one, defined before the program.
    pub(super) fn wrapper(&mut self, function: &Function) {
        self.function(function, Point::START);
        if !self.exports.is_empty() {
            self.line(format!("export -f {}", self.function_name(function.id)));
        }
    }

    fn function_body(&mut self, function: &Function, place: Point) {
        self.statements(&function.body);
        match function.body.last().map(|statement| &statement.kind) {
            Some(StatementKind::Return(_)) => {}
            _ if function.result == Type::UNIT => self.line("return 0"),
            _ => self
                .line(format!("_sushi_fail_ {place} 'missing return value'")),
        }
    }

    pub(super) fn return_statement(&mut self, value: &Expr) {
        match value.ty {
            Type::UNIT => self.discard(value),
            ty => self.set(&Slot::result(ty.into()), value),
        }
        self.line("return 0");
    }
}
