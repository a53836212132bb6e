//! The grammar of commands, by recursive descent with one token of lookahead.
//!
//! Takes the lexer's tokens, and gives the tree. Start at [`complete_command`],
//! then `list`, `compound` and `simple`.

mod compound;
mod condition;
mod function;
mod list;
mod simple;

use std::rc::Rc;

use super::ast::{Command, CommandKind, List, Node, Redirect, Word};
use super::lexer::{Context, Lexer, Operator, Token, TokenKind};
use super::{Problem, Result, SyntaxError};
use crate::source::{Position, Span};
use crate::sys::stack;

pub(super) fn complete_command(lexer: &mut Lexer) -> Result<Option<List>> {
    Parser::new(lexer).line()
}

/// The commands of `$(…)` or `${ …; }`, and the `closer` after them.
pub(super) fn substitution(lexer: &mut Lexer, closer: u8) -> Result<List> {
    let mut parser = Parser::new(lexer);
    loop {
        let result = parser.optional_list().and_then(|commands| {
            match closer {
                b'}' => parser.expect_word("}")?,
                _ => parser.expect_operator(Operator::Close)?,
            }
            Ok(commands)
        });
        // A draft is read on to the closer, so that the quotes around it still match.
        match result {
            Err(error) if parser.lexer.tolerates(&error) => {
                if error.problem == Problem::UnexpectedToken(vec![closer]) {
                    return Ok(List::new());
                }
            }
            result => return result,
        }
    }
}

struct Parser<'l, 'a> {
    lexer: &'l mut Lexer<'a>,
    peeked: Option<Token>,
    is_in_function: bool,
}

impl<'l, 'a> Parser<'l, 'a> {
    fn new(lexer: &'l mut Lexer<'a>) -> Self {
        Self {
            lexer,
            peeked: None,
            is_in_function: false,
        }
    }

    /// The end of the last token that was taken.
    #[inline]
    fn end(&self) -> Position {
        self.lexer.end_of_token(self.peeked.is_some())
    }

    /// A command that has just been read.
    fn node(&self, kind: CommandKind, position: Position) -> Node {
        let line = self.lexer.counted_line(position.line);
        self.node_with(kind, Vec::new(), position, line)
    }

    /// A command that has just been read, with its redirections and `$LINENO`.
    #[inline(always)]
    fn node_with(
        &self,
        kind: CommandKind,
        redirects: Vec<Redirect>,
        position: Position,
        line: u32,
    ) -> Node {
        let end = self.end();
        Rc::new(Command {
            counter: Default::default(),
            kind,
            redirects,
            span: Span {
                start: position.offset,
                end: end.offset,
            },
            first_line: position.line,
            last_line: end.line,
            line,
            ends_line: false,
        })
    }

    /// The context counts only if the token has not been read yet.
    #[inline(always)]
    fn peek(&mut self, context: Context) -> Result<&Token> {
        match self.peeked {
            Some(ref token) => Ok(token),
            None => self.read_token(context),
        }
    }

    #[inline(never)]
    fn read_token(&mut self, context: Context) -> Result<&Token> {
        self.lexer.read_token(context, &mut self.peeked)
    }

    #[inline(always)]
    fn next(&mut self, context: Context) -> Result<Token> {
        loop {
            if let Some(token) = self.peeked.take() {
                return Ok(token);
            }
            self.read_token(context)?;
        }
    }

    /// Consumes the operator that has been looked at. It has nothing to drop.
    #[inline(always)]
    fn skip_operator(&mut self) {
        std::mem::forget(self.peeked.take());
    }

    #[inline(always)]
    fn eat_operator(
        &mut self,
        context: Context,
        operator: Operator,
    ) -> Result<bool> {
        let is_next = self.peek(context)?.operator() == Some(operator);
        if is_next {
            self.skip_operator();
        }
        Ok(is_next)
    }

    #[inline(always)]
    fn eat_word(&mut self, context: Context, word: &str) -> Result<bool> {
        let is_next = self.peek(context)?.literal() == word.as_bytes();
        if is_next {
            self.skip_keyword();
        }
        Ok(is_next)
    }

    /// Consumes the token that has been looked at, as a reserved word.
    #[inline]
    fn skip_keyword(&mut self) {
        if let Some(token) = self.peeked.take() {
            self.lexer.note_keyword(&token);
        }
    }

    #[inline(always)]
    fn skip_newlines(&mut self, context: Context) -> Result<()> {
        while self.eat_operator(context, Operator::Newline)? {}
        Ok(())
    }

    /// The error for the token that comes next.
    fn unexpected(&mut self) -> Box<SyntaxError> {
        self.next(Context::Argument)
            .map_or_else(|error| error, |token| self.lexer.unexpected(&token))
    }

    fn expect_operator(&mut self, operator: Operator) -> Result<()> {
        if self.eat_operator(Context::Argument, operator)? {
            Ok(())
        } else {
            Err(self.unexpected())
        }
    }

    fn expect_word(&mut self, word: &'static str) -> Result<()> {
        if self.eat_word(Context::Argument, word)? {
            return Ok(());
        }
        let mut error = self.unexpected();
        error.expected = Some(word);
        Err(error)
    }

    /// Consumes the token that has been looked at, if it is a word.
    #[inline(always)]
    fn take_word(&mut self) -> Option<Word> {
        let is_word = |it: &mut Token| matches!(it.kind, TokenKind::Word(_));
        match self.peeked.take_if(is_word)?.kind {
            TokenKind::Word(word) => Some(word),
            _ => None,
        }
    }

    fn optional_word(&mut self, context: Context) -> Result<Option<Word>> {
        self.peek(context)?;
        Ok(self.take_word())
    }

    /// A word that must come before the line ends.
    fn word(&mut self, context: Context) -> Result<Word> {
        self.optional_word(context)?
            .ok_or_else(|| self.unexpected_in_line())
    }

    /// The error for the token that has been looked at, where a newline may not
    /// stand. The end of the text counts as one.
    fn unexpected_in_line(&mut self) -> Box<SyntaxError> {
        if let Some(Token {
            kind: TokenKind::Operator(operator @ Operator::End),
            ..
        }) = &mut self.peeked
        {
            *operator = Operator::Newline;
        }
        self.unexpected()
    }

    /// Parses one level deeper.
    fn nested<T>(
        &mut self,
        parse: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.lexer.enter()?;
        let result = stack::with_room(|| parse(self));
        self.lexer.leave();
        result
    }

    /// Parses the inside of a construct, which an error there will name.
    fn inside<T>(
        &mut self,
        opener: &'static str,
        position: Position,
        parse: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.nested(parse).map_err(|mut error| {
            error.opened.get_or_insert((opener, position));
            error
        })
    }
}
