//! Parses an expression by precedence climbing.

use super::lexer::{Lexer, Token};
use crate::lang::urql::error::{Problem, Syntax};
use crate::lang::urql::expression::{Expression, Operator, Step};
use crate::lang::urql::text::{DEEPEST, Name};
use crate::sys::stack;

/// From the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Product,
    Operand,
}

/// The level of an operator, and that of its right side.
fn levels(operator: Operator) -> (Level, Level) {
    match operator {
        Operator::Or => (Level::Or, Level::And),
        Operator::And => (Level::And, Level::Not),
        Operator::Plus | Operator::Minus => (Level::Sum, Level::Product),
        Operator::Times | Operator::Divide => (Level::Product, Level::Operand),
        _ => (Level::Comparison, Level::Sum),
    }
}

/// Stops before the first token that cannot continue the expression.
pub fn parse(lexer: &mut Lexer) -> Result<Expression, Problem> {
    let mut parser = Parser {
        lexer,
        steps: Vec::new(),
        depth: 0,
    };
    parser.expression(Level::Or)?;
    Ok(Expression(parser.steps))
}

/// An expression that nothing may follow.
pub fn parse_whole(mut lexer: Lexer) -> Result<Expression, Problem> {
    let expression = parse(&mut lexer)?;
    match lexer.next()? {
        Token::End => Ok(expression),
        _ => Err(Syntax::MalformedExpression.into()),
    }
}

struct Parser<'p, 'r, 'a> {
    lexer: &'p mut Lexer<'r, 'a>,
    steps: Vec<Step>,
    depth: usize,
}

impl Parser<'_, '_, '_> {
    fn expression(&mut self, loosest: Level) -> Result<(), Problem> {
        self.operand(loosest)?;
        while let &Token::Operator(operator) = self.lexer.peek()?
            && let (level, right_level) = levels(operator)
            && level >= loosest
        {
            self.lexer.next()?;
            self.expression(right_level)?;
            self.steps.push(Step::Binary(operator));
        }
        Ok(())
    }

    fn operand(&mut self, loosest: Level) -> Result<(), Problem> {
        let step = match self.lexer.next()? {
            Token::Number(number) => match self.lexer.name()? {
                // `3 coins` is `coins >= 3`.
                Some(name) => {
                    self.steps.extend([
                        Step::Name(Name::new(name)),
                        Step::Number(number),
                    ]);
                    Step::Binary(Operator::GreaterOrEqual)
                }
                None => Step::Number(number),
            },
            Token::String(text) => Step::String(text),
            Token::Name(name) => Step::Name(Name::new(name)),
            Token::Not if loosest <= Level::Not => {
                self.nested(Level::Not)?;
                Step::Not
            }
            Token::Operator(sign @ (Operator::Plus | Operator::Minus)) => {
                self.nested(Level::Operand)?;
                Step::Sign(if sign == Operator::Plus { 1.0 } else { -1.0 })
            }
            Token::Open => {
                self.nested(Level::Or)?;
                return match self.lexer.next()? {
                    Token::Close => Ok(()),
                    _ => Err(Syntax::UnclosedParenthesis.into()),
                };
            }
            Token::UnclosedString => return Err(Syntax::UnclosedString.into()),
            _ => return Err(Syntax::MalformedExpression.into()),
        };
        self.steps.push(step);
        Ok(())
    }

    fn nested(&mut self, loosest: Level) -> Result<(), Problem> {
        if self.depth == DEEPEST {
            return Err(Syntax::TooDeep.into());
        }
        self.depth += 1;
        stack::with_room(|| self.expression(loosest))?;
        self.depth -= 1;
        Ok(())
    }
}
