//! Binary operators.

use super::Emitter;
use super::value::{Form, Shape, Value};
use crate::lang::sushi::ast::BinaryOp;
use crate::lang::sushi::span::Point;
use crate::lang::sushi::typed::{Expr, Step};
use crate::lang::sushi::types::{Simple, Type};

/// A shell evaluates arithmetic and `&&` lists by recursion, so a longer
/// result so far goes through a temporary.
const LONGEST_RUN: usize = 400;

/// The helper that compares two items of an Array.
pub fn equality_helper(item: Simple) -> &'static str {
    if Type::Simple(item).is_path() {
        "_sushi_file_eq_"
    } else {
        "_sushi_text_eq_"
    }
}

impl Emitter<'_> {
    pub(super) fn chain(
        &mut self,
        place: Point,
        first: &Expr,
        steps: &[Step],
    ) -> Value {
        let mut result = self.evaluate(first);
        for (index, step) in steps.iter().enumerate() {
            if result.shape() == Shape::Number
                && result.code.len() > LONGEST_RUN
            {
                result = self.keep(result);
            }
            if matches!(step.op, BinaryOp::And | BinaryOp::Or) {
                result = self.logic(result, step);
                continue;
            }
            result = self.settled(result);
            result = match result.shape() {
                Shape::Map => {
                    let merged = if index == 0 {
                        self.keep(result)
                    } else {
                        result
                    };
                    let right = self.operand(&step.right).words();
                    self.line(format!(
                        "_sushi_map_merge_ {} {right}",
                        merged.code
                    ));
                    merged
                }
                _ => {
                    let left =
                        self.before_effects(result, step.right.has_effects);
                    let right = self.operand(&step.right);
                    self.binary(place, step, left, right)
                }
            };
        }
        result
    }

    /// `&&` and `||` are of one precedence in bash too.
    fn logic(&mut self, left: Value, step: &Step) -> Value {
        let op = if step.op == BinaryOp::And { "&&" } else { "||" };
        let right = self
            .inline(|emitter| emitter.evaluate(&step.right).grouped_command());
        let (open, close) = if right.is_list {
            ("{ ", "; }")
        } else {
            ("", "")
        };
        let code =
            format!("{} {op} {open}{}{close}", left.command(), right.code);
        Value::new(code, Form::Test { has_operator: true }, true)
    }

    fn binary(
        &mut self,
        place: Point,
        step: &Step,
        left: Value,
        right: Value,
    ) -> Value {
        if left.shape() == Shape::Number {
            return self.arithmetic(place, step.op, left, right);
        }
        let less = |a: Value, b: Value| {
            Value::test(format!("_sushi_text_lt_ {} {}", a.words(), b.words()))
        };
        match step.op {
            BinaryOp::Equal => self.equality(step.left, left, right),
            BinaryOp::NotEqual => {
                self.equality(step.left, left, right).negated()
            }
            BinaryOp::Less => less(left, right),
            BinaryOp::Greater => less(right, left),
            BinaryOp::LessOrEqual => less(right, left).negated(),
            BinaryOp::GreaterOrEqual => less(left, right).negated(),
            BinaryOp::Multiply => self.call_helper(format!(
                "_sushi_dup_str_ {place} {} {}",
                left.words(),
                right.words()
            )),
            BinaryOp::Divide => self.call_helper(format!(
                "_sushi_path_concat_ {} {}",
                left.words(),
                right.words()
            )),
            _ => left.concatenated(right),
        }
    }

    fn arithmetic(
        &mut self,
        place: Point,
        op: BinaryOp,
        left: Value,
        mut right: Value,
    ) -> Value {
        if matches!(op, BinaryOp::Divide | BinaryOp::Remainder)
            && right.constant().is_none_or(|divisor| divisor == 0)
        {
            right = self.named(right);
            self.require(
                &format!("(( {} != 0 ))", right.code),
                place,
                "division by zero",
            );
        }
        let spelling = if op == BinaryOp::Divide {
            "/"
        } else {
            op.spelling()
        };
        let is_volatile = left.is_volatile || right.is_volatile;
        let precedence = op.precedence();
        let code = format!(
            "{} {spelling} {}",
            left.binding(precedence),
            right.binding(precedence + 1)
        );
        Value::new(code, Form::Arithmetic(precedence), is_volatile)
    }

    /// For anything but numbers.
    fn equality(&mut self, ty: Type, left: Value, right: Value) -> Value {
        Value::test(match ty {
            Type::Array(item) => {
                let comparison = equality_helper(item);
                let [left, right] =
                    [left, right].map(|array| self.array_name(array));
                format!("_sushi_array_eq_ {comparison} {left} {right}")
            }
            _ if ty.is_path() => {
                format!("_sushi_file_eq_ {} {}", left.words(), right.words())
            }
            _ => format!("[[ {} == {} ]]", left.words(), right.words()),
        })
    }

    fn array_name(&mut self, array: Value) -> String {
        match array.form {
            Form::Stored(slot) => slot.real_name(),
            _ => self.keep(array).code,
        }
    }
}
