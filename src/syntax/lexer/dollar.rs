//! What a `$` starts, and the other constructs that hold commands or sums.

use super::state::State;
use super::{Input, Lexer, Role};
use crate::source::{Position, SourceMap, TextLines};
use crate::syntax::ast::{
    Arithmetic, Operation, Parameter, Part, PartKind, SubshellBody, Text,
};
use crate::syntax::{Problem, Result, Settings, Warning};
use crate::text::{escape, is_name_start, join};

impl Lexer<'_> {
    /// `None` if the `$` stands for itself.
    pub(super) fn dollar(&mut self, state: State) -> Result<Option<PartKind>> {
        let start = self.input.at;
        self.skip(1);
        let has_quoting_forms = !state.is_quoted()
            || state == State::QuotedOperand
                && !self.settings.no_extquote
                && !self.is_in_heredoc;
        Ok(Some(match self.peek() {
            Some(next) if is_name_start(next) => PartKind::Variable {
                name: self.name(),
                has_braces: false,
            },
            Some(b'{')
                if matches!(
                    self.upcoming(),
                    [_, b' ' | b'\t' | b'\n' | b'|']
                ) =>
            {
                self.skip(1);
                PartKind::Funsub {
                    yields_reply: self.eat(b'|'),
                    body: self.substitution_body("${", start)?,
                }
            }
            Some(b'{') => self.nested(|lexer| {
                lexer.braced_parameter(start, state.is_quoted())
            })?,
            Some(b'(') => {
                self.skip(1);
                match self.arithmetic_after_parenthesis()? {
                    Some(arithmetic) => {
                        PartKind::Arithmetic(Box::new(arithmetic))
                    }
                    None => {
                        PartKind::Command(self.substitution_body("$(", start)?)
                    }
                }
            }
            Some(b'[') => {
                let opened = self.position();
                self.skip(1);
                let parts = self.nested(|lexer| {
                    lexer.scan_through(State::Arithmetic(b']'), b']', opened)
                })?;
                PartKind::Arithmetic(Box::new(parts.into()))
            }
            Some(b'\'') if has_quoting_forms => PartKind::SingleQuoted(
                Text::from_vec(escape::ansi_c(&self.single_quoted(true)?)),
            ),
            Some(b'"')
                if has_quoting_forms
                    || matches!(state, State::Arithmetic(_)) =>
            {
                self.translatable(state)?
            }
            _ => {
                let Some(subject) = self.one_character_subject() else {
                    return Ok(None);
                };
                let operation = Operation::Value;
                PartKind::Parameter(Box::new(Parameter {
                    subject,
                    subscript: None,
                    is_indirect: false,
                    operation,
                    has_braces: false,
                }))
            }
        }))
    }

    /// The quotes of `$"…"`.
    fn translatable(&mut self, state: State) -> Result<PartKind> {
        let (start, line) = (self.input.at, self.position().line);
        let original = self.double_quoted(state)?;
        let Some(translation) = &self.settings.translation else {
            return Ok(original);
        };
        let Some(text) = translation
            .apply(&self.input.buffer[start + 1..self.input.at - 1], line)
        else {
            return Ok(original);
        };
        if translation.is_literal() {
            return Ok(PartKind::SingleQuoted(text.into()));
        }
        let map = SourceMap::standing_for(self.span_from(start));
        let settings = Settings {
            extglob: self.settings.extglob,
            posix: self.settings.posix,
            ..Settings::default()
        };
        let word = Lexer::new(
            &mut Input::embedded(self.source(), map, line),
            &mut TextLines(&join!("\"", text, "\"")),
            &settings,
            self.read_substitution,
        )
        .whole_word();
        // A translation that does not parse is no reason to stop a script.
        Ok(word.map_or(original, |word| {
            match <[Part; 1]>::try_from(word.parts) {
                Ok([only]) => only.kind,
                Err(parts) => PartKind::DoubleQuoted(parts),
            }
        }))
    }

    /// After one `(`: reads `(…))` if that is what follows. Otherwise these
    /// are nested subshells, and nothing is consumed.
    pub fn arithmetic_after_parenthesis(
        &mut self,
    ) -> Result<Option<Arithmetic>> {
        let (start, opened) = (self.input.at, self.previous_position());
        if self.input.dead_ends.contains(&start) || !self.eat(b'(') {
            return Ok(None);
        }
        let parts = self.nested(|lexer| {
            lexer.scan_through(State::Arithmetic(b')'), b')', opened)
        });
        // After one `)` at the very end, a draft may still get its second.
        let is_arithmetic = parts.is_err() || self.eat(b')');
        if is_arithmetic || self.notes.is_some() && self.peek().is_none() {
            self.note_role(start, Role::Variable);
            return Ok(Some(parts?.into()));
        }
        self.note(|notes| notes.forget_from(opened.offset as usize + 1));
        self.input.dead_ends.insert(start);
        self.input.at = start;
        Ok(None)
    }

    /// After `for (`: the three expressions and the closing parentheses.
    pub fn arithmetic_for_header(&mut self) -> Result<Option<[Arithmetic; 3]>> {
        let opened = self.previous_position();
        if !self.eat(b'(') {
            return Ok(None);
        }
        let (start, mut sections) = (self.input.at, Vec::new());
        while sections.is_empty() || self.eat(b';') {
            while self.eat(b' ') || self.eat(b'\t') {}
            let mut parts = Vec::new();
            self.scan(State::Arithmetic(b';'), &mut parts)?;
            sections.push(Arithmetic::from(parts));
        }
        let end = self.input.at;
        if !(self.eat(b')') && self.eat(b')')) {
            return Err(self.unclosed(b')', opened));
        }
        sections
            .try_into()
            .map(Some)
            .map_err(|sections: Vec<Arithmetic>| {
                self.error(
                    Problem::ArithmeticFor {
                        text: self.input.buffer[start..end].to_vec(),
                        has_too_many: sections.len() > 3,
                    },
                    opened,
                )
            })
    }

    pub(super) fn is_at_process_substitution(&mut self) -> bool {
        matches!(self.peek(), Some(b'<' | b'>'))
            && matches!(self.upcoming(), [_, b'('])
    }

    pub(super) fn process_substitution(&mut self) -> Result<PartKind> {
        let (start, is_output) = (self.input.at, self.peek() == Some(b'>'));
        self.advance();
        self.advance();
        Ok(PartKind::Process {
            is_output,
            body: self.substitution_body(
                if is_output { ">(" } else { "<(" },
                start,
            )?,
        })
    }

    /// The commands up to the closer. The line's own here-documents wait meanwhile.
    fn substitution_body(
        &mut self,
        opener: &'static str,
        start: usize,
    ) -> Result<Box<SubshellBody>> {
        let opened: Position = self.input.position_of(start);
        let outer_documents = std::mem::take(&mut self.unread_documents);
        let closer = if opener == "${" { b'}' } else { b')' };
        let outer = (
            self.awaited,
            self.is_in_heredoc,
            self.command_line,
            self.inherited_line,
        );
        (self.awaited, self.is_in_heredoc) = (Some(closer), false);
        if let Some(line) = self.command_line.take() {
            self.inherited_line = Some((opened.line, line));
        }
        let commands =
            self.nested(|lexer| (lexer.read_substitution)(lexer, closer));
        (
            self.awaited,
            self.is_in_heredoc,
            self.command_line,
            self.inherited_line,
        ) = outer;
        if commands.is_ok() && !self.unread_documents.is_empty() {
            let warning = Warning::outside_substitution(
                &self.unread_documents,
                self.line(),
            );
            self.input.warnings.push(warning);
        }
        self.unread_documents.splice(..0, outer_documents);
        commands.map(|commands| Box::new(commands.into())).map_err(
            |mut error| {
                error.opened.get_or_insert((opener, opened));
                error
            },
        )
    }

    /// A `$` or a backquote between single quotes in `"${name-…}"`. These quotes
    /// stay, and so do not keep it from expanding, but they do hide it from bash's
    /// parser: if it is never closed, that shows only when it is expanded.
    pub(super) fn expansion_in_kept_quotes(
        &mut self,
    ) -> Result<Option<PartKind>> {
        let start = self.input.at;
        while self.peek_raw().is_some_and(|byte| byte != b'\'') {
            self.skip(1);
        }
        let hidden = Text::from_slice(&self.input.buffer[start..self.input.at]);
        if self.input.dead_ends.contains(&start) {
            return Ok(Some(PartKind::Unfinished(hidden)));
        }
        // An alias that has been spliced in cannot be taken out again.
        let length = self.input.buffer.len();
        self.input.at = start;
        let had_ended = std::mem::replace(&mut self.input.has_ended, true);
        let part = match self.peek() {
            Some(b'$') => self.dollar(State::DoubleQuoted),
            _ => self.backquoted(State::QuotedOperand).map(Some),
        };
        self.input.has_ended = had_ended;
        match part {
            Err(error)
                if error.problem != Problem::TooDeep
                    && self.input.buffer.len() == length =>
            {
                self.input.dead_ends.insert(start);
                self.input.at = start + hidden.len();
                Ok(Some(PartKind::Unfinished(hidden)))
            }
            part => part,
        }
    }
}
