//! The types of binary operators.

use super::Checker;
use crate::lang::sushi::ast::{self, BinaryOp, Link};
use crate::lang::sushi::error::ErrorKind::InvalidType;
use crate::lang::sushi::error::Result;
use crate::lang::sushi::span::{Point, Span};
use crate::lang::sushi::typed::{Expr, ExprKind, Step};
use crate::lang::sushi::types::Type;

/// What an operator does with a given left operand.
#[derive(Clone, Copy)]
struct Rule {
    right: Type,
    result: Type,
}

fn rule(op: BinaryOp, left: Type) -> Option<Rule> {
    use BinaryOp::*;
    let is_number = left.converts_to(Type::INT);
    let (right, result) = match (op, left) {
        (Or | And, Type::BOOL | Type::EXIT_CODE) => (Type::BOOL, Type::BOOL),
        (Equal | NotEqual, Type::Simple(_) | Type::Array(_)) => {
            (left, Type::BOOL)
        }
        (Less | Greater | LessOrEqual | GreaterOrEqual, _) => match left {
            Type::CHAR | Type::STRING => (left, Type::BOOL),
            _ if is_number => (Type::INT, Type::BOOL),
            _ => return None,
        },
        (Add | Subtract | Multiply | Divide | Remainder, _) if is_number => {
            (Type::INT, Type::INT)
        }
        (Add, Type::STRING | Type::Array(_) | Type::Map(..)) => (left, left),
        (Multiply, Type::STRING) => (Type::INT, left),
        (Divide, Type::PATH | Type::REL_PATH) => (Type::REL_PATH, left),
        _ => return None,
    };
    Some(Rule { right, result })
}

/// Whether it is `{}`, or a sum of them, and so has no type of its own.
fn is_untyped(expr: &ast::Expr) -> bool {
    match &expr.kind {
        ast::ExprKind::Array(items) => items.is_empty(),
        ast::ExprKind::Chain(first, links) => {
            is_untyped(first)
                && links.iter().all(|link| {
                    link.op == BinaryOp::Add && is_untyped(&link.right)
                })
        }
        _ => false,
    }
}

/// A chain that is being checked from left to right.
pub(super) struct Chain {
    first: Expr,
    steps: Vec<Step>,
    /// Of the result so far.
    ty: Type,
    span: Span,
}

impl Chain {
    pub fn new(first: Expr, span: Span) -> Self {
        Self {
            ty: first.ty,
            first,
            steps: Vec::new(),
            span,
        }
    }

    pub fn finish(self, start: Point) -> Expr {
        Expr::new(
            ExprKind::Chain(start, Box::new(self.first), self.steps),
            self.ty,
        )
    }
}

impl Checker {
    pub(super) fn chain(
        &mut self,
        first: &ast::Expr,
        links: &[Link],
        whole: Span,
        hint: Option<Type>,
    ) -> Result<Expr> {
        // A leading `{}` has the type of the first operand that has its own.
        let mut early = None;
        if is_untyped(first)
            && let Some(index) =
                links.iter().position(|link| !is_untyped(&link.right))
        {
            early = Some((index, self.infer(&links[index].right)?));
        }
        let hint = match &early {
            Some((_, operand)) => Some(operand.ty),
            None => hint.filter(|_| links[0].op == BinaryOp::Add),
        };
        let mut chain =
            Chain::new(self.infer_with_hint(first, hint)?, first.span);
        for (index, link) in links.iter().enumerate() {
            let wanted = self.rule_for(link.op, &chain)?.right;
            let right = match early.take_if(|early| early.0 == index) {
                Some((_, operand)) => operand,
                None => self.infer_with_hint(&link.right, Some(wanted))?,
            };
            chain = self.extend(chain, link.op, right, link.right.span)?;
            chain.span = whole.start.to(link.end);
        }
        Ok(chain.finish(whole.start))
    }

    fn rule_for(&self, op: BinaryOp, left: &Chain) -> Result<Rule> {
        rule(op, left.ty).ok_or_else(|| {
            let found = self.signatures.describe(left.ty);
            InvalidType.at(
                left.span,
                format!("`{}` does not apply to {found}", op.spelling()),
            )
        })
    }

    pub(super) fn extend(
        &self,
        mut chain: Chain,
        op: BinaryOp,
        right: Expr,
        span: Span,
    ) -> Result<Chain> {
        let mut rule = self.rule_for(op, &chain)?;
        let is_equality = matches!(op, BinaryOp::Equal | BinaryOp::NotEqual);
        if is_equality && chain.ty.converts_to(right.ty) {
            rule.right = right.ty;
        }
        // Only a first operand can need this: no operator yields an ExitCode,
        // and none of this precedence a RelPath.
        if chain.steps.is_empty() && (is_equality || rule.right == Type::BOOL) {
            chain.first = self.convert(chain.first, rule.right, chain.span)?;
            chain.ty = rule.right;
        }
        let right = self.convert(right, rule.right, span)?;
        chain.steps.push(Step {
            op,
            left: chain.ty,
            right,
        });
        chain.ty = rule.result;
        Ok(chain)
    }
}
