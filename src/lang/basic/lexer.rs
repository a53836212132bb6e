//! The tokens of an expression. Blanks mean nothing, even inside a token.

use std::ops::Range;

use super::expression::Operator;
use super::line::is_blank;
use super::registers::{Names, Slot};
use crate::text::{is_name_byte, is_name_start};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token {
    Number(f64),
    Name(Slot),
    Operator(Operator),
    Assign,
    Open,
    Close,
    Invalid,
    End,
}

/// Every token with its bytes in `text`. The last is `End`.
pub fn tokens(text: &[u8], names: &mut Names) -> Vec<(Token, Range<usize>)> {
    let mut lexer = Lexer {
        text,
        at: 0,
        end: 0,
        taken: Vec::new(),
    };
    lexer.skip_blanks();
    let mut tokens = Vec::new();
    while lexer.at < text.len() {
        let start = lexer.at;
        tokens.push((lexer.token(names), start..lexer.end));
    }
    tokens.push((Token::End, lexer.end..lexer.end));
    tokens
}

struct Lexer<'a> {
    text: &'a [u8],
    /// The next byte that is no blank.
    at: usize,
    /// Just past the last byte taken.
    end: usize,
    /// The current token so far.
    taken: Vec<u8>,
}

impl Lexer<'_> {
    fn token(&mut self, names: &mut Names) -> Token {
        self.taken.clear();
        let first = self.text[self.at];
        if is_name_start(first) {
            while self.take_if(is_name_byte) {}
            return Token::Name(names.slot_of(&self.taken));
        }
        if first.is_ascii_digit() || first == b'.' {
            return self.number();
        }
        self.take(first);
        Token::Operator(match first {
            b'(' => return Token::Open,
            b')' => return Token::Close,
            b'=' if self.take(b'=') => Operator::Equal,
            b'=' => return Token::Assign,
            b'!' if self.take(b'=') => Operator::NotEqual,
            b'!' => Operator::Not,
            b'<' if self.take(b'=') => Operator::LessOrEqual,
            b'<' => Operator::Less,
            b'>' if self.take(b'=') => Operator::GreaterOrEqual,
            b'>' => Operator::Greater,
            b'&' if self.take(b'&') => Operator::And,
            b'|' if self.take(b'|') => Operator::Or,
            b'*' => Operator::Times,
            b'/' => Operator::Divide,
            b'%' => Operator::Remainder,
            b'+' => Operator::Plus,
            b'-' => Operator::Minus,
            _ => return Token::Invalid,
        })
    }

    fn number(&mut self) -> Token {
        while self.take_if(|byte| byte.is_ascii_digit() || byte == b'.') {}
        str::from_utf8(&self.taken)
            .ok()
            .and_then(|digits| digits.parse().ok())
            .map_or(Token::Invalid, Token::Number)
    }

    fn take(&mut self, wanted: u8) -> bool {
        self.take_if(|byte| byte == wanted)
    }

    fn take_if(&mut self, is_wanted: impl Fn(u8) -> bool) -> bool {
        let Some(&byte) = self.text.get(self.at).filter(|&&b| is_wanted(b))
        else {
            return false;
        };
        self.taken.push(byte);
        self.at += 1;
        self.end = self.at;
        self.skip_blanks();
        true
    }

    fn skip_blanks(&mut self) {
        while self.text.get(self.at).copied().is_some_and(is_blank) {
            self.at += 1;
        }
    }
}
