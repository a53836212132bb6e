//! Expressions and their values.
//!
//! The tree is a list in which operands come before their operator, so that
//! evaluating it is one loop, however long a chain of operators is.

use std::ops::Range;

use super::registers::{Registers, Slot};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Not,
    Times,
    Divide,
    Remainder,
    Plus,
    Minus,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    And,
    Or,
}

impl Operator {
    pub fn spelling(self) -> &'static str {
        match self {
            Self::Not => "!",
            Self::Times => "*",
            Self::Divide => "/",
            Self::Remainder => "%",
            Self::Plus => "+",
            Self::Minus => "-",
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Greater => ">",
            Self::GreaterOrEqual => ">=",
            Self::Equal => "==",
            Self::NotEqual => "!=",
            Self::And => "&&",
            Self::Or => "||",
        }
    }

    /// A prefix operator is its binary self with 0 on the left.
    #[inline]
    fn apply(self, left: f64, right: f64) -> Result<f64, Failure> {
        match self {
            Self::Times => finite(left * right),
            Self::Divide if right == 0.0 => Err(Failure::DivisionByZero),
            Self::Divide => finite(left / right),
            Self::Remainder => remainder(left, right),
            Self::Plus => finite(left + right),
            Self::Minus => finite(left - right),
            Self::Less => truth(left < right),
            Self::LessOrEqual => truth(left <= right),
            Self::Greater => truth(left > right),
            Self::GreaterOrEqual => truth(left >= right),
            Self::Equal | Self::Not => truth(left == right),
            Self::NotEqual => truth(left != right),
            Self::And => truth(left != 0.0 && right != 0.0),
            Self::Or => truth(left != 0.0 || right != 0.0),
        }
    }
}

/// Where a node is in its expression's list.
pub type Index = usize;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Node {
    Number(f64),
    Register(Slot),
    Unary(Operator, Index),
    Binary(Operator, Index, Index),
    Assign(Slot, Index),
    /// No part of the tree: it follows the left side of `&&` or `||`, and
    /// settles the node at `target` if that side's truth is `decisive`.
    Shortcut {
        decisive: bool,
        target: Index,
    },
}

#[derive(Debug, PartialEq)]
pub enum Failure {
    UnsetRegister(Index),
    DivisionByZero,
    OutOfRange,
}

/// It has at least one node, and the last is the root.
#[derive(Debug, Default)]
pub struct Expression {
    pub nodes: Vec<Node>,
    /// For each node, its bytes in the text that was parsed.
    pub spans: Vec<Range<usize>>,
}

impl Expression {
    pub fn root(&self) -> Index {
        self.nodes.len() - 1
    }

    /// `values` is scratch space, which gets the value of each node.
    #[inline]
    pub fn evaluate(
        &self,
        registers: &mut Registers,
        values: &mut Vec<f64>,
    ) -> Result<f64, Failure> {
        if values.len() < self.nodes.len() {
            values.resize(self.nodes.len(), 0.0);
        }
        let (mut at, mut value) = (0, 0.0);
        while let Some(&node) = self.nodes.get(at) {
            value = match node {
                Node::Number(number) => finite(number)?,
                Node::Register(slot) => {
                    registers.get(slot).ok_or(Failure::UnsetRegister(at))?
                }
                // The last operand is always the node before.
                Node::Unary(operator, _) => operator.apply(0.0, value)?,
                Node::Binary(operator, left, _) => {
                    operator.apply(values[left], value)?
                }
                Node::Assign(slot, _) => {
                    registers.set(slot, value);
                    value
                }
                Node::Shortcut { decisive, target } => {
                    if (value != 0.0) == decisive {
                        at = target;
                    }
                    f64::from(decisive)
                }
            };
            values[at] = value;
            at += 1;
        }
        Ok(value)
    }
}

fn truth(holds: bool) -> Result<f64, Failure> {
    Ok(f64::from(holds))
}

fn finite(value: f64) -> Result<f64, Failure> {
    if value.is_finite() {
        Ok(value)
    } else {
        Err(Failure::OutOfRange)
    }
}

fn remainder(left: f64, right: f64) -> Result<f64, Failure> {
    const FITS_INTEGER: f64 = 1e18;
    if right.abs() < 1.0 {
        Err(Failure::DivisionByZero)
    } else if left.abs() < FITS_INTEGER && right.abs() < FITS_INTEGER {
        Ok((left as i64 % right as i64) as f64)
    } else {
        Ok(left.trunc() % right.trunc())
    }
}
