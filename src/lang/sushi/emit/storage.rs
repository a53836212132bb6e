//! The bash variables that hold definitions and temporaries.

use super::Emitter;
use super::value::{ATOM, Form, Shape, Slot, Value};
use crate::lang::sushi::ast::DefinitionId;
use crate::lang::sushi::definition::{PREFIX, Role};
use crate::lang::sushi::typed::Variable;

impl Slot {
    /// Where a function leaves a result of this shape.
    pub fn result(shape: Shape) -> Self {
        let name = match shape {
            Shape::Number | Shape::Text => "_sushi_func_ret_",
            Shape::Array => "_sushi_func_ret_array_",
            Shape::Map => "_sushi_func_ret_map_",
        };
        Self {
            name: name.to_owned(),
            shape,
            is_reference: false,
            is_volatile: true,
        }
    }

    /// A word for the name that another function reaches it by.
    pub fn real_name(&self) -> String {
        if self.is_reference {
            format!("\"${{!{}}}\"", self.name)
        } else {
            self.name.clone()
        }
    }

    pub fn value(&self) -> Value {
        let (code, form) = match self.shape {
            Shape::Number => (self.name.clone(), Form::Arithmetic(ATOM)),
            Shape::Text => (format!("\"${{{}}}\"", self.name), Form::Word),
            Shape::Array | Shape::Map => {
                (self.name.clone(), Form::Stored(self.clone()))
            }
        };
        Value::new(code, form, self.is_volatile)
    }
}

/// The variables of one function, or of the top level.
#[derive(Default)]
pub struct Frame {
    pub is_function: bool,
    /// What comes before all else.
    pub declarations: Vec<String>,
    scalars: Vec<String>,
}

impl Frame {
    pub fn of_function() -> Self {
        Self {
            is_function: true,
            ..Self::default()
        }
    }

    fn declare(&mut self, slot: &Slot) {
        let name = &slot.name;
        let option = match slot.shape {
            Shape::Number | Shape::Text => "",
            Shape::Array => " -a",
            Shape::Map => " -A",
        };
        if slot.is_reference {
            // Under recursion a plain name would reach the callee's own local.
            let real = format!("{name}_${{_sushi_depth_}}");
            self.declarations.push(format!(
                "local{option} \"{real}\"; local -n {name}=\"{real}\""
            ));
        } else if self.is_function && option.is_empty() {
            self.scalars.push(name.clone());
        } else if self.is_function {
            self.declarations.push(format!("local{option} {name}"));
        } else if slot.shape == Shape::Map {
            self.declarations.push(format!("declare -A {name}"));
        }
    }

    pub fn into_declarations(mut self) -> Vec<String> {
        let locals = self
            .scalars
            .chunks(4)
            .map(|names| format!("local {}", names.join(" ")));
        self.declarations.extend(locals);
        self.declarations
    }
}

impl Emitter<'_> {
    pub(super) fn variable_name(&self, id: DefinitionId) -> String {
        format!("{PREFIX}v{id}_{}", self.definitions[id].name)
    }

    pub(super) fn slot(&self, variable: Variable) -> Slot {
        let definition = &self.definitions[variable.id];
        Slot {
            name: self.variable_name(variable.id),
            shape: variable.ty.into(),
            is_reference: definition.role == Role::Parameter
                || definition.is_passed && definition.owner.is_some(),
            is_volatile: definition.is_volatile,
        }
    }

    pub(super) fn declare(&mut self, variable: Variable) -> Slot {
        let slot = self.slot(variable);
        self.frame.declare(&slot);
        slot
    }

    fn temporary_name(&mut self) -> String {
        self.temporaries += 1;
        format!("{PREFIX}t_{}_", self.temporaries)
    }

    fn declare_temporary(&mut self, shape: Shape, is_reference: bool) -> Slot {
        let slot = Slot {
            name: self.temporary_name(),
            shape,
            is_reference,
            is_volatile: false,
        };
        self.frame.declare(&slot);
        slot
    }

    pub(super) fn temporary(&mut self, shape: Shape) -> Slot {
        self.declare_temporary(shape, false)
    }

    pub(super) fn store(&mut self, slot: &Slot, value: Value) {
        let name = &slot.name;
        self.line(match (slot.shape, &value.form) {
            (_, Form::Test { .. }) => {
                format!("if {}; then {name}=1; else {name}=0; fi", value.code)
            }
            (Shape::Number, _) if let Some(number) = value.constant() => {
                format!("{name}={number}")
            }
            (Shape::Number | Shape::Text, _) => {
                format!("{name}={}", value.words())
            }
            (Shape::Array, _) => format!("{name}=({})", value.words()),
            (Shape::Map, _) => format!(
                "_sushi_map_copy_ {} {}",
                slot.real_name(),
                value.words()
            ),
        });
    }

    /// Copies a value into a new temporary.
    pub(super) fn keep(&mut self, value: Value) -> Value {
        let slot = self.temporary(value.shape());
        self.store(&slot, value);
        slot.value()
    }

    /// Copies what a function or helper has just returned.
    pub(super) fn keep_result(&mut self, shape: Shape) -> Value {
        self.keep(Slot::result(shape).value())
    }

    /// Protects a value from the effects that are about to happen, if any are.
    pub(super) fn before_effects(
        &mut self,
        value: Value,
        has_effects: bool,
    ) -> Value {
        if has_effects && value.is_volatile {
            self.keep(value)
        } else {
            value
        }
    }

    /// A number that can be mentioned twice, or an Array that has a name.
    pub(super) fn named(&mut self, value: Value) -> Value {
        match value.form {
            Form::Arithmetic(ATOM) | Form::Stored(_) => value,
            _ => self.keep(value),
        }
    }

    /// Makes a private copy for a call, and gives the word that names it.
    pub(super) fn lend(&mut self, value: Value) -> String {
        let shape = value.shape();
        if self.frame.is_function
            && matches!(shape, Shape::Number | Shape::Text)
        {
            let real = self.temporary_name() + "${_sushi_depth_}";
            let assignment =
                Value::new(format!("\"{real}=\""), Form::Word, false);
            self.line(format!("local {}", assignment.concatenated(value).code));
            return format!("\"{real}\"");
        }
        let slot = self.declare_temporary(shape, self.frame.is_function);
        self.store(&slot, value);
        slot.real_name()
    }
}
