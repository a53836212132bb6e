//! What a variable holds.

use std::ops::Deref;

use super::{AssocArray, IndexedArray};
use crate::text::{append, number};

/// One string. An integer stays one until somebody needs its digits.
#[derive(Clone, Debug)]
pub enum Scalar {
    Integer(i64),
    Text(Vec<u8>),
}

/// The bytes of a value, without an allocation.
pub enum Text<'a> {
    Borrowed(&'a [u8]),
    Digits { buffer: [u8; 20], start: u8 },
}

impl Text<'_> {
    #[inline]
    pub fn of_number(number: i64) -> Self {
        let (mut buffer, mut start) = ([b'-'; 20], 20);
        let mut rest = number.unsigned_abs();
        while start == 20 || rest > 0 {
            start -= 1;
            buffer[usize::from(start)] = b'0' + (rest % 10) as u8;
            rest /= 10;
        }
        Self::Digits {
            buffer,
            start: start - u8::from(number < 0),
        }
    }
}

impl Deref for Text<'_> {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        match self {
            Self::Borrowed(bytes) => bytes,
            Self::Digits { buffer, start } => &buffer[usize::from(*start)..],
        }
    }
}

impl Scalar {
    #[inline]
    pub fn text(&self) -> Text<'_> {
        match self {
            Self::Integer(number) => Text::of_number(*number),
            Self::Text(bytes) => Text::Borrowed(bytes),
        }
    }

    /// The number, if the text is exactly that number's.
    #[inline]
    pub fn integer(&self) -> Option<i64> {
        match self {
            Self::Integer(number) => Some(*number),
            Self::Text(bytes) => number::parse_canonical(bytes),
        }
    }

    pub fn into_bytes(self) -> Vec<u8> {
        match self {
            Self::Text(bytes) => bytes,
            number => number.text().to_vec(),
        }
    }

    /// Replaces the text, in the memory that it has if that is a fair fit.
    #[inline]
    pub fn set_text(&mut self, text: &[u8]) {
        match self {
            Self::Text(bytes)
                if bytes.capacity() <= 256.max(text.len() * 2) =>
            {
                bytes.clear();
                bytes.extend_from_slice(text);
            }
            _ => *self = text.into(),
        }
    }

    pub fn append(&mut self, more: &[u8]) {
        match self {
            Self::Text(bytes) => append!(bytes, more),
            Self::Integer(_) => {
                *self = Self::Text([&self.text(), more].concat())
            }
        }
    }
}

impl Default for Scalar {
    fn default() -> Self {
        Self::Text(Vec::new())
    }
}

impl From<i64> for Scalar {
    fn from(number: i64) -> Self {
        Self::Integer(number)
    }
}

impl From<Vec<u8>> for Scalar {
    fn from(bytes: Vec<u8>) -> Self {
        Self::Text(bytes)
    }
}

impl From<&[u8]> for Scalar {
    fn from(bytes: &[u8]) -> Self {
        Self::Text(bytes.to_vec())
    }
}

impl From<&str> for Scalar {
    fn from(text: &str) -> Self {
        text.as_bytes().into()
    }
}

/// A subscript, once it is known what kind of array it is for.
#[derive(Clone, Debug, PartialEq)]
pub enum Key {
    Index(i64),
    Text(Vec<u8>),
}

#[derive(Clone, Debug, Default)]
pub enum Value {
    #[default]
    Unset,
    Scalar(Scalar),
    Indexed(Box<IndexedArray>),
    Assoc(Box<AssocArray>),
}

impl Value {
    pub fn list<T: Into<Scalar>>(items: impl IntoIterator<Item = T>) -> Self {
        Self::Indexed(Box::new(items.into_iter().map(Into::into).collect()))
    }

    pub fn is_array(&self) -> bool {
        matches!(self, Self::Indexed(_) | Self::Assoc(_))
    }

    pub fn is_assoc(&self) -> bool {
        matches!(self, Self::Assoc(_))
    }

    /// What `$name` gives: of an array, the element 0.
    #[inline]
    pub fn first(&self) -> Option<&Scalar> {
        match self {
            Self::Scalar(scalar) => Some(scalar),
            Self::Unset => None,
            Self::Indexed(array) => array.get(0),
            Self::Assoc(array) => array.get(b"0"),
        }
    }

    #[inline]
    pub fn get(&self, key: &Key) -> Option<&Scalar> {
        match (self, key) {
            (Self::Indexed(array), Key::Index(index)) => array.get(*index),
            (Self::Assoc(array), Key::Text(key)) => array.get(key),
            (_, Key::Index(0)) => self.first(),
            _ => None,
        }
    }

    pub fn count(&self) -> usize {
        match self {
            Self::Unset => 0,
            Self::Scalar(_) => 1,
            Self::Indexed(array) => array.count(),
            Self::Assoc(array) => array.count(),
        }
    }

    /// The index after the last one in use.
    pub fn end(&self) -> i64 {
        match self {
            Self::Indexed(array) => array.end(),
            other => other.count() as i64,
        }
    }

    /// Keys and values, in the order in which bash lists them.
    pub fn entries(
        &self,
    ) -> Box<dyn Iterator<Item = (Text<'_>, &Scalar)> + '_> {
        match self {
            Self::Indexed(array) => Box::new(
                array
                    .starting_at(0)
                    .map(|(index, value)| (Text::of_number(index), value)),
            ),
            Self::Assoc(array) => Box::new(
                array
                    .entries()
                    .map(|(key, value)| (Text::Borrowed(key), value)),
            ),
            other => Box::new(
                other
                    .first()
                    .map(|value| (Text::Borrowed(b"0"), value))
                    .into_iter(),
            ),
        }
    }

    pub fn values(&self) -> Box<dyn Iterator<Item = &Scalar> + '_> {
        match self {
            Self::Indexed(array) => {
                Box::new(array.starting_at(0).map(|entry| entry.1))
            }
            other => Box::new(other.entries().map(|entry| entry.1)),
        }
    }

    /// Turns a scalar into the element 0 of an array of the wanted kind.
    pub fn make_array(&mut self, is_assoc: bool) {
        if self.is_array() {
            return;
        }
        let empty = if is_assoc {
            Self::Assoc(Box::default())
        } else {
            Self::Indexed(Box::default())
        };
        if let Self::Scalar(scalar) = std::mem::replace(self, empty) {
            *self.slot(None) = scalar;
        }
    }

    /// The place for an element, or with no key for `$name`; empty if new.
    #[inline]
    pub fn slot(&mut self, key: Option<&Key>) -> &mut Scalar {
        match (&*self, key) {
            (Self::Unset | Self::Scalar(_), Some(key)) => {
                self.make_array(matches!(key, Key::Text(_)))
            }
            (Self::Unset, None) => *self = Self::Scalar(Scalar::default()),
            _ => {}
        }
        match (self, key) {
            (Self::Scalar(scalar), _) => scalar,
            (Self::Indexed(array), Some(Key::Index(index))) => {
                array.slot(*index)
            }
            (Self::Indexed(array), _) => array.slot(0),
            (Self::Assoc(array), Some(Key::Text(key))) => array.slot(key),
            (Self::Assoc(array), _) => array.slot(b"0"),
            (Self::Unset, _) => unreachable!("given a value above"),
        }
    }

    pub fn remove(&mut self, key: &Key) {
        match (self, key) {
            (Self::Indexed(array), Key::Index(index)) => array.remove(*index),
            (Self::Assoc(array), Key::Text(key)) => array.remove(key),
            _ => {}
        }
    }
}
