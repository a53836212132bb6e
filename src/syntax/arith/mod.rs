//! Arithmetic expressions as trees.
//!
//! Takes text, and gives a [`Template`] that `expand::arith` evaluates. Start
//! at [`Template::of_text`], then `parser`.

mod parser;
#[cfg(test)]
mod tests;
mod tokens;

use std::ops::Range;

use super::Name;
use crate::sys::stack;
pub use tokens::subscript_length;

/// How deep parentheses, operators and variables' values may nest.
pub const DEEPEST_ARITHMETIC: u32 = 1024;

/// Stands in a template's text for an expansion. No script holds a NUL.
pub const HOLE: u8 = 0;

#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum Fault {
    #[error("arithmetic syntax error: operand expected")]
    OperandExpected,
    #[error("arithmetic syntax error in expression")]
    Syntax,
    #[error("arithmetic syntax error: invalid arithmetic operator")]
    InvalidOperator,
    #[error("missing `)'")]
    MissingParenthesis,
    #[error("`:' expected for conditional expression")]
    MissingColon,
    #[error("expression expected")]
    ExpressionExpected,
    #[error("attempted assignment to non-variable")]
    NotAVariable,
    #[error("{0}: assignment requires lvalue")]
    SteppedTwice(&'static str),
    #[error("bad array subscript")]
    BadSubscript,
    #[error("invalid number")]
    InvalidNumber,
    #[error("invalid integer constant")]
    InvalidConstant,
    #[error("invalid arithmetic base")]
    InvalidBase,
    #[error("value too great for base")]
    DigitTooGreat,
    #[error("division by 0")]
    DivisionByZero,
    #[error("exponent less than 0")]
    NegativeExponent,
    #[error("expression recursion level exceeded")]
    TooDeep,
}

/// A fault, and the part of the text that bash calls the error token.
#[derive(Debug, PartialEq)]
pub struct ArithError {
    pub fault: Fault,
    pub token: Range<usize>,
}

/// An expression with a fault. bash evaluates while it parses, so what comes
/// before the fault has its effects.
#[derive(Debug)]
pub struct Broken {
    pub error: ArithError,
    pub beginning: Expr,
}

#[derive(Debug)]
pub enum Expr {
    Number(i64),
    /// The value of the expansion with this number.
    Hole(usize),
    Read(Lvalue),
    Unary(UnaryOp, Box<Expr>),
    /// Operators applied from left to right, so a long sum is not a deep tree.
    Chain(Box<Expr>, Vec<Link>),
    Choice(Box<[Expr; 3]>),
    /// `=`, or with an operator in the link, `+=` and its kin.
    Assign(Box<(Lvalue, Link)>),
    /// `++` and `--`
    Step(Box<Step>),
    Deep(Box<Deep>),
    /// Where the beginning of a `Broken` expression ends.
    Fault,
}

/// Stands at every so many levels of a tree. The stack is checked only here,
/// so that ordinary expressions pay nothing for it.
#[derive(Debug)]
pub struct Deep(pub Expr);

impl Deep {
    pub const EVERY: u32 = 16;
}

impl Drop for Deep {
    fn drop(&mut self) {
        stack::with_room(|| self.0 = Expr::Number(0));
    }
}

#[derive(Debug)]
pub struct Step {
    pub place: Lvalue,
    pub amount: i64,
    pub yields_old: bool,
}

#[derive(Debug)]
pub enum Lvalue {
    Variable(Name),
    Element(Box<Element>),
}

#[derive(Debug)]
pub struct Element {
    pub name: Name,
    /// Where the subscript stands in the text.
    pub subscript: Range<usize>,
    /// The subscript as an expression, unless it needs expanding or is none.
    pub index: Option<Expr>,
}

#[derive(Debug)]
pub struct Link {
    pub operator: BinaryOp,
    pub operand: Expr,
    /// Where the error token starts if the operation fails.
    pub at: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum UnaryOp {
    Plus,
    Minus,
    Not,
    Complement,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BinaryOp {
    /// The comma, and plain assignment: the result is the right operand.
    Right,
    Or,
    And,
    BitOr,
    BitXor,
    BitAnd,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    ShiftLeft,
    ShiftRight,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
}

impl BinaryOp {
    #[inline(always)]
    pub fn apply(self, left: i64, right: i64) -> Result<i64, Fault> {
        Ok(match self {
            Self::Right => right,
            Self::Or => (left != 0 || right != 0).into(),
            Self::And => (left != 0 && right != 0).into(),
            Self::BitOr => left | right,
            Self::BitXor => left ^ right,
            Self::BitAnd => left & right,
            Self::Equal => (left == right).into(),
            Self::NotEqual => (left != right).into(),
            Self::Less => (left < right).into(),
            Self::LessOrEqual => (left <= right).into(),
            Self::Greater => (left > right).into(),
            Self::GreaterOrEqual => (left >= right).into(),
            Self::ShiftLeft => left.wrapping_shl(right as u32),
            Self::ShiftRight => left.wrapping_shr(right as u32),
            Self::Add => left.wrapping_add(right),
            Self::Subtract => left.wrapping_sub(right),
            Self::Multiply => left.wrapping_mul(right),
            Self::Divide | Self::Remainder if right == 0 => {
                return Err(Fault::DivisionByZero);
            }
            Self::Divide => left.wrapping_div(right),
            Self::Remainder => left.wrapping_rem(right),
            Self::Power => power(left, right)?,
        })
    }
}

fn power(base: i64, exponent: i64) -> Result<i64, Fault> {
    let exponent =
        u64::try_from(exponent).map_err(|_| Fault::NegativeExponent)?;
    let high = base
        .wrapping_pow(1 << 16)
        .wrapping_pow(1 << 16)
        .wrapping_pow((exponent >> 32) as u32);
    Ok(high.wrapping_mul(base.wrapping_pow(exponent as u32)))
}

/// An expression with holes where its expansions go.
#[derive(Debug)]
pub struct Template {
    pub text: Vec<u8>,
    pub root: Expr,
    pub has_holes: bool,
}

impl Template {
    /// Compiles text that is fully expanded.
    pub fn of_text(text: &[u8]) -> Result<Self, Broken> {
        Ok(Self {
            root: parser::parse(text)?,
            text: text.to_vec(),
            has_holes: false,
        })
    }

    /// Compiles pieces of text, with a hole for each `None`. Gives `None` if
    /// only the expanded text can say what it means.
    pub fn of_pieces<'a>(
        pieces: impl Iterator<Item = Option<&'a [u8]>>,
    ) -> Option<Self> {
        let mut text = Vec::new();
        pieces.for_each(|it| text.extend_from_slice(it.unwrap_or(&[HOLE])));
        // In a subscript single quotes prevent expansion.
        if text.contains(&b'\'') && text.contains(&HOLE) {
            return None;
        }
        Some(Self {
            root: parser::parse(&text).ok()?,
            has_holes: text.contains(&HOLE),
            text,
        })
    }
}
