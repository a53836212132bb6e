//! Tells code from text before a line is parsed, since that decides whether a
//! `;` starts a comment and whether a no-break space was meant as a blank.

use super::continuation;
use super::tree::{Char, value_at, values};
use crate::lang::urql::dialect::Dialect;
use crate::lang::urql::entity;
use crate::lang::urql::keyword::{Keyword, TextKeyword};
use crate::lang::urql::text::{is_space, is_word_character, starts_with_word};

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    #[default]
    BeforeCommand,
    Code,
    Quoted,
    /// A label's definition, which nothing but the line's end ends.
    Label,
    /// The name of a label or an item.
    Operand,
    /// The part of `btn` or `instr` before this character, which starts text.
    Before(char),
    Text,
    Link,
}

/// What a character is part of.
#[derive(PartialEq)]
pub enum Role {
    Code,
    /// A label's or an item's name, which may hold any character.
    Name,
    Text,
}

/// Is given each character that is in no comment, in order.
#[derive(Default)]
pub struct Scanner {
    dialect: Dialect,
    state: State,
    /// How many characters of a keyword or a continuation are still to come.
    marker_left: usize,
    /// How many characters of an HTML entity are still to come.
    entity_left: usize,
    /// How many characters of a string in a choice's code are still to come.
    value_left: usize,
    is_after_keyword: bool,
    is_in_word: bool,
    has_if: bool,
    /// A substitution may supply a keyword, so the rest may be text.
    has_substitution: bool,
}

impl Scanner {
    pub fn new(dialect: Dialect) -> Self {
        Self {
            dialect,
            ..Self::default()
        }
    }

    /// Whether a `;` would start a comment here.
    pub fn allows_comment(&self) -> bool {
        match self.state {
            _ if self.entity_left > 0 || self.value_left > 0 => false,
            State::Quoted => false,
            State::BeforeCommand => true,
            State::Code if !self.has_substitution => true,
            _ => self.dialect != Dialect::Urqw,
        }
    }

    /// Passes the first character of `rest`.
    pub fn advance(&mut self, rest: &[Char]) -> Role {
        if self.marker_left > 0 {
            self.marker_left -= 1;
            return Role::Code;
        }
        if self.entity_left > 0 {
            self.entity_left -= 1;
            return Role::Text;
        }
        self.value_left = match (self.state, rest[0].value) {
            (State::Before(',') | State::Link, '=') if self.value_left == 0 => {
                quoted_length(&rest[1..]).unwrap_or(0)
            }
            (_, '\n') => 0,
            _ => self.value_left.saturating_sub(1),
        };
        if rest[0].value == '\n' {
            match continuation::loose(rest) {
                0 => *self = Self::new(self.dialect),
                length => self.marker_left = length - 1,
            }
            return Role::Code;
        }
        let is_after_keyword = std::mem::take(&mut self.is_after_keyword);
        self.step(rest);
        self.is_in_word = is_word_character(rest[0].value);
        match self.state {
            _ if is_after_keyword => Role::Code,
            State::BeforeCommand | State::Code => Role::Code,
            State::Label | State::Operand | State::Before(_) => Role::Name,
            State::Quoted | State::Text | State::Link => Role::Text,
        }
    }

    fn step(&mut self, rest: &[Char]) {
        let (value, next) = (rest[0].value, value_at(rest, 1));
        let is_at =
            |word, skipped| starts_with_word(values(&rest[skipped..]), word);
        self.has_substitution |= value == '#';
        self.state = match (self.state, value) {
            (State::BeforeCommand, _) if is_space(value) => return,
            (State::BeforeCommand, ':') => State::Label,
            (State::BeforeCommand, _) => return self.start_command(rest),
            (State::Code, '"') => State::Quoted,
            (State::Quoted, '"') => State::Code,
            (State::Link, ']') if next == ']' => State::Text,
            (State::Quoted | State::Label | State::Link, _) => return,
            (State::Before(end), _) if value == end => State::Text,
            (State::Before(','), '&') => return,
            (State::Text, '[') if next == '[' => State::Link,
            (State::Text, '&')
                if self.dialect.has_html()
                    && let Some((_, length)) =
                        entity::after_ampersand(values(&rest[1..])) =>
            {
                self.entity_left = length;
                return;
            }
            (_, '&') => State::BeforeCommand,
            (State::Code, 't' | 'T' | 'e' | 'E')
                if !self.is_in_word
                    && (is_at("then", 0) || is_at("else", 0)) =>
            {
                self.marker_left = "then".len() - 1;
                State::BeforeCommand
            }
            _ if self.has_if
                && is_space(value)
                && is_at("else", 1)
                && is_space(value_at(rest, " else".len())) =>
            {
                State::Code
            }
            _ => return,
        };
    }

    fn start_command(&mut self, rest: &[Char]) {
        use TextKeyword::*;
        self.has_substitution = false;
        self.state = State::Code;
        let Some((keyword, length)) = Keyword::at_start_of(values(rest)) else {
            self.is_in_word = false;
            return self.step(rest);
        };
        self.marker_left = length - 1;
        self.is_after_keyword = true;
        self.has_if |= keyword == Keyword::If;
        self.state = match keyword {
            Keyword::Text(Btn) => State::Before(','),
            Keyword::Instr => State::Before('='),
            Keyword::Text(Goto | Proc | Invkill) | Keyword::Inv => {
                State::Operand
            }
            Keyword::Text(_) => State::Text,
            _ => State::Code,
        };
    }
}

/// How far a string that comes next reaches, if its line closes it.
fn quoted_length(rest: &[Char]) -> Option<usize> {
    let start = values(rest).position(|c| !is_space(c))?;
    let inside = (rest[start].value == '"').then(|| &rest[start + 1..])?;
    let length = values(inside).position(|c| matches!(c, '"' | '\n'))?;
    (inside[length].value == '"').then_some(start + length + 2)
}
