//! Statements. `indent` is always that of the block which holds them.

use std::cell::Cell;

use super::Parser;
use crate::lang::sushi::ast::{
    Arm, Block, Expr, ExprKind, Statement, StatementKind,
};
use crate::lang::sushi::error::ErrorKind::{InvalidLoopLevel, SyntaxError};
use crate::lang::sushi::error::Result;
use crate::lang::sushi::lexer::Token;
use crate::lang::sushi::span::Point;

impl Parser<'_> {
    pub(super) fn statement(&mut self, indent: u32) -> Result<Statement> {
        let start = self.start()?;
        let kind = match self.peek()? {
            Token::Fixed("export" | "define") => self.definition(indent)?,
            Token::Fixed("return") => self.return_statement()?,
            Token::Fixed("break") => StatementKind::Break(self.loop_level()?),
            Token::Fixed("continue") => {
                StatementKind::Continue(self.loop_level()?)
            }
            Token::Fixed("if") => self.if_statement(indent)?,
            Token::Fixed("for") => self.for_statement(indent)?,
            Token::Fixed("switch") => self.switch_statement(indent)?,
            Token::Fixed("else") => {
                let problem =
                    "`else` must begin a line, at the indentation of its `if`";
                return Err(SyntaxError.at(self.next_span()?, problem));
            }
            _ => self.assignment_or_expression()?,
        };
        Ok(Statement {
            kind,
            span: start.to(self.end),
        })
    }

    fn assignment_or_expression(&mut self) -> Result<StatementKind> {
        let target = self.expression()?;
        if !self.is_at("=")? {
            return Ok(StatementKind::Expr(target));
        }
        let value = self.assigned_value()?;
        Ok(StatementKind::Assign { target, value })
    }

    /// `= expr`
    pub(super) fn assigned_value(&mut self) -> Result<Expr> {
        self.expect("=")?;
        self.skip_line_break()?;
        self.expression()
    }

    fn return_statement(&mut self) -> Result<StatementKind> {
        if !self.is_in_function {
            return Err(SyntaxError
                .at(self.next_span()?, "`return` is outside any function")
                .advising("`! exit 0` ends the program"));
        }
        self.advance();
        let value = match self.peek()? {
            Token::LineBreak | Token::End | Token::Fixed(";") => None,
            _ => Some(self.expression()?),
        };
        Ok(StatementKind::Return {
            value,
            is_recursive: Cell::default(),
        })
    }

    fn loop_level(&mut self) -> Result<usize> {
        let start = self.start()?;
        self.advance();
        let mut level = 1;
        if let Token::Int(given) = self.peek()? {
            self.advance();
            level = usize::try_from(given).unwrap_or(usize::MAX);
        }
        let problem = match self.loops {
            loops if (1..=loops).contains(&level) => return Ok(level),
            0 => "there is no loop around this".to_owned(),
            loops => format!(
                "the level must be from 1 to {loops}, the number of loops around this"
            ),
        };
        Err(InvalidLoopLevel.at(start.to(self.end), problem))
    }

    /// The `:` or line break between a header and its block.
    fn header_end(&mut self) -> Result<()> {
        if self.eat(":")?
            || matches!(self.peek()?, Token::LineBreak | Token::End)
        {
            return Ok(());
        }
        let is_assignment = self.is_at("=")?;
        let error = self.unexpected("`:` or the end of the line");
        Err(if is_assignment {
            error.advising("`==` compares")
        } else {
            error
        })
    }

    /// The block after `else` or `default`, which has been taken.
    fn last_resort(&mut self, keyword: Point, indent: u32) -> Result<Block> {
        self.eat(":")?;
        self.block(keyword, indent)
    }

    fn if_statement(&mut self, indent: u32) -> Result<StatementKind> {
        let mut arms = Vec::new();
        let otherwise = loop {
            let start = self.start()?;
            self.advance();
            let test = self.expression()?;
            self.header_end()?;
            let body = self.block(start, indent)?;
            arms.push(Arm {
                test,
                body,
                span: start.to(self.end),
            });
            if !self.finds_line(indent, "else")? {
                break None;
            }
            let keyword = self.start()?;
            self.advance();
            if !self.is_at("if")? {
                break Some(self.last_resort(keyword, indent)?);
            }
        };
        Ok(StatementKind::If { arms, otherwise })
    }

    fn for_statement(&mut self, indent: u32) -> Result<StatementKind> {
        let start = self.start()?;
        self.advance();
        let condition = self.expression()?;
        Ok(match condition.kind {
            ExprKind::Variable(name) if self.eat("in")? => {
                let range = self.expression()?;
                let body = self.loop_body(start, indent)?;
                StatementKind::For { name, range, body }
            }
            _ => {
                let body = self.loop_body(start, indent)?;
                StatementKind::While { condition, body }
            }
        })
    }

    fn loop_body(&mut self, header: Point, indent: u32) -> Result<Block> {
        self.header_end()?;
        self.loops += 1;
        let body = self.block(header, indent)?;
        self.loops -= 1;
        Ok(body)
    }

    fn switch_statement(&mut self, indent: u32) -> Result<StatementKind> {
        self.advance();
        let value = self.expression()?;
        self.eat(":")?;
        let case_indent = match self.next_indent()? {
            Some(next) if next < indent => {
                return Err(self.unexpected("`case`"));
            }
            Some(next) => next,
            None => self.start()?.column - 1,
        };
        self.skip_line_break()?;
        let mut cases = vec![self.case(case_indent)?];
        while self.finds_line(case_indent, "case")? {
            cases.push(self.case(case_indent)?);
        }
        let mut default = None;
        if self.finds_line(case_indent, "default")? {
            let keyword = self.start()?;
            self.advance();
            default = Some(self.last_resort(keyword, case_indent)?);
        }
        Ok(StatementKind::Switch {
            value,
            cases,
            default,
        })
    }

    fn case(&mut self, indent: u32) -> Result<Arm> {
        let start = self.start()?;
        self.expect("case")?;
        let test = self.expression()?;
        self.header_end()?;
        let body = self.block_or_nothing(indent)?;
        Ok(Arm {
            test,
            body,
            span: start.to(self.end),
        })
    }
}
