//! What a variable holds.

use super::{AssocArray, IndexedArray, Scalar, Text};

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
        const BUCKETS_AFTER_SCALAR: usize = 128;
        let empty = match self {
            Self::Scalar(_) if is_assoc => Self::Assoc(Box::new(
                AssocArray::with_buckets(BUCKETS_AFTER_SCALAR),
            )),
            _ if is_assoc => Self::Assoc(Box::default()),
            _ => Self::Indexed(Box::default()),
        };
        if let Self::Scalar(scalar) = std::mem::replace(self, empty) {
            *self.slot(None) = scalar;
        }
    }

    /// Leaves an empty array of the same kind, and gives what there was.
    pub fn take_elements(&mut self) -> Self {
        let empty = match self {
            Self::Assoc(array) => {
                Self::Assoc(Box::new(AssocArray::with_buckets(array.buckets())))
            }
            _ => Self::Indexed(Box::default()),
        };
        std::mem::replace(self, empty)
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
