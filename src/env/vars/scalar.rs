//! The value of a scalar, or of one element.

use std::ops::Deref;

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
