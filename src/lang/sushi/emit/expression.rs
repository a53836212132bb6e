//! Literals, names, prefix operators and indexing.

use super::value::{ATOM, Form, PREFIXED, Shape, Value};
use super::{Emitter, layout};
use crate::lang::sushi::ast::UnaryOp;
use crate::lang::sushi::span::Point;
use crate::lang::sushi::typed::{Expr, ExprKind, Variable};
use crate::lang::sushi::types::Type;
use crate::sys::stack;

/// A command that succeeds if the Map has an entry at `subscript`.
pub fn has_key(map: &str, subscript: &str) -> String {
    format!("[[ -n ${{{map}[{subscript}]+set}} ]]")
}

impl Emitter<'_> {
    /// A value whose code has no effects, and can be used later.
    pub(super) fn operand(&mut self, expr: &Expr) -> Value {
        let value = self.evaluate(expr);
        self.settled(value)
    }

    pub(super) fn settled(&mut self, value: Value) -> Value {
        match value.form {
            Form::Test { .. } => self.keep(value),
            _ => value,
        }
    }

    /// An operand that keeps its value if effects follow.
    pub(super) fn operand_before(
        &mut self,
        expr: &Expr,
        has_effects: bool,
    ) -> Value {
        let value = self.operand(expr);
        self.before_effects(value, has_effects)
    }

    /// May give a `Test`.
    pub(super) fn evaluate(&mut self, expr: &Expr) -> Value {
        let start = self.lines.len();
        let value = stack::with_room(|| self.prepare(expr));
        layout::group_long_list(&mut self.lines, start);
        value
    }

    fn prepare(&mut self, expr: &Expr) -> Value {
        match &expr.kind {
            ExprKind::Number(number) => {
                Value::new(number.to_string(), Form::Arithmetic(ATOM), false)
            }
            ExprKind::Text(text) => Value::text(text),
            ExprKind::Home => Value::new("\"${HOME}\"", Form::Word, true),
            ExprKind::Arguments => Value::new("\"$@\"", Form::Items, false),
            &ExprKind::Variable(id) => {
                self.slot(Variable { id, ty: expr.ty }).value()
            }
            &ExprKind::Function(id) => Value::text(&self.function_name(id)),
            ExprKind::Interpolation(parts) => {
                let empty = Value::new("", Form::Word, false);
                let text = self.joined(parts, empty, Value::interpolated);
                if text.code.is_empty() {
                    Value::text("")
                } else {
                    text
                }
            }
            ExprKind::Array(items) => self.joined(
                items,
                Value::new("", Form::Items, false),
                |item, _| item,
            ),
            ExprKind::Map(entries) => self.map(entries),
            ExprKind::Succeeded(status) => self.succeeded(status),
            ExprKind::FromCurrentDirectory(path) => {
                let path = self.operand(path).words();
                self.call_helper(format!("_sushi_absolute_ {path}"))
            }
            ExprKind::Unary(op, operand) => self.unary(*op, operand),
            ExprKind::Chain(place, first, steps) => {
                self.chain(*place, first, steps)
            }
            ExprKind::Index(place, target, index) => {
                self.index(*place, target, index, expr.ty)
            }
            ExprKind::Predefined(place, function, arguments) => {
                self.predefined(*place, *function, arguments, expr.ty)
            }
            ExprKind::Pipe(stages) => self.pipe(stages, expr.ty),
        }
    }

    /// Runs a helper that returns text.
    pub(super) fn call_helper(&mut self, command: String) -> Value {
        self.line(command);
        self.keep_result(Shape::Text)
    }

    fn joined(
        &mut self,
        parts: &[Expr],
        mut whole: Value,
        present: fn(Value, Type) -> Value,
    ) -> Value {
        let last_effect = parts.iter().rposition(|part| part.has_effects);
        for (index, part) in parts.iter().enumerate() {
            let value = self.operand_before(part, Some(index) < last_effect);
            whole = whole.concatenated(present(value, part.ty));
        }
        whole
    }

    fn map(&mut self, entries: &[(Expr, Expr)]) -> Value {
        let map = self.temporary(Shape::Map);
        self.line(format!("{}=()", map.name));
        for (key, value) in entries {
            let key = self.key(key);
            let value = self.operand(value).words();
            self.line(format!("{}[{key}]={value}", map.name));
        }
        map.value()
    }

    /// A Map's subscript. The letter makes `""`, `@` and `*` ordinary keys.
    pub(super) fn key(&mut self, key: &Expr) -> String {
        let key = Value::text("k").concatenated(self.operand(key));
        self.keep(key).code
    }

    fn unary(&mut self, op: UnaryOp, operand: &Expr) -> Value {
        let value = self.evaluate(operand);
        let is_volatile = value.is_volatile;
        match op {
            UnaryOp::Not => value.negated(),
            UnaryOp::Negate => Value::new(
                format!("-{}", value.binding(ATOM)),
                Form::Arithmetic(PREFIXED),
                is_volatile,
            ),
            UnaryOp::Absolute => {
                let name = self.named(value).code;
                let code = format!("({name} < 0 ? -{name} : {name})");
                Value::new(code, Form::Arithmetic(PREFIXED), is_volatile)
            }
        }
    }

    fn index(
        &mut self,
        place: Point,
        target: &Expr,
        index: &Expr,
        ty: Type,
    ) -> Value {
        let whole = self.operand_before(target, index.has_effects);
        if target.ty == Type::STRING {
            let (text, index) = (whole.words(), self.operand(index).words());
            return self.call_helper(format!(
                "_sushi_char_at_ {place} {text} {index}"
            ));
        }
        let (shape, name) = (whole.shape(), self.named(whole).code);
        let subscript = self.subscript(shape, index, false);
        self.require_element(place, shape, &name, &subscript);
        let element = self.temporary(ty.into());
        self.line(format!("{}=\"${{{name}[{subscript}]}}\"", element.name));
        element.value()
    }

    /// What goes between the brackets of an Array or a Map.
    pub(super) fn subscript(
        &mut self,
        shape: Shape,
        index: &Expr,
        precedes_effects: bool,
    ) -> String {
        if shape == Shape::Map {
            return self.key(index);
        }
        let index = self.operand_before(index, precedes_effects);
        self.named(index).code
    }

    pub(super) fn require_element(
        &mut self,
        place: Point,
        shape: Shape,
        name: &str,
        subscript: &str,
    ) {
        if shape == Shape::Map {
            self.require(&has_key(name, subscript), place, "key not found");
        } else {
            let test = format!(
                "(( {subscript} >= 0 && {subscript} < ${{#{name}[@]}} ))"
            );
            self.require(&test, place, "index out of range");
        }
    }
}
