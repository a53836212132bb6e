//! Tokens. A token is read only when the parser asks for it, since what
//! follows `then`, `else` or `&` may have to be skipped or to wait.

use smallvec::SmallVec;

use super::reader::{Piece, Reader};
use crate::lang::urql::error::Problem;
use crate::lang::urql::expression::Operator;
use crate::lang::urql::keyword::Keyword;
use crate::lang::urql::open_text::OpenText;
use crate::lang::urql::text::{is_word_character, squeeze};
use crate::lang::urql::value::parse_number;

#[derive(Debug, PartialEq)]
pub enum Token {
    Number(f64),
    String(String),
    UnclosedString,
    /// Trimmed, with one space for each run of blanks.
    Name(String),
    Operator(Operator),
    Not,
    Then,
    Else,
    Open,
    Close,
    Ampersand,
    End,
}

/// What a command starts with.
pub enum Head {
    Keyword(Keyword),
    Else,
    /// Any other word, which is empty if the command starts with none.
    Word(String),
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

/// `5`, `2.5` or `5.`
fn number(text: &str) -> Option<f64> {
    let whole = text.strip_suffix('.').filter(|rest| !rest.contains('.'));
    parse_number(whole.unwrap_or(text))
}

pub struct Lexer<'r, 'a> {
    pub reader: Reader<'r, 'a>,
    /// Tokens that have been read, the next one last.
    pending: SmallVec<[Token; 3]>,
}

impl<'r, 'a> Lexer<'r, 'a> {
    pub fn new(reader: Reader<'r, 'a>) -> Self {
        Self {
            reader,
            pending: SmallVec::new(),
        }
    }

    pub fn next(&mut self) -> Result<Token, Problem> {
        self.peek()?;
        Ok(self.pending.pop().unwrap_or(Token::End))
    }

    pub fn peek(&mut self) -> Result<&Token, Problem> {
        if self.pending.is_empty() {
            self.read()?;
        }
        Ok(self.pending.last().unwrap_or(&Token::End))
    }

    /// Takes a name, if that is what comes.
    pub fn name(&mut self) -> Result<Option<String>, Problem> {
        match self.next()? {
            Token::Name(name) => return Ok(Some(name)),
            other => self.pending.push(other),
        }
        Ok(None)
    }

    /// Takes a command's first word.
    pub fn head(&mut self) -> Result<Head, Problem> {
        self.reader.skip_blanks()?;
        let word = self.word()?;
        Ok(match Keyword::of(&word, self.reader.cursor.ahead()) {
            Some(keyword) => Head::Keyword(keyword),
            None if reserved(&word) == Some(Token::Else) => Head::Else,
            None => Head::Word(word),
        })
    }

    /// Takes the rest of an assignment's target and its `=`. If the command
    /// ends first there is none, and the ending is left to be read.
    pub fn target(
        &mut self,
        mut start: String,
        is_in_branch: bool,
    ) -> Result<Option<String>, Problem> {
        loop {
            match self.reader.peek()? {
                None | Some('&') => return Ok(None),
                Some(' ' | '\t')
                    if is_in_branch && self.reader.is_at_else() =>
                {
                    return Ok(None);
                }
                Some('=') => break,
                Some(character) => start.push(character),
            }
            self.reader.advance();
        }
        self.reader.advance();
        Ok(Some(squeeze(start.trim())))
    }

    fn word(&mut self) -> Result<String, Problem> {
        let mut word = String::new();
        while let Some(character) = self.reader.take_if(is_word_character)? {
            word.push(character);
        }
        Ok(word)
    }

    /// Reads through the next operator. What stands before it is an operand.
    fn read(&mut self) -> Result<(), Problem> {
        let mut operand = String::new();
        let operator = loop {
            let Some(symbol) = self.reader.peek()? else {
                break Token::End;
            };
            if is_word_character(symbol) {
                // A reserved word needs no blank after a number: `if 1then`.
                let word = self.word()?;
                let letters =
                    word.trim_start_matches(|c: char| c.is_ascii_digit());
                if let Some(token) = reserved(letters) {
                    operand.push_str(&word[..word.len() - letters.len()]);
                    break token;
                }
                operand.push_str(&word);
                continue;
            }
            self.reader.advance();
            match self.token_from(symbol)? {
                Some(token) => break token,
                None => operand.push(symbol),
            }
        };
        self.pending.push(operator);
        if !operand.is_empty() {
            self.push_operand(operand.trim());
        }
        Ok(())
    }

    fn push_operand(&mut self, text: &str) {
        if !text.starts_with(|c: char| c.is_ascii_digit()) {
            let name = (!text.is_empty()).then(|| Token::Name(squeeze(text)));
            return self.pending.extend(name);
        }
        if let Some(number) = number(text) {
            return self.pending.push(Token::Number(number));
        }
        let name = squeeze(text);
        if let Some((first, rest)) = name.split_once(' ')
            && let (Some(count), None) = (number(first), number(rest))
        {
            self.pending.push(Token::Name(rest.to_owned()));
            self.pending.push(Token::Number(count));
        } else {
            self.pending.push(Token::Name(name));
        }
    }

    /// `None` for a character that belongs to a name.
    fn token_from(&mut self, symbol: char) -> Result<Option<Token>, Problem> {
        Ok(Some(Token::Operator(match symbol {
            '"' => return self.string().map(Some),
            '(' => return Ok(Some(Token::Open)),
            ')' => return Ok(Some(Token::Close)),
            '&' => return Ok(Some(Token::Ampersand)),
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
            _ => return Ok(None),
        })))
    }

    fn string(&mut self) -> Result<Token, Problem> {
        let mut text = OpenText::default();
        loop {
            match self.reader.piece()? {
                Piece::Character('"') => {
                    return Ok(Token::String(text.into_string()));
                }
                Piece::Character(character) => text.push(character),
                Piece::Inert(result) => text.push_inert(&result)?,
                Piece::End => return Ok(Token::UnclosedString),
            }
        }
    }
}
