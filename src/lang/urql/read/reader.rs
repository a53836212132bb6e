//! The characters of a line, with substitutions evaluated as late as can be.

use std::rc::Rc;

use super::substitution;
use crate::lang::common::Place;
use crate::lang::urql::error::Problem;
use crate::lang::urql::load::{Char, Node};
use crate::lang::urql::text::{LONGEST, is_blank};
use crate::lang::urql::world::World;

/// What a skipped substitution reads as. No keyword has this letter.
const INERT_LETTER: char = 'x';

/// The result of a substitution that is being read as source.
struct Inserted {
    text: Rc<str>,
    taken: usize,
    place: Place,
}

/// What is left of a line, in the order of the fields.
pub struct Cursor<'a> {
    inserted: Option<Inserted>,
    written: &'a [Char],
    nodes: &'a [Node<'a>],
}

impl<'a> Cursor<'a> {
    pub fn new(nodes: &'a [Node<'a>]) -> Self {
        Self {
            inserted: None,
            written: &[],
            nodes,
        }
    }

    /// Text to be read as source, whose places are never asked for.
    pub fn of_text(text: &str) -> Self {
        let mut cursor = Self::new(&[]);
        cursor.insert(text.into(), Place { line: 1, column: 1 });
        cursor
    }

    /// The characters before the next substitution.
    pub fn visible(&self) -> impl Iterator<Item = char> {
        let next_text = match self.nodes {
            [Node::Text(text), ..] => *text,
            _ => &[],
        };
        let inserted = self
            .inserted
            .iter()
            .flat_map(|it| it.text[it.taken..].chars());
        inserted.chain(self.written.iter().chain(next_text).map(|c| c.value))
    }

    /// The next character, unless a substitution or the end comes first.
    fn front(&mut self) -> Option<Char> {
        if let Some(Inserted { text, taken, place }) = &self.inserted {
            match text[*taken..].chars().next() {
                Some(value) => {
                    return Some(Char {
                        value,
                        place: *place,
                    });
                }
                None => self.inserted = None,
            }
        }
        if let ([], [Node::Text(text), rest @ ..]) = (self.written, self.nodes)
        {
            (self.written, self.nodes) = (text, rest);
        }
        self.written.first().copied()
    }

    /// Passes the next character, or else the substitution that comes first.
    fn advance(&mut self) {
        match (self.front(), &mut self.inserted) {
            (Some(next), Some(inserted)) => {
                inserted.taken += next.value.len_utf8()
            }
            (Some(_), None) => self.written = &self.written[1..],
            (None, _) => drop(self.nodes.split_off_first()),
        }
    }

    fn insert(&mut self, text: Rc<str>, place: Place) {
        self.inserted = Some(Inserted {
            text,
            taken: 0,
            place,
        });
    }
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
    /// `None` in a branch that is skipped.
    world: Option<&'r World>,
    /// How many characters of source its substitutions have yielded.
    inserted_count: usize,
}

impl<'r, 'a> Reader<'r, 'a> {
    pub fn new(cursor: &'r mut Cursor<'a>, world: &'r World) -> Self {
        Self {
            world: Some(world),
            ..Self::skipping(cursor)
        }
    }

    pub fn skipping(cursor: &'r mut Cursor<'a>) -> Self {
        Self {
            cursor,
            world: None,
            inserted_count: 0,
        }
    }

    /// The next character of source.
    pub fn peek(&mut self) -> Result<Option<char>, Problem> {
        loop {
            if let Some(character) = self.cursor.front() {
                return Ok(Some(character.value));
            }
            if self.cursor.nodes.is_empty() {
                return Ok(None);
            }
            if self.world.is_none() {
                return Ok(Some(INERT_LETTER));
            }
            self.insert_substitution()?;
        }
    }

    /// Passes the character that `peek` has given.
    pub fn advance(&mut self) {
        self.cursor.advance();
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
    pub fn find_start(&mut self, place: &mut Place) -> Result<(), Problem> {
        loop {
            match (self.cursor.front(), self.cursor.nodes) {
                (Some(next), _) if is_blank(next.value) => self.advance(),
                (Some(next), _) => {
                    *place = next.place;
                    return Ok(());
                }
                (None, [Node::Substitution(next), ..]) => {
                    *place = next.location[0];
                    self.insert_substitution()?;
                }
                (None, _) => return Ok(()),
            }
        }
    }

    /// Takes the next piece of text.
    pub fn piece(&mut self) -> Result<Piece, Problem> {
        let piece = match (self.cursor.front(), self.cursor.nodes, self.world) {
            (Some(next), ..) => Piece::Character(next.value),
            (None, [Node::Substitution(next), ..], Some(world)) => {
                Piece::Inert(substitution::evaluate(next, world)?)
            }
            (None, [], _) => Piece::End,
            (None, ..) => Piece::Character(INERT_LETTER),
        };
        self.advance();
        Ok(piece)
    }

    fn insert_substitution(&mut self) -> Result<(), Problem> {
        if let [Node::Substitution(next), ..] = self.cursor.nodes
            && let Piece::Inert(text) = self.piece()?
        {
            self.inserted_count += text.chars().count();
            self.cursor.insert(text, next.location[0]);
        }
        match self.inserted_count {
            ..=LONGEST => Ok(()),
            _ => Err(Problem::TooLong),
        }
    }
}
