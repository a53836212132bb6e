//! Blocks, and the rules of indentation.

use super::Parser;
use crate::lang::sushi::ast::Block;
use crate::lang::sushi::error::ErrorKind::{EmptyBlock, UnexpectedIndent};
use crate::lang::sushi::error::Result;
use crate::lang::sushi::lexer::Token;
use crate::lang::sushi::span::Point;

impl Parser<'_> {
    pub(super) fn file(&mut self) -> Result<Block> {
        let Some(indent) = self.next_indent()? else {
            return Ok(Block::new());
        };
        self.skip_line_break()?;
        let body = self.statements(indent)?;
        match self.peek()? {
            Token::End => Ok(body),
            _ => self.misindented(),
        }
    }

    /// The indentation of the next line, if this one is at its end.
    pub(super) fn next_indent(&mut self) -> Result<Option<u32>> {
        let lexeme = self.lexeme()?;
        let line_break =
            lexeme.line_break.filter(|_| lexeme.token != Token::End);
        Ok(line_break.map(|line_break| line_break.indent))
    }

    /// Moves to the next line if it begins with `keyword` at `indent`.
    pub(super) fn finds_line(
        &mut self,
        indent: u32,
        keyword: &'static str,
    ) -> Result<bool> {
        let is_there = self.next_indent()? == Some(indent)
            && self.lexeme()?.token == Token::Fixed(keyword);
        if is_there {
            self.skip_line_break()?;
        }
        Ok(is_there)
    }

    /// The block of the header that began at `header`, in a block at `outer`.
    pub(super) fn block(&mut self, header: Point, outer: u32) -> Result<Block> {
        let header = header.to(self.end);
        let block = self.block_or_nothing(outer)?;
        if block.is_empty() {
            return Err(EmptyBlock
                .at(
                    header,
                    "this needs a statement, on its line or indented below it",
                )
                .advising("`()` is a statement that does nothing"));
        }
        Ok(block)
    }

    pub(super) fn block_or_nothing(&mut self, outer: u32) -> Result<Block> {
        let indent = match self.next_indent()? {
            Some(indent) if indent > outer => indent,
            Some(_) => return Ok(Block::new()),
            None if self.peek()? == Token::End => return Ok(Block::new()),
            // After a continued header the block may begin far to the left. It
            // must not then take in the lines of the blocks around it.
            None => match self.start()?.column - 1 {
                indent if indent > outer => indent,
                _ => u32::MAX,
            },
        };
        self.skip_line_break()?;
        let first = self.next_span()?;
        self.nested(first, |parser| parser.statements(indent))
    }

    fn statements(&mut self, indent: u32) -> Result<Block> {
        let mut block = Block::new();
        loop {
            block.push(self.statement(indent)?);
            let has_semicolon = self.eat(";")?;
            match self.next_indent()? {
                Some(next) if next == indent => self.skip_line_break()?,
                Some(next) if next > indent => return self.misindented(),
                Some(_) => return Ok(block),
                None if self.peek()? == Token::End => return Ok(block),
                None if has_semicolon => {}
                None => return Err(self.unexpected("the end of the statement")),
            }
        }
    }

    fn misindented<T>(&mut self) -> Result<T> {
        let span = self.lexeme()?.span;
        Err(UnexpectedIndent
            .at(span, "this line's indentation matches no open block"))
    }
}
