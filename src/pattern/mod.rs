//! Compiled shell patterns over bytes, and regular expressions.
//!
//! Takes a pattern's text, in which a backslash quotes the next character, and
//! gives something to match with. Start at [`Pattern`].

mod automaton;
mod bracket;
mod cache;
mod compile;
mod extended;
pub mod regex;
mod simple;
mod symbols;
#[cfg(test)]
mod tests;

use std::ops::Range;

use crate::text::chars::{self, Case};
use bracket::Bracket;
pub use cache::PatternCache;
pub use compile::{DEEPEST_GROUP, nests_too_deep};
use extended::Extended;
use simple::Simple;

/// The bytes that need a backslash to stand for themselves.
pub const SPECIAL: &[u8] = b"\\*?[]()|!@+^-:.=";

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Options {
    pub extglob: bool,
    pub ignore_case: bool,
    /// Ranges in brackets follow the locale's order, not the characters'.
    pub collate_ranges: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Greed {
    Shortest,
    Longest,
}

/// Matches a fixed number of characters.
#[derive(Debug)]
enum Atom {
    Literal(Vec<u8>),
    /// One character in either case; this is its lower case.
    Folded(char),
    Any,
    Bracket(Box<Bracket>),
}

impl Atom {
    /// How many bytes at the start of `text` match.
    #[inline]
    fn match_start(&self, text: &[u8]) -> Option<usize> {
        match self {
            Self::Literal(bytes) => {
                starts_with(text, bytes).then_some(bytes.len())
            }
            _ => {
                let character = text.get(..chars::first_length(text))?;
                self.accepts(character).then_some(character.len())
            }
        }
    }

    /// How many bytes at the end of `text` match.
    #[inline]
    fn match_end(&self, text: &[u8]) -> Option<usize> {
        let length = match self {
            Self::Literal(bytes) => bytes.len(),
            _ => chars::last_length(text),
        };
        self.accepts(&text[text.len().checked_sub(length)?..])
            .then_some(length)
    }

    #[inline]
    fn accepts(&self, text: &[u8]) -> bool {
        match self {
            Self::Literal(bytes) => starts_with(text, bytes),
            Self::Folded(lower) => chars::decode(text)
                .is_some_and(|found| Case::Lower.of(found) == *lower),
            Self::Any => true,
            Self::Bracket(bracket) => bracket.contains(text),
        }
    }
}

/// Literals are short and mostly differ at once: a call to `memcmp` is slower.
#[inline]
fn starts_with(text: &[u8], prefix: &[u8]) -> bool {
    text.len() >= prefix.len() && prefix.iter().zip(text).all(|(a, b)| a == b)
}

#[derive(Debug)]
enum Matcher {
    Simple(Simple),
    Extended(Box<Extended>),
}

#[derive(Debug)]
pub struct Pattern {
    matcher: Matcher,
    pub starts_with_star: bool,
}

impl Pattern {
    pub fn new(text: &[u8], options: Options) -> Self {
        let nodes = compile::compile(text, options);
        let is_group = |node: &_| matches!(node, compile::Node::Group(..));
        Self {
            matcher: if nodes.iter().any(is_group) {
                Matcher::Extended(Box::new(Extended::new(nodes)))
            } else {
                Matcher::Simple(Simple::new(nodes))
            },
            starts_with_star: text.starts_with(b"*"),
        }
    }

    pub fn is_empty(&self) -> bool {
        matches!(&self.matcher, Matcher::Simple(simple) if simple.is_empty())
    }

    #[inline]
    pub fn matches(&self, text: &[u8]) -> bool {
        match &self.matcher {
            Matcher::Simple(simple) => simple.matches(text),
            Matcher::Extended(extended) => extended.matches(text),
        }
    }

    /// Whether a name that starts with a dot matches, given that no wildcard
    /// may match that dot.
    pub fn matches_hidden(&self, name: &[u8]) -> bool {
        match &self.matcher {
            Matcher::Simple(simple) => {
                simple.starts_with_dot() && simple.matches(name)
            }
            Matcher::Extended(extended) => extended.matches_hidden(name),
        }
    }

    /// Where a match at the start of `text` ends.
    pub fn prefix(&self, text: &[u8], greed: Greed) -> Option<usize> {
        match &self.matcher {
            Matcher::Simple(simple) => simple.prefix(text, greed),
            Matcher::Extended(extended) => extended.prefix(text, greed),
        }
    }

    /// Where a match at the end of `text` starts.
    pub fn suffix(&self, text: &[u8], greed: Greed) -> Option<usize> {
        match &self.matcher {
            Matcher::Simple(simple) => simple.suffix(text, greed),
            Matcher::Extended(extended) => extended.suffix(text, greed),
        }
    }

    /// The longest of the leftmost matches.
    pub fn find(&self, text: &[u8]) -> Option<Range<usize>> {
        match &self.matcher {
            Matcher::Simple(simple) => simple.find(text),
            Matcher::Extended(extended) => extended.find(text),
        }
    }
}

/// Whether the text can match anything but itself.
pub fn has_wildcards(text: &[u8], extglob: bool) -> bool {
    let mut in_bracket = false;
    let mut rest = text;
    loop {
        rest = match rest {
            [] => return false,
            [b'*' | b'?', ..] => return true,
            [b']', ..] if in_bracket => return true,
            [b'+' | b'@' | b'!', b'(', ..] if extglob => return true,
            [0x80..=0xff, ..]
                if chars::may_hide_ascii(&rest[..rest.len().min(2)]) =>
            {
                &rest[chars::first_length(rest)..]
            }
            [b'\\', _, rest @ ..] => rest,
            [byte, rest @ ..] => {
                in_bracket = *byte == b'[' || in_bracket && *byte != b'/';
                rest
            }
        };
    }
}

/// What a pattern without wildcards matches.
pub fn unescape(text: &[u8]) -> Vec<u8> {
    let mut plain = Vec::with_capacity(text.len());
    let mut rest = text;
    while let Some(at) =
        chars::find(b'\\', rest).filter(|at| at + 1 < rest.len())
    {
        plain.extend_from_slice(&rest[..at]);
        let (quoted, after) =
            rest[at + 1..].split_at(chars::first_length(&rest[at + 1..]));
        plain.extend_from_slice(quoted);
        rest = after;
    }
    plain.extend_from_slice(rest);
    plain
}
