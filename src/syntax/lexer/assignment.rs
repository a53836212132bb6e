//! Words of the form `name=value`, and `(…)` as a value.

use super::parts::{push_all, push_literal, push_part};
use super::state::State;
use super::{Context, Expected, Lexer, TokenKind, mark_tildes};
use crate::source::{Position, Span};
use crate::syntax::ast::{ArrayElement, Assignment, Part, PartKind, Word};
use crate::syntax::{Name, Result};
use crate::text::name_length;

/// Puts a subscript back as text, since no `=` followed it.
fn push_bracketed(parts: &mut Vec<Part>, (subscript, span): (Vec<Part>, Span)) {
    push_literal(
        parts,
        b"[",
        Span {
            end: span.start.saturating_add(1),
            ..span
        },
    );
    push_all(parts, subscript);
    push_literal(
        parts,
        b"]",
        Span {
            start: span.end.saturating_sub(1),
            ..span
        },
    );
}

/// Where the value starts in a word like `name[…]=…`: a part and an offset.
fn value_start(parts: &[Part]) -> Option<(usize, usize)> {
    let PartKind::Literal(first) = &parts.first()?.kind else {
        return None;
    };
    let mut start = Some(name_length(first))
        .filter(|&length| length > 0 && length < first.len())?;
    let (mut depth, mut is_after_subscript) = (0, false);
    for (index, part) in parts.iter().enumerate() {
        let PartKind::Literal(text) = &part.kind else {
            continue;
        };
        for at in std::mem::take(&mut start)..text.len() {
            match text[at..] {
                [b'[', ..] if !is_after_subscript => depth += 1,
                [b']', ..] if depth > 0 => {
                    depth -= 1;
                    is_after_subscript = depth == 0;
                }
                _ if depth > 0 => {}
                [b'=', ..] => return Some((index, at + 1)),
                [b'+', b'=', ..] => return Some((index, at + 2)),
                _ => return None,
            }
        }
        if depth == 0 {
            return None;
        }
    }
    None
}

impl Lexer<'_> {
    /// Consumes `=` or `+=`, and says whether it appends.
    fn assignment_operator(&mut self) -> Option<bool> {
        let appends = self.peek() == Some(b'+') && self.upcoming() == *b"+=";
        self.skip(appends.into());
        self.eat(b'=').then_some(appends)
    }

    /// What stands between brackets, and its span with them.
    fn subscript(&mut self) -> Result<Option<(Vec<Part>, Span)>> {
        let opened = self.position();
        if !self.eat(b'[') {
            return Ok(None);
        }
        let parts = self.scan_through(State::Subscript, b']', opened)?;
        Ok(Some((parts, self.span_since(opened))))
    }

    /// A word before a command's name. Here a subscript may hold blanks.
    pub(super) fn assignment_or_word(
        &mut self,
        position: Position,
    ) -> Result<TokenKind> {
        let length = name_length(self.rest());
        if length == 0
            || !matches!(
                self.rest().get(length),
                Some(b'=' | b'+' | b'[' | b'\\')
            )
        {
            return self
                .finish_word(Vec::new(), State::Word, position)
                .map(TokenKind::Word);
        }
        let name: Name = self.name();
        let name_span = self.span_since(position);
        let subscript = self.subscript()?;
        let mut parts = Vec::new();
        let Some(appends) = self.assignment_operator() else {
            push_literal(&mut parts, &name, name_span);
            if let Some(subscript) = subscript {
                push_bracketed(&mut parts, subscript);
            }
            return self
                .finish_word(parts, State::Word, position)
                .map(TokenKind::Word);
        };
        self.array_value(&mut parts)?;
        self.scan(State::Word, &mut parts)?;
        mark_tildes(&mut parts, true);
        let subscript = subscript.map(|(parts, _)| Box::new(parts.into()));
        let mut assignment = Assignment {
            name,
            subscript,
            appends,
            value: parts,
            starts_with_itself: false,
            span: self.span_since(position),
        };
        assignment.starts_with_itself = assignment.after_own_name().is_some();
        Ok(TokenKind::Assignment(Box::new(assignment)))
    }

    /// A word after a command's name.
    pub(super) fn argument(
        &mut self,
        is_declaration: bool,
        position: Position,
    ) -> Result<Word> {
        let mut parts = Vec::new();
        self.scan(State::Word, &mut parts)?;
        let Some((index, offset)) = value_start(&parts) else {
            mark_tildes(&mut parts, false);
            return Ok(Word::new(parts, self.span_since(position)));
        };
        let mut value = parts.split_off(index + 1);
        if let Part {
            kind: PartKind::Literal(text),
            span,
        } = &mut parts[index]
            && offset < text.len()
        {
            let rest = span.piece(offset..text.len(), text.len());
            *span = span.piece(0..offset, text.len());
            value.insert(
                0,
                PartKind::Literal(text.drain(offset..).collect()).at(rest),
            );
        }
        if is_declaration && value.is_empty() {
            self.array_value(&mut value)?;
            self.scan(State::Word, &mut value)?;
        }
        if is_declaration || !self.settings.posix {
            mark_tildes(&mut value, true);
        }
        push_all(&mut parts, value);
        Ok(Word {
            is_assignment: true,
            ..Word::new(parts, self.span_since(position))
        })
    }

    fn array_value(&mut self, parts: &mut Vec<Part>) -> Result<()> {
        let start = self.input.at;
        if self.eat(b'(') {
            let array = PartKind::Array(self.array_elements(true)?.into());
            push_part(parts, array.at(self.span_from(start)));
        }
        Ok(())
    }

    /// The elements up to `)`, or else up to the end of the text.
    pub fn array_elements(
        &mut self,
        is_enclosed: bool,
    ) -> Result<Vec<ArrayElement>> {
        let opened = self.previous_position();
        let mut elements = Vec::new();
        loop {
            self.skip_blanks();
            match self.peek() {
                None if is_enclosed => {
                    let end = self.position().offset as usize;
                    self.note_if_last(end, Expected::Other, None);
                    return Err(self.unclosed(b')', opened));
                }
                None => return Ok(elements),
                Some(b'\n') => self.skip(1),
                _ if is_enclosed && self.eat(b')') => return Ok(elements),
                _ if self.is_at_word() => {
                    let start = self.position().offset as usize;
                    let element = self.array_element();
                    let error = element.as_ref().err().map(|error| &**error);
                    self.note_if_last(start, Expected::Other, error);
                    elements.push(element?);
                }
                _ => {
                    let token = self.next_token(Context::Argument)?;
                    let mut error = self.unexpected(&token);
                    error.opened = Some(("=(", opened));
                    return Err(error);
                }
            }
        }
    }

    fn array_element(&mut self) -> Result<ArrayElement> {
        let position = self.position();
        let mut parts = Vec::new();
        if let Some(key) = self.subscript()? {
            if let Some(appends) = self.assignment_operator() {
                self.scan(State::Word, &mut parts)?;
                mark_tildes(&mut parts, true);
                return Ok(ArrayElement {
                    key: Some(key.0.into()),
                    appends,
                    value: Word::new(parts, self.span_since(position)),
                });
            }
            push_bracketed(&mut parts, key);
        }
        Ok(ArrayElement {
            key: None,
            appends: false,
            value: self.finish_word(parts, State::Word, position)?,
        })
    }
}
