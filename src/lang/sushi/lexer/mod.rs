//! Takes text and gives tokens with their indentation; start at `Lexer`. The
//! parser asks for one token at a time, since what follows a `"`, a `/` or a
//! `!` is read by other rules: see `literal`.

mod cursor;
mod literal;

use cursor::Cursor;
pub use literal::{Context, Piece};

use super::error::ErrorKind::LexicalError;
use super::error::Result;
use super::span::{Point, Span};
use crate::source::invisible;

const KEYWORDS: [&str; 36] = [
    "or", "not", "and", "define", "return", "export", "if", "else", "switch",
    "case", "default", "for", "in", "break", "continue", "redirect", "from",
    "to", "append", "here", "true", "false", "stdin", "stdout", "stderr",
    "Bool", "Char", "Int", "String", "Path", "RelPath", "ExitCode", "FD",
    "Array", "Map", "Function",
];

/// The longer ones come first.
const PUNCTUATION: [&str; 23] = [
    "//", "<=", ">=", "==", "!=", "+", "-", "*", "%", "<", ">", ",", "=", ":",
    ";", "|", "!", "[", "]", "{", "}", "(", ")",
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token {
    Name,
    Int(i64),
    Char(char),
    /// A keyword or punctuation.
    Fixed(&'static str),
    /// The next three are only announced: none of their text is taken yet.
    String,
    Path,
    RelPath,
    LineBreak,
    End,
}

#[derive(Clone)]
pub struct Lexeme {
    pub token: Token,
    pub span: Span,
    /// The text of a `Name`.
    pub name: String,
    /// Present if a line break that counts comes before the token.
    pub line_break: Option<LineBreak>,
}

#[derive(Clone, Copy)]
pub struct LineBreak {
    pub place: Point,
    /// Of the line that the token begins.
    pub indent: u32,
}

pub fn without_cr_before_lf(bytes: &[u8]) -> Vec<u8> {
    let mut cleaned = Vec::with_capacity(bytes.len());
    let mut start = 0;
    for at in memchr::memmem::find_iter(bytes, b"\r\n") {
        cleaned.extend_from_slice(&bytes[start..at]);
        start = at + 1;
    }
    cleaned.extend_from_slice(&bytes[start..]);
    cleaned
}

/// Refuses what is not UTF-8, NUL, and lines that end in CR alone, which would
/// all be one command or comment.
pub fn as_text(bytes: &[u8]) -> Result<&str> {
    let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let (before, problem) = if let Some((before, _)) = valid.split_once('\0') {
        (before, "a program cannot hold a NUL character")
    } else if valid.len() < bytes.len() {
        (valid, "this is not UTF-8; save the file in that encoding")
    } else if let Some((before, _)) = valid.split_once('\r')
        && !valid.contains('\n')
    {
        (before, "lines must end in LF or CR LF, not in CR alone")
    } else {
        return Ok(valid);
    };
    let place = before.chars().fold(Point::START, Point::after);
    Err(LexicalError.at(place.span(), problem))
}

fn is_name_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

#[derive(Clone)]
pub struct Lexer<'a> {
    cursor: Cursor<'a>,
    is_at_start: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            cursor: Cursor::new(text),
            is_at_start: true,
        }
    }

    /// Where the character last taken was.
    pub fn last_place(&self) -> Point {
        self.cursor.last
    }

    pub fn lexeme(&mut self, is_in_brackets: bool) -> Result<Lexeme> {
        let line_break = self.skip_to_token(is_in_brackets)?;
        let start = self.cursor.place();
        let mut name = String::new();
        let token = match self.cursor.peek() {
            None => Token::End,
            Some('"') => Token::String,
            Some('\'') => Token::Char(self.character()?),
            Some('/') if self.cursor.peek_second() != Some('/') => Token::Path,
            Some('~') => self.check_path_head().map(|()| Token::Path)?,
            Some('.') => self.check_path_head().map(|()| Token::RelPath)?,
            Some(first) if is_name_character(first) => {
                name.extend(std::iter::from_fn(|| {
                    self.cursor.take_if(is_name_character)
                }));
                word_token(&name, start.to(self.cursor.last))?
            }
            Some(first) => self.punctuation(first, start)?,
        };
        let span = match token {
            Token::End | Token::String | Token::Path | Token::RelPath => {
                start.span()
            }
            _ => start.to(self.cursor.last),
        };
        Ok(Lexeme {
            token,
            span,
            name,
            line_break,
        })
    }

    fn punctuation(&mut self, first: char, start: Point) -> Result<Token> {
        let next = [Some(first), self.cursor.peek_second()];
        let is_next =
            |mark: &&str| mark.chars().zip(next).all(|(a, b)| Some(a) == b);
        let Some(mark) = PUNCTUATION.into_iter().find(is_next) else {
            let problem =
                match invisible::space_in(first.to_string().as_bytes()) {
                    Some(space) => {
                        format!(
                            "{space} is not white space; write a plain space"
                        )
                    }
                    None => format!("unexpected character {first:?}"),
                };
            let error = LexicalError.at(start.span(), problem);
            return Err(match first {
                '$' => error.advising(
                    "outside strings, paths and commands, \
                     a variable is just its name",
                ),
                '&' => error.advising(
                    "the logical operators are `and`, `or` and `not`",
                ),
                '\r' => error.advising("lines must end in LF or CR LF"),
                _ => error,
            });
        };
        for _ in 0..mark.len() {
            self.cursor.take();
        }
        Ok(Token::Fixed(mark))
    }

    /// Skips white space and a comment, up to the end of the line.
    fn skip_blanks(&mut self) {
        while let Some(' ' | '\t') = self.cursor.peek() {
            self.cursor.take();
        }
        if self.cursor.peek() == Some('#') {
            self.cursor.skip_to_line_end();
        }
    }

    fn skip_to_token(
        &mut self,
        is_in_brackets: bool,
    ) -> Result<Option<LineBreak>> {
        let mut place = Point::START;
        if !std::mem::take(&mut self.is_at_start) {
            self.skip_blanks();
            place = self.cursor.place();
            if !self.cursor.eat('\n') {
                return Ok(None);
            }
        }
        loop {
            let (indent, tab) = self.indentation();
            self.skip_blanks();
            if self.cursor.eat('\n') {
                continue;
            }
            return match tab {
                _ if is_in_brackets => Ok(None),
                Some(tab) if self.cursor.peek().is_some() => Err(LexicalError
                    .at(tab.span(), "indentation must be spaces, not tabs")),
                _ => Ok(Some(LineBreak { place, indent })),
            };
        }
    }

    /// Takes a line's indentation: its width, and where its first tab is.
    fn indentation(&mut self) -> (u32, Option<Point>) {
        let (mut width, mut tab) = (0u32, None);
        loop {
            if self.cursor.skip_continuation() {
                width = 0;
                continue;
            }
            let Some(blank @ (' ' | '\t')) = self.cursor.peek_raw() else {
                return (width, tab);
            };
            self.cursor.take_raw();
            width = width.saturating_add(1);
            tab = tab.or((blank == '\t').then_some(self.cursor.last));
        }
    }
}

/// A keyword, a name or a number.
fn word_token(word: &str, span: Span) -> Result<Token> {
    if !word.starts_with(|first: char| first.is_ascii_digit()) {
        let keyword = KEYWORDS.into_iter().find(|&keyword| keyword == word);
        return Ok(keyword.map_or(Token::Name, Token::Fixed));
    }
    if !word.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(LexicalError.at(span, "a number has only decimal digits"));
    }
    word.parse().map(Token::Int).map_err(|_| {
        LexicalError.at(span, format!("an Int is at most {}", i64::MAX))
    })
}
