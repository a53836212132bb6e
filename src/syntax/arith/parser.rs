//! Arithmetic, by precedence climbing. After a fault no token matches, so the
//! tree closes around what has been read.

use std::ops::Range;

use super::tokens::{self, Token};
use super::{
    ArithError, BinaryOp, Broken, DEEPEST_ARITHMETIC, Deep, Element, Expr,
    Fault, HOLE, Link, Lvalue, Step, UnaryOp,
};
use crate::syntax::Name;
use crate::sys::bytes;
use crate::sys::stack;

pub(super) fn parse(text: &[u8]) -> Result<Expr, Broken> {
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
    error: Option<ArithError>,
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
    ) -> Result<Expr, Broken> {
        let mut parser = Self {
            text,
            token: Token::End,
            start,
            next: start,
            holes,
            depth,
            error: None,
        };
        parser.advance();
        if parser.token == Token::End {
            return Ok(Expr::Number(0));
        }
        let expr = parser.sequence();
        if parser.token != Token::End {
            parser.fail(Fault::Syntax);
        }
        match parser.error {
            None => Ok(expr),
            Some(error) => Err(Broken {
                error,
                beginning: expr,
            }),
        }
    }

    fn advance(&mut self) {
        if self.token == Token::Failed {
            return;
        }
        let start =
            self.text.len() - self.text[self.next..].trim_ascii_start().len();
        let follows_name = matches!(self.token, Token::Name { .. });
        match tokens::scan(self.text, start, follows_name) {
            Ok((token, length)) => {
                if length > 0 {
                    self.start = start;
                }
                (self.token, self.next) = (token, start + length);
            }
            Err(error) => self.record(error),
        }
    }

    /// Only the first fault counts.
    fn record(&mut self, error: ArithError) {
        self.error.get_or_insert(error);
        self.token = Token::Failed;
    }

    fn fail(&mut self, fault: Fault) -> Expr {
        self.record(ArithError {
            fault,
            token: self.start..self.text.len(),
        });
        Expr::Fault
    }

    /// Moves past the last token of an operand.
    fn end_operand(&mut self) {
        self.advance();
        if self.token == Token::Unknown {
            self.fail(Fault::InvalidOperator);
        }
    }

    /// If a fault follows `expr`, nothing that encloses it takes effect.
    fn checked(&self, expr: Expr) -> Expr {
        if self.token != Token::Failed {
            return expr;
        }
        let fault = Link {
            operator: BinaryOp::Right,
            operand: Expr::Fault,
            at: self.start,
        };
        chain(expr, vec![fault])
    }

    fn nested(&mut self, parse: impl FnOnce(&mut Self) -> Expr) -> Expr {
        if self.depth >= DEEPEST_ARITHMETIC {
            return self.fail(Fault::TooDeep);
        }
        self.depth += 1;
        let expr = stack::with_room(|| parse(self));
        let is_marked = self.depth.is_multiple_of(Deep::EVERY);
        self.depth -= 1;
        if is_marked {
            Expr::Deep(Box::new(Deep(expr)))
        } else {
            expr
        }
    }

    fn sequence(&mut self) -> Expr {
        let first = self.assignment();
        let mut links = Vec::new();
        while self.token == Token::Mark(b',') {
            self.advance();
            links.push(Link {
                operator: BinaryOp::Right,
                at: self.start,
                operand: self.assignment(),
            });
        }
        chain(first, links)
    }

    fn assignment(&mut self) -> Expr {
        let left = self.choice();
        let Token::Assign(operator) = self.token else {
            return left;
        };
        let Expr::Read(place) = left else {
            self.fail(Fault::NotAVariable);
            return self.checked(left);
        };
        self.advance();
        let operand = self.nested(Self::assignment);
        Expr::Assign(Box::new((
            place,
            Link {
                operator,
                operand,
                at: self.start,
            },
        )))
    }

    fn choice(&mut self) -> Expr {
        let test = self.binary(1);
        if self.token != Token::Mark(b'?') {
            return test;
        }
        self.advance();
        let if_true = self.branch(Self::sequence, Token::Mark(b':'));
        if self.token != Token::Mark(b':') {
            self.fail(Fault::MissingColon);
        }
        self.advance();
        let if_false = self.branch(Self::choice, Token::End);
        self.checked(Expr::Choice(Box::new([test, if_true, if_false])))
    }

    fn branch(&mut self, parse: fn(&mut Self) -> Expr, end: Token) -> Expr {
        if self.token == Token::End || self.token == end {
            return self.fail(Fault::ExpressionExpected);
        }
        self.nested(parse)
    }

    fn binary(&mut self, lowest: u8) -> Expr {
        let first = self.unary();
        let mut links = Vec::new();
        while let Token::Binary(operator) = self.token
            && precedence(operator) >= lowest
        {
            self.advance();
            links.push(if operator == BinaryOp::Power {
                let operand =
                    self.nested(|parser| parser.binary(precedence(operator)));
                Link {
                    operator,
                    operand,
                    at: self.start,
                }
            } else {
                Link {
                    operator,
                    at: self.start,
                    operand: self.binary(precedence(operator) + 1),
                }
            });
        }
        chain(first, links)
    }

    fn unary(&mut self) -> Expr {
        let operator = match self.token {
            Token::Binary(BinaryOp::Add) => UnaryOp::Plus,
            Token::Binary(BinaryOp::Subtract) => UnaryOp::Minus,
            Token::Mark(b'!') => UnaryOp::Not,
            Token::Mark(b'~') => UnaryOp::Complement,
            _ => return self.operand(),
        };
        self.advance();
        Expr::Unary(operator, Box::new(self.nested(Self::unary)))
    }

    fn operand(&mut self) -> Expr {
        let expr = match self.token {
            Token::Number(value) => Expr::Number(value),
            Token::Hole => {
                self.holes += 1;
                Expr::Hole(self.holes - 1)
            }
            Token::Mark(b'(') => self.parenthesized(),
            Token::Step(amount) => {
                self.advance();
                let step = self.place().map_or(Expr::Fault, |place| {
                    Expr::Step(Box::new(Step {
                        place,
                        amount,
                        yields_old: false,
                    }))
                });
                if let Token::Step(amount) = self.token {
                    self.fail(Fault::SteppedTwice(if amount > 0 {
                        "++"
                    } else {
                        "--"
                    }));
                    return self.checked(step);
                }
                return step;
            }
            _ => {
                let Some(place) = self.place() else {
                    return Expr::Fault;
                };
                let Token::Step(amount) = self.token else {
                    return Expr::Read(place);
                };
                Expr::Step(Box::new(Step {
                    place,
                    amount,
                    yields_old: true,
                }))
            }
        };
        self.end_operand();
        self.checked(expr)
    }

    /// Reads up to the `)`.
    fn parenthesized(&mut self) -> Expr {
        self.advance();
        let inner = self.nested(Self::sequence);
        if self.token != Token::Mark(b')') {
            self.fail(Fault::MissingParenthesis);
        }
        // `(name)` is a value, not something to assign to.
        if matches!(inner, Expr::Read(_)) {
            Expr::Unary(UnaryOp::Plus, Box::new(inner))
        } else {
            inner
        }
    }

    /// `None` after a fault.
    fn place(&mut self) -> Option<Lvalue> {
        let Token::Name { name, subscript } = self.token.clone() else {
            self.fail(Fault::OperandExpected);
            return None;
        };
        let name = Name::new(&self.text[name]);
        let place = match subscript {
            None => Lvalue::Variable(name),
            Some(subscript) => Lvalue::Element(Box::new(Element {
                name,
                index: self.index(subscript.clone()),
                subscript,
            })),
        };
        self.end_operand();
        (self.token != Token::Failed).then_some(place)
    }

    /// What is no expression may still be a key.
    fn index(&mut self, subscript: Range<usize>) -> Option<Expr> {
        let first_hole = self.holes;
        self.holes +=
            bytes::find_all(HOLE, &self.text[subscript.clone()]).count();
        if subscript.is_empty() {
            return None;
        }
        let text = &self.text[..subscript.end];
        let mut is_expression = true;
        let index = self.nested(|outer| {
            Self::whole(text, subscript.start, first_hole, outer.depth)
                .unwrap_or_else(|broken| {
                    is_expression = false;
                    if broken.error.fault == Fault::TooDeep {
                        outer.record(broken.error);
                    }
                    Expr::Fault
                })
        });
        is_expression.then_some(index)
    }
}
