//! The regular expressions of `[[ =~ ]]`, compiled once and kept.

use std::ops::Range;

use crate::sys::{lazy_fork, locale, process, regex::Regex, stack};
use crate::text::number;

/// The bytes that need a backslash to stand for themselves.
pub const SPECIAL: &[u8] = b"\\.[()*+?{|^$";

const CACHE_SIZE: usize = 32;

/// The C library recurses on groups and operators, with no limit of its own.
const MOST_GROUPS: usize = 1000;
pub const MOST_OPERATORS: usize = 10_000;

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum RegexError {
    #[error("{0}")]
    Invalid(String),
    #[error("regular expression is too complex to match")]
    TooComplex,
}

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
    ) -> Result<Option<Vec<Range<usize>>>, RegexError> {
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
                let groups = count_groups(source);
                if groups > MOST_GROUPS {
                    return Err(RegexError::Invalid(format!(
                        "more than {MOST_GROUPS} groups"
                    )));
                }
                let compile =
                    || Regex::new(source, groups, ignore_case, ascii_only);
                let regex = stack::on_new_segment(compile)
                    .map_err(RegexError::Invalid)?;
                if self.0.len() == CACHE_SIZE {
                    self.0.remove(0);
                }
                self.0.push((source.to_vec(), settings, regex));
            }
        }
        let run = || self.0.last().and_then(|entry| entry.2.captures(text));
        // The C library can recurse on these without end.
        if repeats_back_reference(source)
            && !(lazy_fork::become_real().is_ok()
                && process::survives(|| drop(run())))
        {
            return Err(RegexError::TooComplex);
        }
        Ok(run())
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

/// The text from each place where something starts that is outside brackets,
/// and whether that is a bracket expression that never closes.
fn pieces(source: &[u8]) -> impl Iterator<Item = (&[u8], bool)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let rest = source.get(at..)?;
        let length = match rest.first()? {
            b'\\' => Some(2),
            b'[' => bracket_length(rest),
            _ => Some(1),
        };
        at += length.unwrap_or(source.len());
        Some((rest, length.is_none()))
    })
}

/// Whether a back-reference is followed by a repetition, which it may be in.
fn repeats_back_reference(source: &[u8]) -> bool {
    source
        .windows(2)
        .any(|pair| matches!(pair, [b'\\', b'1'..=b'9']))
        && pieces(source)
            .skip_while(|piece| !matches!(piece.0, [b'\\', b'1'..=b'9', ..]))
            .any(|piece| b"*+{".contains(&piece.0[0]))
}

fn count_groups(source: &[u8]) -> usize {
    pieces(source).filter(|piece| piece.0[0] == b'(').count()
}

/// Whether `source` ends inside brackets, where a backslash quotes nothing.
pub fn ends_in_bracket(source: &[u8]) -> bool {
    pieces(source).any(|piece| piece.1)
}

/// The larger bound of the `{low,high}` that `text` follows the brace of.
fn repeat_count(text: &[u8]) -> usize {
    let length = text
        .iter()
        .take_while(|byte| b"0123456789,".contains(byte))
        .count();
    let bounds = text[..length].split(|&byte| byte == b',');
    bounds.filter_map(number::parse_digits).max().unwrap_or(1)
}

/// Whether there are too many operators once each `{n}` is written out.
#[inline]
pub fn is_too_large(source: &[u8]) -> bool {
    (source.len() > MOST_OPERATORS || source.contains(&b'{'))
        && exceeds_limit(source)
}

fn exceeds_limit(source: &[u8]) -> bool {
    // `latest` is the size of what a `{n}` here would repeat.
    let (mut total, mut latest, mut group_starts) =
        (0_usize, 1_usize, Vec::new());
    let mut is_in_count = false;
    pieces(source).any(|(piece, _)| {
        match piece[0] {
            byte if is_in_count => is_in_count = byte != b'}',
            b'(' => group_starts.push(total),
            b')' => {
                total += 1;
                latest = total - group_starts.pop().unwrap_or(0);
            }
            b'*' | b'?' | b'|' | b'+' | b'{' => {
                is_in_count = piece[0] == b'{';
                let copies = match piece[0] {
                    b'{' => repeat_count(&piece[1..]),
                    b'+' => 2,
                    _ => 1,
                };
                let added =
                    latest.saturating_mul(copies.saturating_sub(1)).max(1);
                total = total.saturating_add(added);
                latest = latest.saturating_add(added);
            }
            _ => latest = 1,
        }
        total > MOST_OPERATORS
    })
}
