//! A recursive-descent parser, from text to the syntax tree. This file has its
//! view of the tokens; the grammar starts at `file` in `layout`.
//!
//! Start at [`parse`].

mod definition;
mod expression;
mod layout;
mod pipe;
mod statement;
mod template;

use super::ast::{Name, Script};
use super::error::ErrorKind::{NestingTooDeep, SyntaxError};
use super::error::{Error, HOW_TO_DIVIDE, Result};
use super::lexer::{Lexeme, Lexer, Token};
use super::lint::Lints;
use super::span::{Point, Span};
use super::types::{DEEPEST_NESTING, Signatures};
use crate::sys::stack;

pub fn parse(text: &str, lints: &mut Lints) -> Result<Script> {
    let mut parser = Parser {
        lexer: Lexer::new(text),
        lints,
        next: None,
        end: Point::START,
        operand_end: None,
        nesting: 0,
        is_in_brackets: false,
        is_in_function: false,
        loops: 0,
        signatures: Signatures::default(),
    };
    let body = parser.file()?;
    Ok(Script {
        body,
        signatures: parser.signatures,
    })
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    lints: &'a mut Lints,
    /// Read only when asked for, since the token before may change the rules.
    next: Option<Lexeme>,
    /// The last character of what has been parsed.
    end: Point,
    /// The last character of the latest operand.
    operand_end: Option<Point>,
    nesting: u32,
    is_in_brackets: bool,
    is_in_function: bool,
    /// How many are open in this function.
    loops: usize,
    signatures: Signatures,
}

impl Parser<'_> {
    fn lexeme(&mut self) -> Result<&mut Lexeme> {
        match &mut self.next {
            Some(lexeme) => Ok(lexeme),
            next => Ok(next.insert(self.lexer.lexeme(self.is_in_brackets)?)),
        }
    }

    fn peek(&mut self) -> Result<Token> {
        let lexeme = self.lexeme()?;
        Ok(match lexeme.line_break {
            Some(_) if lexeme.token != Token::End => Token::LineBreak,
            _ => lexeme.token,
        })
    }

    fn next_span(&mut self) -> Result<Span> {
        let lexeme = self.lexeme()?;
        Ok(lexeme
            .line_break
            .map_or(lexeme.span, |line_break| line_break.place.span()))
    }

    fn start(&mut self) -> Result<Point> {
        Ok(self.next_span()?.start)
    }

    /// Drops the token that has been peeked at.
    fn advance(&mut self) {
        if let Some(lexeme) = self.next.take() {
            self.end = lexeme.span.end;
        }
    }

    fn skip_line_break(&mut self) -> Result<()> {
        self.lexeme()?.line_break = None;
        Ok(())
    }

    fn is_at(&mut self, fixed: &'static str) -> Result<bool> {
        Ok(self.peek()? == Token::Fixed(fixed))
    }

    fn eat(&mut self, fixed: &'static str) -> Result<bool> {
        let is_there = self.is_at(fixed)?;
        if is_there {
            self.advance();
        }
        Ok(is_there)
    }

    fn expect(&mut self, fixed: &'static str) -> Result<()> {
        if self.eat(fixed)? {
            Ok(())
        } else {
            Err(self.unexpected(&format!("`{fixed}`")))
        }
    }

    fn name(&mut self) -> Result<Name> {
        if self.peek()? != Token::Name {
            return Err(self.unexpected("a name"));
        }
        let lexeme = self.lexeme()?;
        let name = Name::new(std::mem::take(&mut lexeme.name), lexeme.span);
        self.advance();
        Ok(name)
    }

    fn unexpected(&mut self, wanted: &str) -> Box<Error> {
        let is_after_operand = self.operand_end == Some(self.end);
        match (self.describe_next(), self.next_span()) {
            (Ok(found), Ok(span)) => {
                let error = SyntaxError
                    .at(span, format!("expected {wanted}, found {found}"));
                match (self.peek(), self.lexer.upcoming().0) {
                    (Ok(Token::Path), Some('/')) if is_after_operand => {
                        error.advising(HOW_TO_DIVIDE)
                    }
                    _ => error,
                }
            }
            (Err(error), _) | (_, Err(error)) => error,
        }
    }

    fn describe_next(&mut self) -> Result<String> {
        Ok(match self.peek()? {
            Token::Name => format!("`{}`", self.lexeme()?.name),
            Token::Fixed(fixed) => format!("`{fixed}`"),
            Token::Int(number) => format!("`{number}`"),
            Token::Char(_) => "a character".to_owned(),
            Token::String => "a string".to_owned(),
            Token::Path | Token::RelPath => "a path".to_owned(),
            Token::LineBreak => "the end of the line".to_owned(),
            Token::End => "the end of the program".to_owned(),
        })
    }

    /// Parses what `opener` begins, one level further in.
    fn nested<T>(
        &mut self,
        opener: Span,
        parse: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        if self.nesting == DEEPEST_NESTING {
            let problem = format!(
                "the program nests more than {DEEPEST_NESTING} deep here"
            );
            return Err(NestingTooDeep.at(opener, problem));
        }
        self.nesting += 1;
        let parsed = stack::with_room(|| parse(self));
        self.nesting -= 1;
        parsed
    }

    /// Parses the bracket that is next, what it holds, and `closer`.
    fn bracketed<T>(
        &mut self,
        closer: &'static str,
        parse: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let opener = self.next_span()?;
        self.advance();
        self.enclosed(opener, closer, parse)
    }

    fn enclosed<T>(
        &mut self,
        opener: Span,
        closer: &'static str,
        parse: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let was_in_brackets = std::mem::replace(&mut self.is_in_brackets, true);
        let parsed = self.nested(opener, parse)?;
        self.expect(closer)
            .map_err(|error| error.noting(opener, "opened here"))?;
        self.is_in_brackets = was_in_brackets;
        Ok(parsed)
    }
}
