//! Reading a token: aliases, operators, redirections and the choice of how to read a word.

use super::state::{State, ends_word};
use super::{Context, Lexer, Operator, Role, Token, TokenKind};
use crate::source::Position;
use crate::syntax::ast::{Descriptor, RedirectOperator, Text, Word};
use crate::syntax::reserved::is_reserved_word;
use crate::syntax::{DEEPEST_NESTING, Problem, Result, SyntaxError};
use crate::sys::bytes;
use crate::text::{self, number};

impl Lexer<'_> {
    /// Fills an empty slot with the next token. The commonest kinds are built in
    /// place, since copying a token costs as much as reading it.
    #[inline(always)]
    pub fn read_token<'t>(
        &mut self,
        context: Context,
        slot: &'t mut Option<Token>,
    ) -> Result<&'t Token> {
        if self.settings.aliases.is_some() || self.notes.is_some() {
            return Ok(slot.insert(self.next_token(context)?));
        }
        let earlier_end = self.input.at;
        self.skip_blanks();
        let position = self.position();
        let token = match self.rest().first() {
            Some(b'\n' | b';' | b')') => {
                let operator = self.separator();
                slot.get_or_insert_with(|| Token {
                    kind: TokenKind::Operator(operator),
                    position,
                    is_reserved: false,
                })
            }
            _ if let Some(length) = self.plain_length(context) => {
                let is_reserved = is_reserved_word(&self.rest()[..length]);
                slot.get_or_insert_with(|| Token {
                    kind: TokenKind::Word(self.plain_word(length)),
                    position,
                    is_reserved,
                })
            }
            _ => {
                let kind = self.token_kind(context, position)?;
                slot.get_or_insert_with(|| Token::new(kind, position))
            }
        };
        self.earlier_end = earlier_end;
        Ok(token)
    }

    /// The way for any token. It expands aliases, and takes the notes of a draft.
    #[inline(never)]
    pub(super) fn next_token(&mut self, context: Context) -> Result<Token> {
        let mut may_be_alias = matches!(
            context,
            Context::Command | Context::AfterCompound | Context::AfterHeading
        );
        let earlier_end = self.input.at;
        loop {
            let gap = self.input.at;
            self.skip_blanks();
            let (start, position) = (self.input.at, self.position());
            may_be_alias |= self.input.leave_aliases(start);
            let kind = match self.notes {
                None if let Some(length) = self.plain_length(context) => {
                    TokenKind::Word(self.plain_word(length))
                }
                None => self.token_kind(context, position)?,
                Some(_) => self.noted_token(context, gap, |lexer| {
                    lexer.token_kind(context, position)
                })?,
            };
            let token = Token::new(kind, position);
            may_be_alias &= context != Context::Heading
                || !matches!(token.literal(), b"in" | b"do");
            if !(may_be_alias && self.expand_alias(token.literal(), start)) {
                self.earlier_end = earlier_end;
                return Ok(token);
            }
            if self.input.alias_depth() > DEEPEST_NESTING as usize {
                return Err(self.error(Problem::TooDeep, position));
            }
        }
    }

    fn expand_alias(&mut self, name: &[u8], start: usize) -> bool {
        let Some(value) = self
            .settings
            .aliases
            .as_ref()
            .and_then(|aliases| aliases.get(name))
        else {
            return false;
        };
        if self.input.is_in_alias(name)
            || self.settings.posix && is_reserved_word(name)
        {
            return false;
        }
        let span = self.span_from(start);
        self.note(|notes| {
            if notes.alias.replace(span) != Some(span) {
                notes.commands.push(span.range());
            }
        });
        self.input.enter_alias(start..self.input.at, name, value);
        true
    }

    /// Skips line continuations and a comment too.
    #[inline(always)]
    pub(super) fn skip_blanks(&mut self) {
        loop {
            match self.input.buffer.get(self.input.at) {
                Some(b' ' | b'\t') => self.skip(1),
                Some(b'#' | b'\\') | None => return self.skip_gap(),
                Some(_) => return,
            }
        }
    }

    #[inline(never)]
    fn skip_gap(&mut self) {
        // As a rule a new line begins here.
        self.peek_raw();
        while matches!(self.peek(), Some(b' ' | b'\t')) {
            self.skip(1);
        }
        if self.rest().first() == Some(&b'#') && !self.settings.no_comments {
            let start = self.input.at;
            self.skip(
                bytes::find(b'\n', self.rest()).unwrap_or(self.rest().len()),
            );
            self.note_role(start, Role::Comment);
        }
    }

    /// After a `(`: consumes the `)` if nothing stands between them.
    pub fn eat_empty_parentheses(&mut self) -> bool {
        let start = self.input.at;
        while self.eat(b' ') || self.eat(b'\t') {}
        let is_empty = self.eat(b')');
        if is_empty {
            self.note_role(start, Role::Operator);
        } else {
            self.input.at = start;
        }
        is_empty
    }

    /// Whether the next word on this line begins with `-`.
    pub fn is_before_option(&self) -> bool {
        let mut rest = self.rest().iter();
        rest.find(|byte| !b" \t".contains(byte)) == Some(&b'-')
    }

    pub(super) fn is_at_word(&mut self) -> bool {
        self.peek().is_some_and(|next| {
            !ends_word(next) || self.is_at_process_substitution()
        })
    }

    /// Follows `skip_blanks`.
    #[inline(always)]
    fn token_kind(
        &mut self,
        context: Context,
        position: Position,
    ) -> Result<TokenKind> {
        let is_regex = context == Context::Regex;
        match self.rest().first().copied() {
            Some(b'(' | b'|') if is_regex => {}
            Some(b'<' | b'>') if self.is_at_process_substitution() => {}
            Some(first) if !ends_word(first) => {}
            _ => return Ok(self.operator()),
        }
        self.word_token(context, position)
    }

    #[inline(never)]
    fn word_token(
        &mut self,
        context: Context,
        position: Position,
    ) -> Result<TokenKind> {
        // The brace that closes `${ …; }` needs no blank after it.
        if self.awaited == Some(b'}')
            && matches!(context, Context::Command | Context::AfterCompound)
            && self.peek() == Some(b'}')
        {
            let mut parts = Vec::new();
            self.take_literal(1, &mut parts);
            return Ok(TokenKind::Word(Word::new(
                parts,
                self.span_since(position),
            )));
        }
        let state = match context {
            Context::Condition | Context::CopyTarget => State::Word,
            Context::Pattern => State::Pattern,
            Context::Regex => State::Regex,
            _ => return self.command_token(context, position),
        };
        Ok(TokenKind::Word(self.finish_word(
            Vec::new(),
            state,
            position,
        )?))
    }

    #[inline(always)]
    fn command_token(
        &mut self,
        context: Context,
        position: Position,
    ) -> Result<TokenKind> {
        let start = self.input.at;
        let kind = match context {
            Context::Command => self.assignment_or_word(position)?,
            _ => TokenKind::Word(
                self.argument(context == Context::Declaration, position)?,
            ),
        };
        if matches!(self.rest().first(), Some(b'<' | b'>'))
            && let Some(descriptor) =
                descriptor(&self.input.buffer[start..self.input.at])
        {
            return Ok(TokenKind::Redirect(
                descriptor,
                self.redirect_operator(),
            ));
        }
        Ok(kind)
    }

    #[inline]
    fn operator(&mut self) -> TokenKind {
        let Some(&first) = self.rest().first() else {
            self.read_here_documents();
            return TokenKind::Operator(Operator::End);
        };
        if matches!(first, b'<' | b'>') {
            return TokenKind::Redirect(
                Descriptor::Default,
                self.redirect_operator(),
            );
        }
        if !matches!(first, b'&' | b'|' | b'(') {
            return TokenKind::Operator(self.separator());
        }
        self.skip(1);
        TokenKind::Operator(match first {
            b'&' if self.eat(b'&') => Operator::And,
            b'&' if self.eat(b'>') => {
                let operator = if self.eat(b'>') {
                    RedirectOperator::AppendBoth
                } else {
                    RedirectOperator::WriteBoth
                };
                return TokenKind::Redirect(Descriptor::Default, operator);
            }
            b'&' => Operator::Ampersand,
            b'|' if self.eat(b'|') => Operator::Or,
            b'|' if self.eat(b'&') => Operator::PipeBoth,
            b'|' => Operator::Pipe,
            _ => Operator::Open,
        })
    }

    /// At a `;`, a `)` or a newline.
    #[inline(always)]
    fn separator(&mut self) -> Operator {
        let first = self.rest().first().copied();
        self.skip(1);
        match first {
            Some(b';') => match (self.eat(b';'), self.eat(b'&')) {
                (true, true) => Operator::TestNext,
                (true, false) => Operator::EndArm,
                (false, true) => Operator::FallThrough,
                (false, false) => Operator::Semicolon,
            },
            Some(b')') => Operator::Close,
            _ => {
                self.read_here_documents();
                Operator::Newline
            }
        }
    }

    fn redirect_operator(&mut self) -> RedirectOperator {
        let is_input = self.peek() == Some(b'<');
        self.skip(1);
        match is_input {
            true if self.eat(b'<') => match () {
                () if self.eat(b'<') => RedirectOperator::HereString,
                () if self.eat(b'-') => RedirectOperator::HeredocWithoutTabs,
                () => RedirectOperator::Heredoc,
            },
            true if self.eat(b'&') => RedirectOperator::CopyInput,
            true if self.eat(b'>') => RedirectOperator::ReadWrite,
            true => RedirectOperator::Read,
            false if self.eat(b'>') => RedirectOperator::Append,
            false if self.eat(b'&') => RedirectOperator::CopyOutput,
            false if self.eat(b'|') => RedirectOperator::Clobber,
            false => RedirectOperator::Write,
        }
    }

    pub fn unexpected(&self, token: &Token) -> Box<SyntaxError> {
        if token.operator() != Some(Operator::End) {
            return self
                .error(Problem::UnexpectedToken(token.text()), token.position);
        }
        let problem = self
            .awaited
            .map_or(Problem::UnexpectedEnd, Problem::Unclosed);
        self.error(
            problem,
            Position {
                line: self.input.last_line() + 1,
                ..token.position
            },
        )
    }
}

/// What a word means when a redirection follows it at once.
fn descriptor(written: &[u8]) -> Option<Descriptor> {
    let lines = written.split_inclusive(|&byte| byte == b'\n');
    let joined =
        lines.flat_map(|line| line.strip_suffix(b"\\\n").unwrap_or(line));
    let written = &joined.copied().collect::<Text>()[..];
    let [b'{', inner @ .., b'}'] = written else {
        return number::parse_digits(written).map(Descriptor::Number);
    };
    let length = text::name_length(inner);
    let is_variable =
        length > 0 && matches!(inner[length..], [] | [b'[', _, .., b']']);
    is_variable.then(|| Descriptor::Variable(inner.into()))
}
