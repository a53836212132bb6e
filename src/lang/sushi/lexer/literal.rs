//! The text of strings, characters, paths and command words.

use super::{Cursor, Lexer, is_name_character};
use crate::lang::sushi::error::ErrorKind::LexicalError;
use crate::lang::sushi::error::{Error, Result};
use crate::lang::sushi::span::{Point, Span};

/// What is being read, which decides where it ends.
#[derive(Clone, Copy, PartialEq)]
pub enum Context {
    /// A string, with the place of its opening quote.
    String(Point),
    Path,
    Word,
}

impl Context {
    fn ends_at(self, character: char) -> bool {
        match self {
            Self::String(_) => matches!(character, '"' | '\n'),
            Self::Path => character == ']' || Self::Word.ends_at(character),
            Self::Word => " \t\n;|,):}\"'".contains(character),
        }
    }
}

pub enum Piece {
    Text(String, Span),
    /// The `${` is taken; an expression follows.
    Interpolation(Span),
    End,
}

impl<'a> Lexer<'a> {
    /// The next character, and where it is.
    pub fn upcoming(&mut self) -> (Option<char>, Point) {
        (self.cursor.peek(), self.cursor.place())
    }

    /// Whether white space or the end comes after the next character.
    pub fn is_before_blank(&self) -> bool {
        matches!(self.cursor.peek_second(), None | Some(' ' | '\t' | '\n'))
    }

    /// Moves to the next word of a command, if it has one.
    pub fn find_word(&mut self) -> bool {
        self.skip_blanks();
        self.cursor.peek().is_some_and(|next| {
            matches!(next, '"' | '\'') || !Context::Word.ends_at(next)
        })
    }

    pub fn open_string(&mut self) -> Point {
        self.cursor.take();
        self.cursor.last
    }

    pub fn unclosed_string(quote: Point) -> Box<Error> {
        LexicalError
            .at(quote.span(), "this string is not closed on its line")
            .advising("write `\\n` for a line break, or end the line with `\\` to continue it")
    }

    /// The `~` or dots that begin a path, if any, and the cursor after them.
    fn path_head(&self) -> (String, Span, Cursor<'a>) {
        let mut ahead = self.cursor.clone();
        let start = ahead.place();
        let head = if ahead.eat('~') {
            "~".to_owned()
        } else {
            std::iter::from_fn(|| ahead.take_if(|next| next == '.')).collect()
        };
        (head, start.to(ahead.last), ahead)
    }

    pub(super) fn check_path_head(&self) -> Result<()> {
        let (_, span, mut ahead) = self.path_head();
        if ahead.peek().is_some_and(is_name_character) {
            let problem = "a path begins with `/`, `~/`, `./` or `../`";
            return Err(LexicalError.at(span, problem));
        }
        Ok(())
    }

    /// Takes a `~` or dots that no `/` follows, which are a whole path.
    pub fn bare_path(&mut self) -> Option<(String, Span)> {
        let (head, span, mut ahead) = self.path_head();
        (ahead.peek() != Some('/')).then(|| {
            self.cursor = ahead;
            (head, span)
        })
    }

    pub fn piece(&mut self, context: Context) -> Result<Piece> {
        let start = self.cursor.place();
        let mut text = String::new();
        while let Some(next) =
            self.cursor.peek().filter(|&next| !context.ends_at(next))
        {
            if next == '$' && self.cursor.peek_second() == Some('{') {
                if !text.is_empty() {
                    break;
                }
                self.cursor.take();
                self.cursor.take();
                return Ok(Piece::Interpolation(start.to(self.cursor.last)));
            }
            self.cursor.take();
            text.extend(match (next, context) {
                ('\\', Context::String(_)) => self.escape(),
                ('\\', _) => self.cursor.take_raw(),
                _ => Some(next),
            });
        }
        match context {
            _ if !text.is_empty() => {
                Ok(Piece::Text(text, start.to(self.cursor.last)))
            }
            Context::String(quote) if !self.cursor.eat('"') => {
                Err(Self::unclosed_string(quote))
            }
            _ => Ok(Piece::End),
        }
    }

    /// Takes a Char literal.
    pub fn character(&mut self) -> Result<char> {
        let start = self.cursor.place();
        self.cursor.take();
        let character =
            match self.cursor.take_if(|next| !matches!(next, '\'' | '\n')) {
                Some('\\') => self.escape(),
                other => other,
            };
        character.filter(|_| self.cursor.eat('\'')).ok_or_else(|| {
            LexicalError
                .at(start.span(), "single quotes hold exactly one character")
                .advising("text goes in double quotes")
        })
    }

    /// What follows a `\` in quotes.
    fn escape(&mut self) -> Option<char> {
        self.cursor.take_raw().map(|letter| match letter {
            'a' => '\x07',
            'b' => '\x08',
            'f' => '\x0c',
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            'v' => '\x0b',
            other => other,
        })
    }
}
