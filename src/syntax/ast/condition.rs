//! The inside of `[[ ]]`, and the operators that it shares with `test`.

use std::cmp::Ordering;

use super::{Part, PatternWord};

#[derive(Debug)]
pub enum Condition {
    /// An operator's letter, and its operand. A lone word is `-n`.
    Unary(u8, Vec<Part>),
    Binary {
        left: Vec<Part>,
        operator: BinaryTest,
        spelling: Box<[u8]>,
        right: PatternWord,
    },
    Not(Box<Condition>),
    Parenthesized(Box<Condition>),
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

/// The letter of a unary operator such as `-f`.
#[inline]
pub fn unary_test(text: &[u8]) -> Option<u8> {
    match *text {
        [
            b'-',
            letter @ (b'a'..=b'h'
            | b'k'
            | b'n'..=b'p'
            | b'r'..=b'x'
            | b'z'
            | b'G'
            | b'L'
            | b'N'
            | b'O'
            | b'R'
            | b'S'),
        ] => Some(letter),
        _ => None,
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BinaryTest {
    Equal,
    NotEqual,
    Sorts(Ordering),
    Regex,
    /// Holds if the numbers compare that way, or else if they do not.
    Numeric(Ordering, bool),
    Newer,
    Older,
    SameFile,
}

impl BinaryTest {
    #[inline]
    pub fn from_text(text: &[u8]) -> Option<Self> {
        Some(match text {
            b"=" | b"==" => Self::Equal,
            b"!=" => Self::NotEqual,
            b"<" => Self::Sorts(Ordering::Less),
            b">" => Self::Sorts(Ordering::Greater),
            b"=~" => Self::Regex,
            b"-eq" => Self::Numeric(Ordering::Equal, true),
            b"-ne" => Self::Numeric(Ordering::Equal, false),
            b"-lt" => Self::Numeric(Ordering::Less, true),
            b"-ge" => Self::Numeric(Ordering::Less, false),
            b"-gt" => Self::Numeric(Ordering::Greater, true),
            b"-le" => Self::Numeric(Ordering::Greater, false),
            b"-nt" => Self::Newer,
            b"-ot" => Self::Older,
            b"-ef" => Self::SameFile,
            _ => return None,
        })
    }
}
