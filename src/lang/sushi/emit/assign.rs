//! Definitions, assignments, and the environment that follows them.

use super::value::Slot;
use super::value::{Shape, Value};
use super::{Emitter, layout};
use crate::lang::sushi::ast::BinaryOp;
use crate::lang::sushi::definition::Role;
use crate::lang::sushi::span::Point;
use crate::lang::sushi::typed::{Expr, ExprKind, Step, Target, Variable};

impl Emitter<'_> {
    pub(super) fn define(&mut self, variable: Variable, value: &Expr) {
        let slot = self.declare(variable);
        self.set(&slot, value);
        let definition = &self.definitions[variable.id];
        if definition.is_exported && definition.is_passed {
            self.line(format!(
                "_sushi_exported_[{}]={}",
                slot.real_name(),
                definition.name
            ));
        }
        self.update_environment(variable);
    }

    /// Evaluates `value` into `slot`.
    pub(super) fn set(&mut self, slot: &Slot, value: &Expr) {
        let value = self.evaluate(value);
        self.store(slot, value);
    }

    pub(super) fn assign(
        &mut self,
        place: Point,
        target: &Target,
        value: &Expr,
    ) {
        let slot = self.slot(target.variable);
        if target.element.is_some() || target.character.is_some() {
            self.assign_part(place, &slot, target, value);
        } else if let Some(additions) = additions(target.variable, &slot, value)
        {
            self.add_in_place(&slot, additions);
        } else {
            self.set(&slot, value);
        }
        self.update_environment(target.variable);
    }

    /// Spares a loop that builds something a copy of it on each turn.
    fn add_in_place(&mut self, slot: &Slot, steps: &[Step]) {
        let has_effects = |step: &Step| step.right.has_effects;
        let last_effect = steps.iter().rposition(has_effects);
        let start = self.lines.len();
        let parts = steps.iter().enumerate();
        let parts = parts.map(|(index, step)| {
            self.operand_before(&step.right, Some(index) < last_effect)
        });
        let addition = parts
            .reduce(Value::concatenated)
            .map(Value::words)
            .unwrap_or_default();
        layout::group_long_list(&mut self.lines, start);
        self.line(match slot.shape {
            Shape::Map => {
                format!("_sushi_map_merge_ {} {addition}", slot.real_name())
            }
            Shape::Array => format!("{}+=({addition})", slot.name),
            Shape::Text | Shape::Number => format!("{}+={addition}", slot.name),
        });
    }

    /// The bounds are checked last, since the value may change them.
    fn assign_part(
        &mut self,
        place: Point,
        slot: &Slot,
        target: &Target,
        value: &Expr,
    ) {
        let Target {
            element, character, ..
        } = target;
        let has_effects = value.has_effects
            || character.as_ref().is_some_and(|index| index.has_effects);
        let subscript = element
            .as_ref()
            .map(|index| self.subscript(slot.shape, index, has_effects));
        let position = character
            .as_ref()
            .map(|index| self.operand_before(index, value.has_effects).words());
        let mut word = self.operand(value).words();
        let mut part = slot.name.clone();
        if let Some(subscript) = subscript {
            if slot.shape == Shape::Array || position.is_some() {
                self.require_element(place, slot.shape, &slot.name, &subscript);
            }
            part += &format!("[{subscript}]");
        }
        if let Some(position) = position {
            self.line(format!(
                "_sushi_with_char_ {place} \"${{{part}}}\" {position} {word}"
            ));
            word = Slot::result(Shape::Text).value().code;
        }
        self.line(format!("{part}={word}"));
    }

    pub(super) fn may_be_exported(&self, variable: Variable) -> bool {
        let definition = &self.definitions[variable.id];
        definition.is_exported
            || self.lends_exports
                && definition.role == Role::Parameter
                && variable.ty.is_interpolatable()
    }

    /// Follows each change of a variable.
    pub(super) fn update_environment(&mut self, variable: Variable) {
        if !self.may_be_exported(variable) {
            return;
        }
        let (definition, slot) =
            (&self.definitions[variable.id], self.slot(variable));
        let text = slot.value().interpolated(variable.ty).code;
        self.line(match definition.role {
            Role::Parameter => {
                format!("_sushi_reexport_ {} {text}", slot.real_name())
            }
            _ => format!("_sushi_export_ {} {text}", definition.name),
        });
    }
}

/// The steps of `variable + a + b`, if they can be applied to it in place.
fn additions<'e>(
    variable: Variable,
    slot: &Slot,
    value: &'e Expr,
) -> Option<&'e [Step]> {
    let ExprKind::Chain(_, first, steps) = &value.kind else {
        return None;
    };
    let fits = match slot.shape {
        Shape::Number => false,
        Shape::Map => steps.len() == 1,
        Shape::Text | Shape::Array => true,
    };
    let is_in_place = fits
        && matches!(first.kind, ExprKind::Variable(id) if id == variable.id)
        && steps.iter().all(|step| step.op == BinaryOp::Add)
        && !(slot.is_volatile && value.has_effects);
    is_in_place.then_some(steps)
}
