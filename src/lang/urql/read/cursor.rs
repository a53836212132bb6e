//! What is left of a line. Nothing is evaluated here.

use std::rc::Rc;

use crate::lang::urql::load::{Char, Node, Substitution};
use crate::lang::urql::text::INERT;
use crate::source::LineColumn;

/// The smallest part of a line.
#[derive(Clone, Debug)]
pub enum Element<'a> {
    Character(Char),
    Substitution(&'a Substitution<'a>),
    /// A substitution that was evaluated when its button was added.
    Expanded(Rc<str>, LineColumn),
}

impl Element<'_> {
    /// Its character, or `INERT` for a substitution.
    pub fn symbol(&self) -> char {
        match self {
            Self::Character(character) => character.value,
            _ => INERT,
        }
    }

    pub fn place(&self) -> LineColumn {
        match self {
            Self::Character(Char { place, .. }) | Self::Expanded(_, place) => {
                *place
            }
            Self::Substitution(substitution) => substitution.location[0],
        }
    }
}

/// The commands that a button or a link holds.
pub type Code<'a> = Rc<[Element<'a>]>;

/// The result of a substitution that is being read as source.
#[derive(Clone)]
struct Inserted {
    text: Rc<str>,
    taken: usize,
    place: LineColumn,
}

/// Its parts are read in the order of the fields.
#[derive(Clone, Default)]
pub struct Cursor<'a> {
    inserted: Option<Inserted>,
    written: &'a [Char],
    nodes: &'a [Node<'a>],
    /// With how many of its elements are taken.
    code: Option<(Code<'a>, usize)>,
}

impl<'a> Cursor<'a> {
    pub fn new(nodes: &'a [Node<'a>]) -> Self {
        Self {
            nodes,
            ..Self::default()
        }
    }

    pub fn of_code(code: Code<'a>) -> Self {
        Self {
            code: Some((code, 0)),
            ..Self::default()
        }
    }

    /// Text to be read as source, whose places are never asked for.
    pub fn of_text(text: &str) -> Self {
        let mut cursor = Self::default();
        cursor.insert(text.into(), LineColumn { line: 1, column: 1 });
        cursor
    }

    /// The symbol of each element that is left.
    pub fn ahead(&self) -> impl Iterator<Item = char> + Clone + use<'a> {
        let mut rest = self.clone();
        std::iter::from_fn(move || Some(rest.next()?.symbol()))
    }

    pub fn front(&mut self) -> Option<Element<'a>> {
        if let Some(Inserted { text, taken, place }) = &self.inserted {
            if let Some(value) = text[*taken..].chars().next() {
                let place = *place;
                return Some(Element::Character(Char { value, place }));
            }
            self.inserted = None;
        }
        if let ([], [Node::Text(text), rest @ ..]) = (self.written, self.nodes)
        {
            (self.written, self.nodes) = (text, rest);
        }
        match (self.written, self.nodes, &self.code) {
            ([first, ..], ..) => Some(Element::Character(*first)),
            (_, [Node::Substitution(first), ..], _) => {
                Some(Element::Substitution(first))
            }
            (.., Some((code, taken))) => code.get(*taken).cloned(),
            _ => None,
        }
    }

    pub fn next(&mut self) -> Option<Element<'a>> {
        let element = self.front()?;
        if let Some(inserted) = &mut self.inserted {
            inserted.taken += element.symbol().len_utf8();
        } else if self.written.split_off_first().is_none()
            && self.nodes.split_off_first().is_none()
            && let Some((_, taken)) = &mut self.code
        {
            *taken += 1;
        }
        Some(element)
    }

    pub fn take(&mut self, count: usize) -> Vec<Element<'a>> {
        (0..count).map_while(|_| self.next()).collect()
    }

    /// Puts `text` in front, where a substitution has just been taken.
    pub fn insert(&mut self, text: Rc<str>, place: LineColumn) {
        self.inserted = Some(Inserted {
            text,
            taken: 0,
            place,
        });
    }
}
