//! Operators and atoms.

use super::Parser;
use crate::lang::sushi::ast::{
    BinaryOp, Expr, ExprKind, Link, Stream, Subscript, Template, UnaryOp,
};
use crate::lang::sushi::error::Result;
use crate::lang::sushi::lexer::Token;
use crate::lang::sushi::span::Point;

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Result<Expr> {
        self.operators_from(0)
    }

    /// An expression that began at `start` and has just ended.
    pub(super) fn finished(&self, start: Point, kind: ExprKind) -> Expr {
        Expr {
            kind,
            span: start.to(self.end),
        }
    }

    fn operators_from(&mut self, loosest: u8) -> Result<Expr> {
        let start = self.start()?;
        let mut left = self.unary()?;
        self.operand_end = Some(self.end);
        while let Some(level) = self.operator()?.map(BinaryOp::precedence)
            && level >= loosest
        {
            let mut links = Vec::new();
            while let Some(op) = self.operator()?
                && op.precedence() == level
            {
                self.advance();
                self.skip_line_break()?;
                let right = self.operators_from(level + 1)?;
                links.push(Link {
                    op,
                    right,
                    end: self.end,
                });
            }
            left = self.finished(start, ExprKind::Chain(Box::new(left), links));
        }
        Ok(left)
    }

    fn operator(&mut self) -> Result<Option<BinaryOp>> {
        Ok(match self.peek()? {
            Token::Fixed(spelling) => BinaryOp::spelled(spelling),
            _ => None,
        })
    }

    fn unary(&mut self) -> Result<Expr> {
        let (token, span) = (self.peek()?, self.next_span()?);
        let is_next = |op: &UnaryOp| token == Token::Fixed(op.spelling());
        if let Some(op) = UnaryOp::ALL.into_iter().find(is_next) {
            self.advance();
            let operand = Box::new(self.nested(span, Self::unary)?);
            return Ok(self.finished(span.start, ExprKind::Unary(op, operand)));
        }
        let first_stage = match token {
            Token::Fixed("!") => self.command()?,
            Token::Name => {
                let name = self.name()?;
                if !self.is_at_atom()? {
                    let variable =
                        self.finished(span.start, ExprKind::Variable(name));
                    return self.subscripts(span.start, variable);
                }
                self.call(name)?
            }
            _ => return self.atom(),
        };
        self.pipe(first_stage)
    }

    pub(super) fn is_at_atom(&mut self) -> Result<bool> {
        Ok(match self.peek()? {
            Token::Fixed("(" | "{" | "true" | "false") => true,
            Token::LineBreak | Token::End => false,
            token @ Token::Fixed(_) => stream_of(token).is_some(),
            _ => true,
        })
    }

    pub(super) fn atom(&mut self) -> Result<Expr> {
        let start = self.start()?;
        let atom = match self.peek()? {
            Token::Fixed("(") => self.parenthesized(start)?,
            Token::Fixed("{") => {
                let kind = self.bracketed("}", Self::collection)?;
                self.finished(start, kind)
            }
            Token::Name => {
                let name = self.name()?;
                self.finished(start, ExprKind::Variable(name))
            }
            Token::String => self.string()?,
            Token::Path => self.path(start, Template::Path)?,
            Token::RelPath => self.path(start, Template::RelPath)?,
            token => {
                let kind = constant(token)
                    .ok_or_else(|| self.unexpected("an expression"))?;
                self.advance();
                self.finished(start, kind)
            }
        };
        self.subscripts(start, atom)
    }

    fn parenthesized(&mut self, start: Point) -> Result<Expr> {
        let inner = self.bracketed(")", |parser| {
            if parser.is_at(")")? {
                return Ok(None);
            }
            let inner = parser.expression()?;
            if parser.is_at(",")? {
                let advice = "arguments are separated by spaces: `f 1 2`";
                return Err(parser.unexpected("`)`").advising(advice));
            }
            Ok(Some(inner))
        })?;
        Ok(match inner {
            None => self.finished(start, ExprKind::Unit),
            Some(
                name @ Expr {
                    kind: ExprKind::Variable(_),
                    ..
                },
            ) => self.finished(start, ExprKind::Paren(Box::new(name))),
            Some(inner) => inner,
        })
    }

    fn collection(&mut self) -> Result<ExprKind> {
        if self.is_at("}")? {
            return Ok(ExprKind::Array(Vec::new()));
        }
        let first = self.expression()?;
        if !self.eat(":")? {
            let mut items = vec![first];
            while self.eat(",")? {
                items.push(self.expression()?);
            }
            return Ok(ExprKind::Array(items));
        }
        let mut entries = vec![(first, self.expression()?)];
        while self.eat(",")? {
            let key = self.expression()?;
            self.expect(":")?;
            entries.push((key, self.expression()?));
        }
        Ok(ExprKind::Map(entries))
    }

    fn subscripts(&mut self, start: Point, target: Expr) -> Result<Expr> {
        let mut subscripts = Vec::new();
        while self.is_at("[")? {
            let index = self.bracketed("]", Self::expression)?;
            subscripts.push(Subscript {
                index,
                end: self.end,
            });
        }
        if subscripts.is_empty() {
            return Ok(target);
        }
        Ok(self.finished(start, ExprKind::Index(Box::new(target), subscripts)))
    }
}

pub(super) fn stream_of(token: Token) -> Option<Stream> {
    let is_named = |stream: &Stream| token == Token::Fixed(stream.spelling());
    Stream::ALL.into_iter().find(is_named)
}

fn constant(token: Token) -> Option<ExprKind> {
    Some(match token {
        Token::Int(number) => ExprKind::Int(number),
        Token::Char(character) => ExprKind::Char(character),
        Token::Fixed("true") => ExprKind::Bool(true),
        Token::Fixed("false") => ExprKind::Bool(false),
        _ => ExprKind::Fd(stream_of(token)?),
    })
}
