//! Strings, paths and command words: text with expressions in it.

use super::Parser;
use crate::lang::sushi::ast::{Expr, ExprKind, Template};
use crate::lang::sushi::error::ErrorKind::SyntaxError;
use crate::lang::sushi::error::Result;
use crate::lang::sushi::lexer::{Context, Lexer, Piece, Token};
use crate::lang::sushi::span::{Point, Span};

impl Parser<'_> {
    pub(super) fn string(&mut self) -> Result<Expr> {
        self.advance();
        let quote = self.lexer.open_string();
        let parts = self.parts(Context::String(quote))?;
        Ok(self.template(quote, Template::String, parts))
    }

    pub(super) fn path(
        &mut self,
        start: Point,
        template: Template,
    ) -> Result<Expr> {
        self.advance();
        let parts = match self.lexer.bare_path() {
            Some((text, span)) => vec![Expr {
                kind: ExprKind::Text(text),
                span,
            }],
            None => self.parts(Context::Path)?,
        };
        self.lints.check_unquoted(&parts);
        Ok(self.template(start, template, parts))
    }

    /// Raw text, strings and characters, as many as touch.
    pub(super) fn word(&mut self) -> Result<Expr> {
        let (_, start) = self.lexer.upcoming();
        let mut parts = Vec::new();
        loop {
            parts.append(&mut self.parts(Context::Word)?);
            match self.lexer.upcoming() {
                (Some('"'), _) => parts.push(self.string()?),
                (Some('\''), quote) => {
                    let kind = ExprKind::Char(self.lexer.character()?);
                    let span = quote.to(self.lexer.last_place());
                    parts.push(Expr { kind, span });
                }
                _ => return Ok(self.template(start, Template::Word, parts)),
            }
        }
    }

    fn template(
        &mut self,
        start: Point,
        template: Template,
        parts: Vec<Expr>,
    ) -> Expr {
        self.end = self.lexer.last_place();
        self.finished(start, ExprKind::Template(template, parts))
    }

    fn parts(&mut self, context: Context) -> Result<Vec<Expr>> {
        let mut parts = Vec::with_capacity(1);
        loop {
            parts.push(match self.lexer.piece(context)? {
                Piece::Text(text, span) => Expr {
                    kind: ExprKind::Text(text),
                    span,
                },
                Piece::Interpolation(opener) => {
                    self.interpolation(opener, context)?
                }
                Piece::End => return Ok(parts),
            });
        }
    }

    fn interpolation(
        &mut self,
        opener: Span,
        context: Context,
    ) -> Result<Expr> {
        let parsed = self.enclosed(opener, "}", Self::expression);
        parsed.map_err(|error| {
            let has_run_on = error.span.start.line > opener.start.line
                || self
                    .next
                    .as_ref()
                    .is_some_and(|next| next.token == Token::End);
            match context {
                Context::String(quote)
                    if error.kind == SyntaxError && has_run_on =>
                {
                    Lexer::unclosed_string(quote)
                }
                _ => error,
            }
        })
    }
}
