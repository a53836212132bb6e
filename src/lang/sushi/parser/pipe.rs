//! Calls, commands, redirections and pipes.

use std::cell::Cell;

use super::Parser;
use super::expression::stream_of;
use crate::lang::sushi::ast::{
    Action, Expr, ExprKind, Name, Redirect, RedirectMode, Stage, Stream, Word,
};
use crate::lang::sushi::error::ErrorKind::SyntaxError;
use crate::lang::sushi::error::Result;
use crate::lang::sushi::lexer::Token;
use crate::lang::sushi::span::Point;

impl Parser<'_> {
    pub(super) fn pipe(&mut self, mut stage: Stage) -> Result<Expr> {
        let start = stage.span.start;
        let mut stages = Vec::with_capacity(1);
        loop {
            let is_last = !self.eat("|")?;
            let mut captures =
                stage.redirects.iter().filter_map(|item| item.here);
            if let Some(misplaced) = captures.nth(usize::from(is_last)) {
                let problem = "`to here` may appear only once, in the last stage of a pipe";
                return Err(SyntaxError.at(misplaced, problem));
            }
            stages.push(stage);
            if is_last {
                return Ok(self.finished(start, ExprKind::Pipe(stages)));
            }
            self.skip_line_break()?;
            stage = match self.peek()? {
                Token::Fixed("!") => self.command()?,
                Token::Name => self.name().and_then(|name| self.call(name))?,
                Token::Fixed("|") => {
                    let problem =
                        "there is no `||`; write `! a, or ! b`, or quote it";
                    return Err(SyntaxError.at(self.next_span()?, problem));
                }
                _ => {
                    return Err(
                        self.unexpected("a command (`! ...`) or a call")
                    );
                }
            };
        }
    }

    pub(super) fn call(&mut self, name: Name) -> Result<Stage> {
        let mut arguments = Vec::new();
        while self.is_at_atom()? {
            arguments.push(self.atom()?);
        }
        if arguments.is_empty() {
            let advice = format!(
                "call a function as `{0}()`, or run a program as `! {0}`",
                name.text
            );
            return Err(self.unexpected("an argument").advising(advice));
        }
        self.stage(name.span.start, Action::Call { name, arguments })
    }

    pub(super) fn command(&mut self) -> Result<Stage> {
        let start = self.start()?;
        self.advance();
        let mut words = Vec::new();
        while self.lexer.find_word() {
            let expr = self.word()?;
            self.lints.check_word(&expr);
            words.push(Word {
                expr,
                variable: Cell::default(),
            });
        }
        let terminator = self.lexer.upcoming();
        if let (Some(':'), place) = terminator {
            self.lints.note_terminator(
                ':',
                place,
                !self.lexer.is_before_blank(),
            );
        }
        if words.is_empty() {
            return Err(self.unexpected("a command"));
        }
        // In brackets a line break is not seen, but has ended the command.
        if let (Some(','), place) = terminator {
            self.expect(",")?;
            let next = self.peek();
            let leads_on = matches!(
                next,
                Ok(Token::Fixed(
                    "redirect"
                        | "and"
                        | "or"
                        | "=="
                        | "!="
                        | "|"
                        | ":"
                        | ";"
                        | ")"
                        | "}"
                ))
            );
            self.lints.note_terminator(',', place, !leads_on);
            next?;
        }
        self.stage(start, Action::Command(words))
    }

    fn stage(&mut self, start: Point, action: Action) -> Result<Stage> {
        let mut redirects = Vec::new();
        let mut has_more = self.eat("redirect")?;
        while has_more {
            redirects.push(self.redirect()?);
            has_more = self.is_at_further_redirect()? && self.eat(",")?;
        }
        Ok(Stage {
            action,
            redirects,
            span: start.to(self.end),
        })
    }

    /// In brackets, a comma may instead lead to the next element.
    fn is_at_further_redirect(&mut self) -> Result<bool> {
        if !self.is_at(",")? {
            return Ok(false);
        }
        if !self.is_in_brackets {
            return Ok(true);
        }
        let mut ahead = self.lexer.clone();
        let mut token = ahead.lexeme(true)?.token;
        if stream_of(token).is_some() {
            token = ahead.lexeme(true)?.token;
        }
        Ok(matches!(token, Token::Fixed("to" | "from")))
    }

    fn redirect(&mut self) -> Result<Redirect> {
        let start = self.start()?;
        let stream = stream_of(self.peek()?).inspect(|_| self.advance());
        let mut here = None;
        let (mode, target) = if self.eat("from")? {
            (RedirectMode::From, Some(self.atom()?))
        } else if !self.eat("to")? {
            return Err(self.unexpected("`to` or `from`"));
        } else if self.is_at("here")? {
            here = Some(self.next_span()?);
            self.advance();
            (RedirectMode::Here, None)
        } else {
            let target = self.atom()?;
            let mode = if self.eat("append")? {
                RedirectMode::Append
            } else {
                RedirectMode::To
            };
            (mode, Some(target))
        };
        let stream = stream.unwrap_or(match mode {
            RedirectMode::From => Stream::Stdin,
            _ => Stream::Stdout,
        });
        Ok(Redirect {
            stream,
            mode,
            target,
            here,
            span: start.to(self.end),
        })
    }
}
