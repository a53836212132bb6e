//! Arithmetic, by precedence climbing.

use std::ops::Range;

use super::tokens::{self, Token};
use super::{
    ArithError, BinaryOp, DEEPEST_ARITHMETIC, Deep, Element, Expr, Fault, HOLE,
    Link, Place, Step, UnaryOp,
};
use crate::syntax::Name;
use crate::sys::stack;

type Result<T> = std::result::Result<T, ArithError>;

pub(super) fn parse(text: &[u8]) -> Result<Expr> {
    Parser::whole(text, 0, 0, 0)
}

struct Parser<'a> {
    text: &'a [u8],
    token: Token,
    /// Where the last token that was not the end starts.
    start: usize,
    next: usize,
    /// How many holes come before the current token.
    holes: usize,
    depth: u32,
}

fn precedence(operator: BinaryOp) -> u8 {
    use BinaryOp::*;
    match operator {
        Right => 0,
        Or => 1,
        And => 2,
        BitOr => 3,
        BitXor => 4,
        BitAnd => 5,
        Equal | NotEqual => 6,
        Less | LessOrEqual | Greater | GreaterOrEqual => 7,
        ShiftLeft | ShiftRight => 8,
        Add | Subtract => 9,
        Multiply | Divide | Remainder => 10,
        Power => 11,
    }
}

fn chain(first: Expr, links: Vec<Link>) -> Expr {
    if links.is_empty() {
        first
    } else {
        Expr::Chain(Box::new(first), links)
    }
}

impl<'a> Parser<'a> {
    fn whole(
        text: &'a [u8],
        start: usize,
        holes: usize,
        depth: u32,
    ) -> Result<Expr> {
        let mut parser = Self {
            text,
            token: Token::End,
            start,
            next: start,
            holes,
            depth,
        };
        parser.advance()?;
        if parser.token == Token::End {
            return Ok(Expr::Number(0));
        }
        let expr = parser.sequence()?;
        if parser.token == Token::End {
            Ok(expr)
        } else {
            Err(parser.unexpected(Fault::Syntax))
        }
    }

    fn advance(&mut self) -> Result<()> {
        let start =
            self.text.len() - self.text[self.next..].trim_ascii_start().len();
        let length;
        (self.token, length) = tokens::scan(
            self.text,
            start,
            matches!(self.token, Token::Name { .. }),
        )?;
        if length > 0 {
            self.start = start;
        }
        self.next = start + length;
        Ok(())
    }

    fn error(&self, fault: Fault) -> ArithError {
        ArithError {
            fault,
            token: self.start..self.text.len(),
        }
    }

    /// The error for a token that stands where an operator should.
    fn unexpected(&self, fault: Fault) -> ArithError {
        self.error(if self.token == Token::Unknown {
            Fault::InvalidOperator
        } else {
            fault
        })
    }

    fn expect(&mut self, mark: u8, fault: Fault) -> Result<()> {
        if self.token == Token::Mark(mark) {
            self.advance()
        } else {
            Err(self.unexpected(fault))
        }
    }

    fn nested(
        &mut self,
        parse: impl FnOnce(&mut Self) -> Result<Expr>,
    ) -> Result<Expr> {
        if self.depth >= DEEPEST_ARITHMETIC {
            return Err(self.error(Fault::TooDeep));
        }
        self.depth += 1;
        let expr = stack::with_room(|| parse(self));
        let is_marked = self.depth.is_multiple_of(Deep::EVERY);
        self.depth -= 1;
        expr.map(|expr| {
            if is_marked {
                Expr::Deep(Box::new(Deep(expr)))
            } else {
                expr
            }
        })
    }

    fn sequence(&mut self) -> Result<Expr> {
        let first = self.assignment()?;
        let mut links = Vec::new();
        while self.token == Token::Mark(b',') {
            self.advance()?;
            links.push(Link {
                operator: BinaryOp::Right,
                at: self.start,
                operand: self.assignment()?,
            });
        }
        Ok(chain(first, links))
    }

    fn assignment(&mut self) -> Result<Expr> {
        let left = self.choice()?;
        let Token::Assign(operator) = self.token else {
            return Ok(left);
        };
        let Expr::Read(place) = left else {
            return Err(self.error(Fault::NotAVariable));
        };
        self.advance()?;
        let operand = self.nested(Self::assignment)?;
        Ok(Expr::Assign(Box::new((
            place,
            Link {
                operator,
                operand,
                at: self.start,
            },
        ))))
    }

    fn choice(&mut self) -> Result<Expr> {
        let test = self.binary(1)?;
        if self.token != Token::Mark(b'?') {
            return Ok(test);
        }
        self.advance()?;
        if matches!(self.token, Token::End | Token::Mark(b':')) {
            return Err(self.error(Fault::ExpressionExpected));
        }
        let if_true = self.nested(Self::sequence)?;
        self.expect(b':', Fault::MissingColon)?;
        if self.token == Token::End {
            return Err(self.error(Fault::ExpressionExpected));
        }
        Ok(Expr::Choice(Box::new([
            test,
            if_true,
            self.nested(Self::choice)?,
        ])))
    }

    fn binary(&mut self, lowest: u8) -> Result<Expr> {
        let first = self.unary()?;
        let mut links = Vec::new();
        while let Token::Binary(operator) = self.token
            && precedence(operator) >= lowest
        {
            self.advance()?;
            links.push(if operator == BinaryOp::Power {
                let operand =
                    self.nested(|parser| parser.binary(precedence(operator)))?;
                Link {
                    operator,
                    operand,
                    at: self.start,
                }
            } else {
                Link {
                    operator,
                    at: self.start,
                    operand: self.binary(precedence(operator) + 1)?,
                }
            });
        }
        Ok(chain(first, links))
    }

    fn unary(&mut self) -> Result<Expr> {
        let operator = match self.token {
            Token::Binary(BinaryOp::Add) => UnaryOp::Plus,
            Token::Binary(BinaryOp::Subtract) => UnaryOp::Minus,
            Token::Mark(b'!') => UnaryOp::Not,
            Token::Mark(b'~') => UnaryOp::Complement,
            _ => return self.operand(),
        };
        self.advance()?;
        Ok(Expr::Unary(operator, Box::new(self.nested(Self::unary)?)))
    }

    fn operand(&mut self) -> Result<Expr> {
        let expr = match self.token {
            Token::Number(value) => Expr::Number(value),
            Token::Hole => {
                self.holes += 1;
                Expr::Hole(self.holes - 1)
            }
            Token::Mark(b'(') => {
                self.advance()?;
                let inner = self.nested(Self::sequence)?;
                self.expect(b')', Fault::MissingParenthesis)?;
                // `(name)` is a value, not something to assign to.
                return Ok(if matches!(inner, Expr::Read(_)) {
                    Expr::Unary(UnaryOp::Plus, Box::new(inner))
                } else {
                    inner
                });
            }
            Token::Step(amount) => {
                self.advance()?;
                return Ok(Expr::Step(Box::new(Step {
                    place: self.place()?,
                    amount,
                    yields_old: false,
                })));
            }
            _ => {
                let place = self.place()?;
                let Token::Step(amount) = self.token else {
                    return Ok(Expr::Read(place));
                };
                Expr::Step(Box::new(Step {
                    place,
                    amount,
                    yields_old: true,
                }))
            }
        };
        self.advance()?;
        Ok(expr)
    }

    fn place(&mut self) -> Result<Place> {
        let Token::Name { name, subscript } = self.token.clone() else {
            return Err(self.error(Fault::OperandExpected));
        };
        let name = Name::new(&self.text[name]);
        let place = match subscript {
            None => Place::Variable(name),
            Some(subscript) => Place::Element(Box::new(Element {
                name,
                index: self.index(subscript.clone())?,
                subscript,
            })),
        };
        self.advance()?;
        Ok(place)
    }

    /// What is no expression may still be a key.
    fn index(&mut self, subscript: Range<usize>) -> Result<Option<Expr>> {
        let first_hole = self.holes;
        self.holes +=
            memchr::memchr_iter(HOLE, &self.text[subscript.clone()]).count();
        if subscript.is_empty() {
            return Ok(None);
        }
        let text = &self.text[..subscript.end];
        match self.nested(|outer| {
            Self::whole(text, subscript.start, first_hole, outer.depth)
        }) {
            Err(error) if error.fault == Fault::TooDeep => Err(error),
            parsed => Ok(parsed.ok()),
        }
    }
}
