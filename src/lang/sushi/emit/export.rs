//! Exported functions. Beside the function itself there is one under its own
//! name, which takes words as any bash function does.

use std::collections::BTreeSet;

use super::Emitter;
use super::storage::Frame;
use super::value::Slot;
use super::value::{Shape, quote};
use crate::lang::sushi::ast::DefinitionId;
use crate::lang::sushi::span::Point;
use crate::lang::sushi::typed::{Export, Function};
use crate::lang::sushi::types::Type;

impl Emitter<'_> {
    pub(super) fn export_function(
        &mut self,
        function: &Function,
        export: &Export,
        place: Point,
    ) {
        let name = &self.definitions[function.id].name;
        // A subshell keeps our options, variables and `exit` from the caller.
        self.line(format!("{name}() ("));
        self.indented(|emitter| {
            emitter.line("_sushi_start_");
            match export {
                Export::Callable(_) => emitter
                    .in_frame(Frame::default(), |emitter| {
                        emitter.call_with_words(function, place)
                    }),
                Export::Refused(message) => emitter.line(format!(
                    "_sushi_fail_ {place} {}",
                    quote(message.as_bytes())
                )),
            }
        });
        self.line(")");
        self.line(format!("export -f {name}"));
        if let Export::Callable(needed) = export {
            self.export_definitions(needed);
        }
    }

    fn export_definitions(&mut self, needed: &BTreeSet<DefinitionId>) {
        for &id in needed {
            self.line(if self.definitions[id].role.is_function() {
                format!("export -f {}", self.function_name(id))
            } else {
                format!("export {}", self.variable_name(id))
            });
        }
    }

    fn call_with_words(&mut self, function: &Function, place: Point) {
        let types = function.parameters.iter().map(|parameter| parameter.ty);
        let count = types.clone().filter(|&ty| ty != Type::UNIT).count();
        let (name, plural) = (
            &self.definitions[function.id].name,
            if count == 1 { "" } else { "s" },
        );
        self.require(
            &format!("(( $# == {count} ))"),
            place,
            &format!("{name} takes {count} argument{plural}"),
        );
        let mut call = format!("{} {place}", self.function_name(function.id));
        let mut words = (1..).map(|number| format!("\"${{{number}}}\""));
        for ty in types {
            let word = (ty != Type::UNIT).then(|| words.next()).flatten();
            let result = Slot::result(Shape::Text).value().code;
            let value = match (word, ty) {
                (None, _) => "0".to_owned(),
                (Some(word), Type::INT) => {
                    self.line(format!("_sushi_int_ {place} {word}"));
                    result
                }
                (Some(word), Type::PATH) => {
                    self.line(format!("_sushi_to_path_ {word}"));
                    result
                }
                (Some(word), _) => word,
            };
            let argument = self.temporary(ty.into()).name;
            self.line(format!("{argument}={value}"));
            call = format!("{call} {argument}");
        }
        self.line(call);
        match function.result {
            Type::BOOL => self.line("(( _sushi_func_ret_ ))"),
            Type::EXIT_CODE => self.line("exit \"$_sushi_func_ret_\""),
            _ => {}
        }
    }
}
