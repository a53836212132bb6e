//! The regular expressions of `[[ =~ ]]`, compiled once and kept.

use std::ops::Range;

use crate::sys::{locale, regex::Regex};

/// The bytes that need a backslash to stand for themselves.
pub const SPECIAL: &[u8] = b"\\.[()*+?{|^$";

const CACHE_SIZE: usize = 32;

/// The C library recurses on groups, with no limit of its own.
const MOST_GROUPS: usize = 1000;

#[derive(Debug, thiserror::Error)]
#[error("invalid regular expression")]
pub struct InvalidRegex;

#[derive(Clone, Copy, PartialEq)]
struct Settings {
    ignore_case: bool,
    ascii_only: bool,
    locale: u32,
}

/// The most recently used comes last.
#[derive(Default)]
pub struct RegexCache(Vec<(Vec<u8>, Settings, Regex)>);

impl RegexCache {
    /// The whole match and then each group, if `text` matches.
    pub fn captures(
        &mut self,
        source: &[u8],
        ignore_case: bool,
        text: &[u8],
    ) -> Result<Option<Vec<Range<usize>>>, InvalidRegex> {
        let ascii_only = source.is_ascii() && text.is_ascii();
        let settings = Settings {
            ignore_case,
            ascii_only,
            locale: locale::generation(),
        };
        match self
            .0
            .iter()
            .rposition(|entry| entry.1 == settings && entry.0 == source)
        {
            Some(index) => self.0[index..].rotate_left(1),
            None => {
                let groups = Some(count_groups(source))
                    .filter(|&count| count <= MOST_GROUPS);
                let regex = groups
                    .and_then(|groups| {
                        Regex::new(source, groups, ignore_case, ascii_only)
                    })
                    .ok_or(InvalidRegex)?;
                if self.0.len() == CACHE_SIZE {
                    self.0.remove(0);
                }
                self.0.push((source.to_vec(), settings, regex));
            }
        }
        Ok(self.0.last().and_then(|entry| entry.2.captures(text)))
    }
}

/// The length of the bracket expression that `text` starts with, if it closes.
fn bracket_length(text: &[u8]) -> Option<usize> {
    let mut at = 1 + usize::from(text.get(1) == Some(&b'^'));
    at += usize::from(text.get(at) == Some(&b']'));
    loop {
        at += match *text.get(at..)? {
            [] => return None,
            [b']', ..] => return Some(at + 1),
            [b'[', mark @ (b':' | b'.' | b'='), ref rest @ ..] => {
                rest.windows(2).position(|pair| pair == [mark, b']'])? + 4
            }
            _ => 1,
        };
    }
}

/// Each place where something starts that is outside brackets, and whether it
/// is a bracket expression that never closes.
fn pieces(source: &[u8]) -> impl Iterator<Item = (u8, bool)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let first = *source.get(at)?;
        let length = match first {
            b'\\' => Some(2),
            b'[' => bracket_length(&source[at..]),
            _ => Some(1),
        };
        at += length.unwrap_or(source.len());
        Some((first, length.is_none()))
    })
}

fn count_groups(source: &[u8]) -> usize {
    pieces(source).filter(|piece| piece.0 == b'(').count()
}

/// Whether `source` ends inside brackets, where a backslash quotes nothing.
pub fn ends_in_bracket(source: &[u8]) -> bool {
    pieces(source).any(|piece| piece.1)
}
