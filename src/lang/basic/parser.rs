//! Parses an expression by precedence climbing.

use std::ops::Range;

use super::expression::{Expression, Index, Node, Operator};
use super::lexer::{self, Token};
use super::registers::Names;
use crate::sys::stack;

const DEEPEST: usize = 200;

#[derive(Debug, PartialEq)]
pub enum Rejection {
    Malformed,
    TooDeep,
}

type Parsed = Result<Index, Rejection>;

pub fn parse(text: &[u8], names: &mut Names) -> Result<Expression, Rejection> {
    let mut parser = Parser {
        tokens: lexer::tokens(text, names),
        next: 0,
        depth: 0,
        expression: Expression::default(),
    };
    parser.assignments()?;
    parser.expect(Token::End)?;
    Ok(parser.expression)
}

/// How tightly a binary operator binds.
fn precedence(operator: Operator) -> Option<u8> {
    use Operator::*;
    Some(match operator {
        Or => 0,
        And => 1,
        Equal | NotEqual => 2,
        Less | LessOrEqual | Greater | GreaterOrEqual => 3,
        Plus | Minus => 4,
        Times | Divide | Remainder => 5,
        Not => return None,
    })
}

struct Parser {
    tokens: Vec<(Token, Range<usize>)>,
    next: usize,
    depth: usize,
    expression: Expression,
}

impl Parser {
    fn assignments(&mut self) -> Parsed {
        let mut targets = Vec::new();
        while let [(Token::Name(slot), span), (Token::Assign, _), ..] =
            &self.tokens[self.next..]
        {
            targets.push((*slot, span.start));
            self.next += 2;
        }
        // One `=` alone is no chain.
        let levels = if targets.len() > 1 { targets.len() } else { 0 };
        let mut value = self.nested(levels, |parser| parser.binary(0))?;
        for (slot, start) in targets.into_iter().rev() {
            value = self.add(Node::Assign(slot, value), start);
        }
        Ok(value)
    }

    fn binary(&mut self, loosest: u8) -> Parsed {
        let start = self.tokens[self.next].1.start;
        let mut left = self.operand()?;
        while let Token::Operator(operator) = self.tokens[self.next].0
            && let Some(level) = precedence(operator)
            && level >= loosest
        {
            self.next += 1;
            let decisive = operator == Operator::Or;
            let shortcut = |target| Node::Shortcut { decisive, target };
            let unfinished = (decisive || operator == Operator::And)
                .then(|| self.add(shortcut(0), start));
            let right = self.binary(level + 1)?;
            left = self.add(Node::Binary(operator, left, right), start);
            if let Some(index) = unfinished {
                self.expression.nodes[index] = shortcut(left);
            }
        }
        Ok(left)
    }

    fn operand(&mut self) -> Parsed {
        use Operator::{Minus, Not, Plus};
        let (token, span) = self.tokens[self.next].clone();
        self.next += 1;
        let node = match token {
            Token::Number(number) => Node::Number(number),
            Token::Name(slot) => Node::Register(slot),
            Token::Operator(operator @ (Not | Minus | Plus)) => {
                Node::Unary(operator, self.nested(1, Self::operand)?)
            }
            Token::Open => {
                let inside = self.nested(1, Self::assignments)?;
                return self.expect(Token::Close).map(|()| inside);
            }
            _ => return Err(Rejection::Malformed),
        };
        Ok(self.add(node, span.start))
    }

    fn nested(
        &mut self,
        levels: usize,
        parse: fn(&mut Self) -> Parsed,
    ) -> Parsed {
        self.depth += levels;
        if self.depth > DEEPEST {
            return Err(Rejection::TooDeep);
        }
        let parsed = stack::with_room(|| parse(self));
        self.depth -= levels;
        parsed
    }

    fn expect(&mut self, token: Token) -> Result<(), Rejection> {
        if self.tokens[self.next].0 != token {
            return Err(Rejection::Malformed);
        }
        self.next += 1;
        Ok(())
    }

    /// Adds a node that reaches from `start` through the last token taken.
    fn add(&mut self, node: Node, start: usize) -> Index {
        self.expression.nodes.push(node);
        let end = self.tokens[self.next - 1].1.end;
        self.expression.spans.push(start..end);
        self.expression.root()
    }
}
