//! The inside of `${…}`.

use super::state::State;
use super::{Lexer, mark_tildes};
use crate::pattern::Greed;
use crate::syntax::ast::{
    Arithmetic, Joining, Operation, Parameter, Part, PartKind, ReplaceScope,
    Side, Subject, Subscript, Test, Text, only,
};
use crate::syntax::{Name, Result, print};
use crate::text::chars::Case;
use crate::text::{is_name_byte, is_name_start, join, name_length};

impl Lexer<'_> {
    /// The name that comes next, across line continuations.
    pub(super) fn name(&mut self) -> Name {
        let length = name_length(self.rest());
        if self.rest().get(length) != Some(&b'\\') {
            let name = Name::new(&self.rest()[..length]);
            self.skip(length);
            return name;
        }
        let mut text = Text::new();
        while let Some(byte) = self.peek().filter(|&byte| is_name_byte(byte)) {
            text.push(byte);
            self.skip(1);
        }
        Name::new(text)
    }

    pub(super) fn one_character_subject(&mut self) -> Option<Subject> {
        let subject = match self.peek()? {
            digit @ b'0'..=b'9' => Subject::Positional((digit - b'0').into()),
            special @ (b'#' | b'?' | b'-' | b'$' | b'!') => {
                Subject::Special(special)
            }
            other => Subject::Arguments(Joining::from_text(&[other])?),
        };
        self.skip(1);
        Some(subject)
    }

    /// Reads from the `{` on; the `$` is at `start`.
    pub(super) fn braced_parameter(
        &mut self,
        start: usize,
        is_quoted: bool,
    ) -> Result<PartKind> {
        let opened = self.input.position_of(start);
        self.skip(1);
        let Some(parameter) =
            self.parameter(is_quoted)?.filter(|_| self.eat(b'}'))
        else {
            let read = self.input.buffer[start..self.input.at].to_vec();
            let rest = self.scan_through(State::Operand, b'}', opened)?;
            let text = join!(read, print::parts(&rest), "}");
            return Ok(PartKind::BadSubstitution(text.into()));
        };
        Ok(match parameter {
            Parameter {
                subject: Subject::Variable(name),
                subscript: None,
                is_indirect: false,
                operation: Operation::Value,
                ..
            } => PartKind::Variable {
                name,
                has_braces: true,
            },
            parameter => PartKind::Parameter(Box::new(parameter)),
        })
    }

    /// Consumes a `#` or `!` that is an operator, and not the parameter itself.
    #[inline(always)]
    fn eat_prefix(&mut self, prefix: u8) -> bool {
        let is_operator = self.peek() == Some(prefix)
            && match self.upcoming::<3>()[1..] {
                [next, ..] if is_name_byte(next) => true,
                [b'?' | b'#', ..] if prefix == b'!' => !self.settings.posix,
                [b'@' | b'*', ..] if prefix == b'!' => true,
                [b'@' | b'*' | b'#' | b'?' | b'-' | b'$' | b'!', b'}', ..] => {
                    prefix == b'#'
                }
                _ => false,
            };
        self.skip(is_operator.into());
        is_operator
    }

    /// `None` at the first character that makes no sense.
    fn parameter(&mut self, is_quoted: bool) -> Result<Option<Parameter>> {
        let is_length = self.eat_prefix(b'#');
        let mut is_indirect = !is_length && self.eat_prefix(b'!');
        let Some(subject) = self.braced_subject() else {
            return Ok(None);
        };
        let is_variable = matches!(subject, Subject::Variable(_));
        let mut subscript = None;
        if is_variable && self.eat(b'[') {
            let mut parts = Vec::new();
            self.scan(State::BracedSubscript, &mut parts)?;
            if parts.is_empty() || !self.eat(b']') {
                return Ok(None);
            }
            let joining = if let Some(PartKind::Literal(text)) = only(&parts) {
                Joining::from_text(text)
            } else {
                None
            };
            subscript = Some(joining.map_or_else(
                || Subscript::Index(parts.into()),
                Subscript::All,
            ));
        }
        let operation = match (self.upcoming::<2>(), &subscript) {
            _ if is_length => Some(Operation::Length),
            // Neither the length of a parameter nor an operation on `$#`.
            ([b'/' | b'%' | b'=' | b'+', b'}'], _)
                if matches!(subject, Subject::Special(b'#')) =>
            {
                None
            }
            ([b'}', ..], Some(Subscript::All(_))) if is_indirect => {
                Some(Operation::Keys)
            }
            ([symbol @ (b'@' | b'*'), b'}'], None)
                if is_indirect && is_variable =>
            {
                self.advance();
                Joining::from_text(&[symbol]).map(Operation::Names)
            }
            _ => self.operation(is_quoted)?,
        };
        is_indirect &=
            !matches!(operation, Some(Operation::Keys | Operation::Names(_)));
        Ok(operation.map(|operation| Parameter {
            subject,
            subscript,
            is_indirect,
            operation,
            has_braces: true,
        }))
    }

    fn braced_subject(&mut self) -> Option<Subject> {
        match self.peek()? {
            first if is_name_start(first) => {
                Some(Subject::Variable(self.name()))
            }
            b'0'..=b'9' => {
                let mut index: usize = 0;
                while let Some(digit) = self.peek().filter(u8::is_ascii_digit) {
                    index = index
                        .saturating_mul(10)
                        .saturating_add((digit - b'0').into());
                    self.skip(1);
                }
                Some(Subject::Positional(index))
            }
            b'$' if matches!(self.upcoming(), [_, b'{' | b'(']) => None,
            b'$' if self.peek_second() == Some(b'\'')
                && !self.settings.no_extquote =>
            {
                self.quoted_name()
            }
            _ => self.one_character_subject(),
        }
    }

    /// The name in `${$'name'}`, whose quotes bash takes off before it looks.
    fn quoted_name(&mut self) -> Option<Subject> {
        let text = &self.rest()[2..];
        let length = name_length(text);
        if length == 0 || text.get(length) != Some(&b'\'') {
            return None;
        }
        let name = Name::new(&text[..length]);
        self.skip(length + "$''".len());
        Some(Subject::Variable(name))
    }

    fn operation(&mut self, is_quoted: bool) -> Result<Option<Operation>> {
        let has_colon = self.eat(b':');
        let next = self.peek();
        let tests = [
            Test::Default,
            Test::Assign,
            Test::Require,
            Test::Alternative,
        ];
        if let Some(test) = tests.into_iter().find(|&it| next == Some(it as u8))
        {
            self.skip(1);
            // The message of `?` loses its quotes even inside double quotes.
            let is_message = test == Test::Require && !self.settings.posix;
            let word = self.operand(if is_quoted && !is_message {
                State::QuotedOperand
            } else {
                State::Operand
            })?;
            return Ok(Some(Operation::Test {
                test,
                has_colon,
                word,
            }));
        }
        let operator = match self.peek() {
            Some(b'}') => return Ok((!has_colon).then_some(Operation::Value)),
            _ if has_colon => return self.slice().map(Some),
            Some(
                operator @ (b'#' | b'%' | b'/' | b'^' | b',' | b'~' | b'@'),
            ) => operator,
            _ => return Ok(None),
        };
        self.skip(1);
        let is_doubled = operator != b'@' && self.eat(operator);
        Ok(Some(match operator {
            b'#' | b'%' => Operation::Remove {
                side: if operator == b'#' {
                    Side::Start
                } else {
                    Side::End
                },
                greed: if is_doubled {
                    Greed::Longest
                } else {
                    Greed::Shortest
                },
                pattern: self.operand(State::Operand)?.into(),
            },
            b'/' => self.replace(is_doubled)?,
            b'@' => {
                let letter = self.peek().filter(u8::is_ascii_alphanumeric);
                self.skip(letter.is_some().into());
                return Ok(letter.map(Operation::Transform));
            }
            _ => Operation::ChangeCase {
                case: match operator {
                    b'^' => Case::Upper,
                    b',' => Case::Lower,
                    _ => Case::Toggle,
                },
                is_for_all: is_doubled,
                pattern: self.operand(State::Operand)?.into(),
            },
        }))
    }

    fn operand(&mut self, state: State) -> Result<Vec<Part>> {
        let mut parts = Vec::new();
        self.scan(state, &mut parts)?;
        if !state.is_quoted() {
            mark_tildes(&mut parts, false);
        }
        Ok(parts)
    }

    fn slice(&mut self) -> Result<Operation> {
        let offset = Arithmetic::from(self.operand(State::Arithmetic(b':'))?);
        let length = if self.eat(b':') {
            Some(self.operand(State::Arithmetic(b'}'))?.into())
        } else {
            None
        };
        Ok(Operation::Slice { offset, length })
    }

    fn replace(&mut self, is_for_all: bool) -> Result<Operation> {
        let scope = match () {
            () if is_for_all => ReplaceScope::All,
            () if self.eat(b'#') => ReplaceScope::Anchored(Side::Start),
            () if self.eat(b'%') => ReplaceScope::Anchored(Side::End),
            () => ReplaceScope::First,
        };
        let mut pattern = Vec::new();
        // In `${name///}` the third slash is the pattern.
        if is_for_all && self.peek() == Some(b'/') {
            self.take_literal(1, &mut pattern);
        }
        self.scan(State::SearchPattern, &mut pattern)?;
        mark_tildes(&mut pattern, false);
        let replacement = if self.eat(b'/') {
            Some(self.operand(State::Operand)?)
        } else {
            None
        };
        Ok(Operation::Replace {
            scope,
            pattern: pattern.into(),
            replacement,
        })
    }
}
