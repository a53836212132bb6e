//! Tokens. A token is read only when the parser asks for it, since what
//! follows `then`, `else` or `&` may have to be skipped or to wait.

use super::open_text::OpenText;
use super::reader::{Piece, Reader};
use crate::lang::urql::error::Problem;
use crate::lang::urql::expression::Operator;
use crate::lang::urql::text::is_word_character;
use crate::lang::urql::value::parse_number;

#[derive(Debug, PartialEq)]
pub enum Token {
    Number(f64),
    String(String),
    UnclosedString,
    /// Its words, with one space between them.
    Name(String),
    Operator(Operator),
    Not,
    Then,
    Else,
    Open,
    Close,
    Ampersand,
    Invalid,
    End,
}

fn reserved(word: &str) -> Option<Token> {
    let is = |reserved: &str| word.eq_ignore_ascii_case(reserved);
    Some(match () {
        () if is("and") => Token::Operator(Operator::And),
        () if is("or") => Token::Operator(Operator::Or),
        () if is("not") => Token::Not,
        () if is("then") => Token::Then,
        () if is("else") => Token::Else,
        () => return None,
    })
}

pub struct Lexer<'r, 'a> {
    pub reader: Reader<'r, 'a>,
    peeked: Option<Token>,
    /// A word that has been read, and comes after `peeked`.
    spare_word: Option<String>,
}

impl<'r, 'a> Lexer<'r, 'a> {
    pub fn new(reader: Reader<'r, 'a>) -> Self {
        Self {
            reader,
            peeked: None,
            spare_word: None,
        }
    }

    pub fn next(&mut self) -> Result<Token, Problem> {
        match self.peeked.take() {
            Some(token) => Ok(token),
            None => self.read(),
        }
    }

    pub fn peek(&mut self) -> Result<&Token, Problem> {
        let token = self.next()?;
        Ok(self.peeked.insert(token))
    }

    pub fn take_if(
        &mut self,
        is_wanted: impl Fn(&Token) -> bool,
    ) -> Result<Option<Token>, Problem> {
        self.peek()?;
        Ok(self.peeked.take_if(|token| is_wanted(token)))
    }

    /// Takes the `=` after a name. As a token it would need the character
    /// after it, which in `instr` is open text.
    pub fn take_equals(&mut self) -> Result<bool, Problem> {
        Ok(self.spare_word.is_none() && self.reader.take('=')?)
    }

    /// Skips blanks, and says whether a word that is no number follows.
    pub fn is_at_word(&mut self) -> Result<bool, Problem> {
        self.reader.skip_blanks()?;
        let starts_word = |c| is_word_character(c) && !c.is_ascii_digit();
        Ok(self.reader.peek()?.is_some_and(starts_word))
    }

    pub fn word(&mut self) -> Result<String, Problem> {
        self.run_of(is_word_character)
    }

    pub fn put_back(&mut self, word: String) {
        self.spare_word = Some(word);
    }

    fn read(&mut self) -> Result<Token, Problem> {
        if self.spare_word.is_none() && self.is_at_word()? {
            self.spare_word = Some(self.word()?);
        }
        if let Some(word) = self.spare_word.take() {
            return reserved(&word).map_or_else(|| self.name_from(word), Ok);
        }
        match self.reader.peek()? {
            None => Ok(Token::End),
            Some('0'..='9') => {
                let digits = self.run_of(|c| c.is_ascii_digit() || c == '.')?;
                Ok(parse_number(&digits).map_or(Token::Invalid, Token::Number))
            }
            Some(symbol) => {
                self.reader.advance();
                self.token_from(symbol)
            }
        }
    }

    fn token_from(&mut self, symbol: char) -> Result<Token, Problem> {
        Ok(Token::Operator(match symbol {
            '"' => return self.string(),
            '(' => return Ok(Token::Open),
            ')' => return Ok(Token::Close),
            '&' => return Ok(Token::Ampersand),
            '+' => Operator::Plus,
            '-' => Operator::Minus,
            '*' => Operator::Times,
            '/' => Operator::Divide,
            '=' if self.reader.take('=')? => Operator::Matches,
            '=' => Operator::Equal,
            '!' if self.reader.take('=')? => Operator::NotEqual,
            '<' if self.reader.take('>')? => Operator::NotEqual,
            '<' if self.reader.take('=')? => Operator::LessOrEqual,
            '<' => Operator::Less,
            '>' if self.reader.take('=')? => Operator::GreaterOrEqual,
            '>' => Operator::Greater,
            _ => return Ok(Token::Invalid),
        }))
    }

    fn name_from(&mut self, mut name: String) -> Result<Token, Problem> {
        loop {
            self.reader.skip_blanks()?;
            let word = self.word()?;
            if word.is_empty() || reserved(&word).is_some() {
                self.spare_word = Some(word).filter(|word| !word.is_empty());
                return Ok(Token::Name(name));
            }
            name.push(' ');
            name.push_str(&word);
        }
    }

    fn string(&mut self) -> Result<Token, Problem> {
        let mut text = OpenText::default();
        loop {
            match self.reader.piece()? {
                Piece::Character('"') => {
                    return Ok(Token::String(text.whole()));
                }
                Piece::Character(character) => text.push(character),
                Piece::Inert(result) => text.push_inert(&result)?,
                Piece::End => return Ok(Token::UnclosedString),
            }
        }
    }

    fn run_of(
        &mut self,
        is_wanted: fn(char) -> bool,
    ) -> Result<String, Problem> {
        let mut run = String::new();
        while let Some(character) = self.reader.take_if(is_wanted)? {
            run.push(character);
        }
        Ok(run)
    }
}
