//! `$1`, `$@` and everything inside `${…}`.

use super::{Arithmetic, Part, PatternWord};
use crate::pattern::Greed;
use crate::syntax::Name;
use crate::text::chars;

#[derive(Debug)]
pub struct Parameter {
    pub subject: Subject,
    pub subscript: Option<Subscript>,
    /// `${!name}`
    pub is_indirect: bool,
    pub operation: Operation,
    pub has_braces: bool,
}

#[derive(Clone, Debug)]
pub enum Subject {
    Variable(Name),
    Positional(usize),
    /// `$@` or `$*`
    Arguments(Joining),
    /// One of `# ? - $ !`.
    Special(u8),
}

/// What double quotes make of a list.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Joining {
    /// `@`
    Separate,
    /// `*`
    Joined,
}

impl Joining {
    pub fn from_text(text: &[u8]) -> Option<Self> {
        match text {
            b"@" => Some(Self::Separate),
            b"*" => Some(Self::Joined),
            _ => None,
        }
    }

    pub fn symbol(self) -> u8 {
        if self == Self::Separate { b'@' } else { b'*' }
    }
}

#[derive(Debug)]
pub enum Subscript {
    All(Joining),
    Index(Arithmetic),
}

#[derive(Debug)]
pub enum Operation {
    Value,
    /// `${#name}`
    Length,
    /// `${!name[@]}`
    Keys,
    /// `${!prefix@}`
    Names(Joining),
    /// `${name:-word}` and its kin. With the colon, empty counts as unset.
    Test {
        test: Test,
        has_colon: bool,
        word: Vec<Part>,
    },
    Remove {
        side: Side,
        greed: Greed,
        pattern: PatternWord,
    },
    Replace {
        scope: ReplaceScope,
        pattern: PatternWord,
        replacement: Option<Vec<Part>>,
    },
    Slice {
        offset: Arithmetic,
        length: Option<Arithmetic>,
    },
    ChangeCase {
        case: chars::Case,
        is_for_all: bool,
        pattern: PatternWord,
    },
    /// `${name@Q}` and its kin, with the letter.
    Transform(u8),
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(u8)]
pub enum Test {
    Default = b'-',
    Assign = b'=',
    Require = b'?',
    Alternative = b'+',
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Side {
    Start,
    End,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ReplaceScope {
    First,
    All,
    Anchored(Side),
}
