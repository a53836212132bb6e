//! Simple commands, redirections, and the commands that start like them.

use super::Parser;
use crate::source::Position;
use crate::syntax::Result;
use crate::syntax::ast::{
    CommandKind, Coprocess, Descriptor, Node, Redirect, RedirectOperator,
    SimpleCommand, Word,
};
use crate::syntax::lexer::{Context, Operator, Token, TokenKind};
use crate::syntax::reserved::opens_compound;

const USUAL_WORDS: usize = 4;

#[inline(always)]
fn is_declaration(name: &[u8]) -> bool {
    matches!(
        name,
        b"declare" | b"typeset" | b"local" | b"export" | b"readonly" | b"alias"
    )
}

impl Parser<'_, '_> {
    pub(super) fn command(&mut self) -> Result<Node> {
        if self.is_at_compound(Context::Command)? {
            return self.compound();
        }
        let token = self.peek(Context::Command)?;
        let position = token.position;
        match token.reserved() {
            b"function" => self.function_with_keyword(position),
            b"coproc" => self.nested(|parser| parser.coprocess(position)),
            word if token.operator().is_some()
                || token.is_reserved && word != b"time" =>
            {
                Err(self.unexpected())
            }
            _ => self.simple_command(None, position),
        }
    }

    #[inline]
    pub(super) fn is_at_compound(&mut self, context: Context) -> Result<bool> {
        let token = self.peek(context)?;
        Ok(token.operator() == Some(Operator::Open)
            || opens_compound(token.reserved()))
    }

    /// `first` is a word that has been read already.
    fn simple_command(
        &mut self,
        first: Option<Word>,
        position: Position,
    ) -> Result<Node> {
        let mut simple = SimpleCommand::default();
        let mut redirects = Vec::new();
        let mut context = Context::Command;
        // bash takes the line at which the first token ends.
        let line = self.lexer.begin_simple_command();
        if let Some(word) = first {
            context = self.add_word(&mut simple, word, context);
        }
        loop {
            match self.peek(context)?.operator() {
                None => {}
                Some(Operator::Open)
                    if simple.words.len() == 1
                        && simple.assignments.is_empty()
                        && redirects.is_empty() =>
                {
                    self.skip_operator();
                    self.lexer.end_simple_command();
                    self.lexer.forget_command();
                    self.peek(Context::Heading)?;
                    self.expect_operator(Operator::Close)?;
                    return self.function_body(&simple.words[0], position);
                }
                Some(_) => break,
            }
            if let Some(word) = self.take_word() {
                context = self.add_word(&mut simple, word, context);
                if context == Context::Argument
                    && !self.may_turn_declaration(&simple)
                {
                    self.lexer.read_arguments(&mut simple.words)?;
                }
                continue;
            }
            let token = self.next(context)?;
            match token.kind {
                TokenKind::Assignment(assignment)
                    if simple.words.is_empty() =>
                {
                    simple.assignments.push(*assignment)
                }
                TokenKind::Redirect(descriptor, operator) => redirects.push(
                    self.redirect(descriptor, operator, token.position)?,
                ),
                _ => break self.peeked = Some(token),
            }
        }
        self.lexer.end_simple_command();
        Ok(self.node_with(
            CommandKind::Simple(simple),
            redirects,
            position,
            line,
        ))
    }

    /// By POSIX, `command` leaves a declaration command what it is.
    #[inline(always)]
    fn may_turn_declaration(&self, simple: &SimpleCommand) -> bool {
        self.lexer.settings.posix
            && simple
                .words
                .iter()
                .all(|it| it.literal() == Some(b"command"))
    }

    /// Gives the context of the next word.
    #[inline(always)]
    fn add_word(
        &mut self,
        simple: &mut SimpleCommand,
        word: Word,
        mut context: Context,
    ) -> Context {
        let is_first_word = simple.words.is_empty();
        if is_first_word {
            let name = word.literal().unwrap_or_default();
            simple.is_declaration = is_declaration(name);
            simple.words = Vec::with_capacity(USUAL_WORDS);
            context = match simple.is_declaration
                || matches!(name, b"eval" | b"let")
            {
                true => Context::Declaration,
                false => Context::Argument,
            };
        } else if self.may_turn_declaration(simple)
            && word.literal().is_some_and(is_declaration)
        {
            simple.is_declaration = true;
            context = Context::Declaration;
        }
        self.lexer.note_word(&word, is_first_word);
        simple.words.push(word);
        context
    }

    fn redirect(
        &mut self,
        descriptor: Descriptor,
        operator: RedirectOperator,
        position: Position,
    ) -> Result<Redirect> {
        let word = self.redirect_target(operator)?;
        let strips_tabs = operator == RedirectOperator::HeredocWithoutTabs;
        let is_document = strips_tabs || operator == RedirectOperator::Heredoc;
        let document = is_document
            .then(|| self.lexer.queue_here_document(&word, strips_tabs));
        Ok(Redirect {
            descriptor,
            operator,
            span: position.span(0).to(word.span),
            word,
            document,
        })
    }

    fn redirect_target(&mut self, operator: RedirectOperator) -> Result<Word> {
        self.word(match operator {
            RedirectOperator::CopyInput | RedirectOperator::CopyOutput => {
                Context::CopyTarget
            }
            _ => Context::Target,
        })
    }

    pub(super) fn trailing_redirects(&mut self) -> Result<Vec<Redirect>> {
        let mut redirects = Vec::new();
        while let &Token {
            kind: TokenKind::Redirect(ref descriptor, operator),
            position,
            ..
        } = self.peek(Context::AfterCompound)?
        {
            let descriptor = descriptor.clone();
            self.peeked = None;
            redirects.push(self.redirect(descriptor, operator, position)?);
        }
        Ok(redirects)
    }

    /// A name may stand only before a compound command.
    fn coprocess(&mut self, position: Position) -> Result<Node> {
        self.skip_keyword();
        let mut name = None;
        if !self.is_at_compound(Context::Command)? {
            name = self.optional_word(Context::Command)?;
        }
        let body = match name {
            Some(_) if !self.is_at_compound(Context::Argument)? => {
                self.simple_command(name.take(), position)?
            }
            _ => self.command()?,
        };
        Ok(self.node(
            CommandKind::Coprocess(Box::new(Coprocess { name, body })),
            position,
        ))
    }
}
