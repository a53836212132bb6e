//! Function definitions.
//!
//! Most functions of a library are never called, and a tree takes many times
//! the memory of its text. So a body in a file is parsed for its errors and
//! dropped, and parsed again when it is first needed. That gives the same tree,
//! since the bytes and the settings are the same and nothing else had a part in it.

use std::cell::LazyCell;
use std::rc::Rc;

use super::{Parser, substitution};
use crate::source::{Position, Source, SourceMap, Span, TextLines};
use crate::syntax::ast::{
    CommandKind, Function, FunctionBody, Node, PartKind, Word,
};
use crate::syntax::lexer::{Context, Input, Lexer, Operator};
use crate::syntax::{Name, Result, Settings, print};
use crate::sys::stack;

fn read_again(
    source: &Rc<Source>,
    span: Span,
    line: u32,
    settings: &Settings,
) -> Node {
    let text = source.text();
    let mut lines = TextLines(&text[span.range()]);
    let map = SourceMap::copied_from(span.start);
    let mut input = Input::embedded(source.clone(), map, line);
    let mut lexer = Lexer::new(&mut input, &mut lines, settings, substitution);
    stack::with_room(|| Parser::new(&mut lexer).compound())
        .expect("this text has been parsed before")
}

impl Parser<'_, '_> {
    pub(super) fn function_with_keyword(
        &mut self,
        position: Position,
    ) -> Result<Node> {
        self.skip_keyword();
        let name = self.word(Context::Heading)?;
        if self.peek(Context::AfterHeading)?.operator() == Some(Operator::Open)
            && self.lexer.eat_empty_parentheses()
        {
            self.peeked = None;
        }
        self.function_body(&name, position)
    }

    pub(super) fn function_body(
        &mut self,
        name: &Word,
        position: Position,
    ) -> Result<Node> {
        self.skip_newlines(Context::Command)?;
        if !self.is_at_compound(Context::Command)? {
            return Err(self.unexpected());
        }
        let function = Function {
            name: name.literal().map_or_else(
                || Name::new(print::parts(&name.parts)),
                Name::new,
            ),
            has_plain_name: name.parts.iter().all(|part| {
                matches!(part.kind, PartKind::Literal(_) | PartKind::Tilde(_))
            }),
            body: self.body()?,
            source: self.lexer.source(),
            first_line: position.line,
        };
        Ok(self.node(CommandKind::Function(Rc::new(function)), position))
    }

    fn body(&mut self) -> Result<FunctionBody> {
        let is_nested = std::mem::replace(&mut self.is_in_function, true);
        let may_wait = !is_nested && self.lexer.is_self_contained();
        let body = self.compound();
        self.is_in_function = is_nested;
        let body = body?;
        if !(may_wait && self.lexer.can_read_again(body.span)) {
            return Ok(FunctionBody::Kept(body));
        }
        let (source, span, line) =
            (self.lexer.source(), body.span, body.first_line);
        let settings = Settings {
            aliases: None,
            verbose: None,
            ..self.lexer.settings.clone()
        };
        let read = Box::new(move || read_again(&source, span, line, &settings));
        Ok(FunctionBody::Deferred(LazyCell::new(read)))
    }
}
