//! Expressions and their values.

use std::cmp::Ordering;

use smallvec::SmallVec;

use super::error::Problem;
use super::mask;
use super::text::Name;
use super::value::Value;
use super::world::World;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Or,
    And,
    Equal,
    NotEqual,
    Matches,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Plus,
    Minus,
    Times,
    Divide,
}

#[derive(Debug)]
pub enum Step {
    Number(f64),
    String(String),
    Name(Name),
    Not,
    /// Prefix `+` or `-`, as the factor 1 or -1.
    Sign(f64),
    Binary(Operator),
}

/// Operands come before their operator, so no chain needs recursion.
#[derive(Debug, Default)]
pub struct Expression(pub Vec<Step>);

impl Expression {
    pub fn evaluate(&self, world: &World) -> Result<Value, Problem> {
        let mut stack = SmallVec::<[Value; 4]>::new();
        for step in &self.0 {
            let value = match step {
                Step::Number(number) => Value::number(*number)?,
                Step::String(text) => Value::string(text)?,
                Step::Name(name) => world.value_of(name)?,
                Step::Not => Value::truth(!pop(&mut stack).is_true()),
                Step::Sign(sign) => {
                    Value::Number(sign * pop(&mut stack).as_number())
                }
                Step::Binary(operator) => {
                    let right = pop(&mut stack);
                    operator.apply(&pop(&mut stack), &right)?
                }
            };
            stack.push(value);
        }
        Ok(pop(&mut stack))
    }
}

fn pop(stack: &mut SmallVec<[Value; 4]>) -> Value {
    stack
        .pop()
        .expect("the parser gives each operator its operands")
}

impl Operator {
    fn apply(self, left: &Value, right: &Value) -> Result<Value, Problem> {
        let strings = match (left, right) {
            (Value::String(left, _), Value::String(right, _)) => {
                Some((&**left, &**right))
            }
            _ => None,
        };
        let (x, y) = (left.as_number(), right.as_number());
        let order = || match strings {
            Some((left, right)) => left.cmp(right),
            None => x.partial_cmp(&y).unwrap_or(Ordering::Equal),
        };
        // Of a string and a number, only "" and 0 are equal.
        let is_equal = || left == right || x == 0.0 && y == 0.0;
        Ok(Value::truth(match (self, strings) {
            (Self::Plus, Some((left, right))) => {
                return Value::string(&[left, right].concat());
            }
            (Self::Plus, None) => return Value::number(x + y),
            (Self::Minus, _) => return Value::number(x - y),
            (Self::Times, _) => return Value::number(x * y),
            (Self::Divide, _) if y == 0.0 => {
                return Err(Problem::DivisionByZero);
            }
            (Self::Divide, _) => return Value::number(x / y),
            (Self::Or, _) => left.is_true() || right.is_true(),
            (Self::And, _) => left.is_true() && right.is_true(),
            (Self::Matches, Some((text, mask))) => mask::matches(text, mask),
            (Self::Equal | Self::Matches, _) => is_equal(),
            (Self::NotEqual, _) => !is_equal(),
            (Self::Less, _) => order().is_lt(),
            (Self::LessOrEqual, _) => order().is_le(),
            (Self::Greater, _) => order().is_gt(),
            (Self::GreaterOrEqual, _) => order().is_ge(),
        }))
    }
}
