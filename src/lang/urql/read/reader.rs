//! The characters of a line, with substitutions evaluated as late as can be.

use std::rc::Rc;

use super::cursor::{Cursor, Element};
use crate::lang::urql::dialect::Dialect;
use crate::lang::urql::error::Problem;
use crate::lang::urql::load::Substitution;
use crate::lang::urql::text::{LONGEST, is_blank};
use crate::source::LineColumn;

/// What a skipped substitution reads as. No keyword has this letter.
const INERT_LETTER: char = 'x';

/// Gives a substitution's result. That takes the parser, which in turn reads
/// from here, so the reader is handed it.
pub trait Evaluator {
    fn evaluate(&self, substitution: &Substitution)
    -> Result<Rc<str>, Problem>;
}

/// A step through open text or a string literal.
pub enum Piece {
    Character(char),
    /// A substitution's result, none of which is syntax.
    Inert(Rc<str>),
    End,
}

pub struct Reader<'r, 'a> {
    pub cursor: &'r mut Cursor<'a>,
    pub dialect: Dialect,
    /// `None` in text that is skipped.
    evaluator: Option<&'r dyn Evaluator>,
    /// How many characters of source its substitutions have yielded.
    inserted_count: usize,
}

impl<'r, 'a> Reader<'r, 'a> {
    pub fn new(
        cursor: &'r mut Cursor<'a>,
        dialect: Dialect,
        evaluator: &'r dyn Evaluator,
    ) -> Self {
        Self {
            evaluator: Some(evaluator),
            ..Self::skipping(cursor, dialect)
        }
    }

    pub fn skipping(cursor: &'r mut Cursor<'a>, dialect: Dialect) -> Self {
        Self {
            cursor,
            dialect,
            evaluator: None,
            inserted_count: 0,
        }
    }

    /// The next character of source.
    pub fn peek(&mut self) -> Result<Option<char>, Problem> {
        loop {
            match self.cursor.front() {
                Some(Element::Character(next)) => return Ok(Some(next.value)),
                None => return Ok(None),
                Some(_) if self.evaluator.is_none() => {
                    return Ok(Some(INERT_LETTER));
                }
                Some(next) => self.insert_substitution(next.place())?,
            }
        }
    }

    /// Passes the character that `peek` has given.
    pub fn advance(&mut self) {
        self.cursor.next();
    }

    pub fn take_if(
        &mut self,
        is_wanted: impl Fn(char) -> bool,
    ) -> Result<Option<char>, Problem> {
        let found = self.peek()?.filter(|&character| is_wanted(character));
        Ok(found.inspect(|_| self.advance()))
    }

    pub fn take(&mut self, wanted: char) -> Result<bool, Problem> {
        Ok(self.take_if(|character| character == wanted)?.is_some())
    }

    pub fn skip_blanks(&mut self) -> Result<(), Problem> {
        while self.take_if(is_blank)?.is_some() {}
        Ok(())
    }

    /// Skips blanks. `place` keeps up, so it is right after a failure too.
    pub fn find_start(
        &mut self,
        place: &mut LineColumn,
    ) -> Result<(), Problem> {
        while let Some(next) = self.cursor.front() {
            *place = next.place();
            match next {
                Element::Character(c) if is_blank(c.value) => self.advance(),
                Element::Character(_) => break,
                _ => self.insert_substitution(*place)?,
            }
        }
        Ok(())
    }

    /// Takes the next piece of text.
    pub fn piece(&mut self) -> Result<Piece, Problem> {
        match self.cursor.next() {
            Some(element) => self.piece_of(&element),
            None => Ok(Piece::End),
        }
    }

    pub fn piece_of(&self, element: &Element) -> Result<Piece, Problem> {
        Ok(match (element, self.evaluator) {
            (Element::Character(next), _) => Piece::Character(next.value),
            (_, None) => Piece::Character(INERT_LETTER),
            (Element::Expanded(result, _), _) => Piece::Inert(result.clone()),
            (Element::Substitution(next), Some(evaluator)) => {
                Piece::Inert(evaluator.evaluate(next)?)
            }
        })
    }

    fn insert_substitution(
        &mut self,
        place: LineColumn,
    ) -> Result<(), Problem> {
        if let Piece::Inert(text) = self.piece()? {
            self.inserted_count += text.chars().count();
            self.cursor.insert(text, place);
        }
        match self.inserted_count {
            ..=LONGEST => Ok(()),
            _ => Err(Problem::TooLong),
        }
    }
}
