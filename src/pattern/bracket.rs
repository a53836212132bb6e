//! Bracket expressions: `[a-z]`, `[!abc]`, `[[:digit:]]`.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::{Options, symbols};
use crate::sys::locale;
use crate::text::chars::{self, Case};

#[derive(Debug)]
enum Member {
    Range(u32, u32),
    Class(Vec<u8>),
}

#[derive(Debug)]
pub(super) struct Bracket {
    members: Vec<Member>,
    is_negated: bool,
    options: Options,
    /// The answer for each ASCII character, worked out beforehand.
    ascii: u128,
}

/// The places in one pattern, counted from its end, from which no `]` closes a
/// bracket. Without them each `[` of `[[[[…` would search to the end.
pub(super) type DeadEnds = FxHashSet<usize>;

/// No name in `[:name:]` is looked for beyond this length.
const LONGEST_NAME: usize = 64;

/// Bytes that are no character get numbers beyond Unicode.
const STRAY_BYTES: u32 = 0x11_0000;

fn code_of(character: &[u8]) -> u32 {
    chars::decode(character)
        .map_or_else(|| STRAY_BYTES + u32::from(character[0]), u32::from)
}

fn ascii_class(name: &[u8]) -> Option<fn(&u8) -> bool> {
    match name {
        b"ascii" => Some(u8::is_ascii),
        b"word" => Some(|byte| crate::text::is_name_byte(*byte)),
        _ => crate::text::class::posix_class(name),
    }
}

/// The name in `[:name:]` and its kin, and what follows.
fn enclosed(text: &[u8], mark: u8) -> Option<(&[u8], &[u8])> {
    let inner = text.strip_prefix(&[b'[', mark])?;
    let end = inner
        .windows(2)
        .take(LONGEST_NAME)
        .position(|pair| pair == [mark, b']'])?;
    Some((&inner[..end], &inner[end + 2..]))
}

/// One character, however it is written, and what follows.
fn element(text: &[u8]) -> Option<(u32, &[u8])> {
    if let Some((name, rest)) =
        enclosed(text, b'.').or_else(|| enclosed(text, b'='))
    {
        let code = match name {
            _ if chars::count(name) == 1 => code_of(name),
            _ => symbols::named(name).map_or(u32::MAX, u32::from),
        };
        return Some((code, rest));
    }
    let text = text.strip_prefix(b"\\").unwrap_or(text);
    let (character, rest) = text.split_at_checked(chars::first_length(text))?;
    Some((code_of(character), rest))
}

/// One member of a bracket expression, and what follows.
fn member(text: &[u8]) -> Option<(Member, &[u8])> {
    if let Some((name, rest)) = enclosed(text, b':') {
        return Some((Member::Class(super::unescape(name)), rest));
    }
    let (low, rest) = element(text)?;
    let (high, rest) = match rest {
        [b'-', next, ..] if *next != b']' => element(&rest[1..])?,
        _ => (low, rest),
    };
    Some((Member::Range(low, high), rest))
}

impl Bracket {
    /// Parses what follows `[`, and returns what follows `]`.
    pub fn parse<'t>(
        text: &'t [u8],
        options: Options,
        dead_ends: &mut DeadEnds,
    ) -> Option<(Self, &'t [u8])> {
        let is_negated = matches!(text.first()?, b'!' | b'^');
        let (first, mut rest) = member(&text[usize::from(is_negated)..])?;
        let (mut members, mut passed) =
            (vec![first], SmallVec::<[_; 8]>::new());
        while rest.first() != Some(&b']') {
            passed.push(rest.len());
            let Some((next, after)) =
                member(rest).filter(|_| !dead_ends.contains(&rest.len()))
            else {
                dead_ends.extend(passed);
                return None;
            };
            members.push(next);
            rest = after;
        }
        let mut bracket = Self {
            members,
            is_negated,
            options,
            ascii: 0,
        };
        bracket.ascii = bracket.ascii_answers();
        Some((bracket, &rest[1..]))
    }

    fn ascii_answers(&self) -> u128 {
        let set_of = |test: &dyn Fn(u8) -> bool| {
            (0..128)
                .filter(|&byte| test(byte))
                .fold(0, |set, byte| set | 1 << byte)
        };
        if self.options.ignore_case || self.options.collate_ranges {
            return set_of(&|byte| self.search(byte.into()));
        }
        let from = |code: u32| u128::MAX.checked_shl(code).unwrap_or(0);
        let members = self.members.iter().fold(0, |set, member| match member {
            Member::Range(low, high) => {
                set | from(*low) & !from(high.saturating_add(1))
            }
            Member::Class(name) => {
                set | ascii_class(name)
                    .map_or(0, |test| set_of(&|byte| test(&byte)))
            }
        });
        if self.is_negated { !members } else { members }
    }

    #[inline]
    pub fn contains(&self, character: &[u8]) -> bool {
        match character[0] {
            byte @ 0..128 => self.ascii >> byte & 1 == 1,
            _ => self.search(code_of(character)),
        }
    }

    fn search(&self, code: u32) -> bool {
        let fold = |code| match char::from_u32(code) {
            Some(character) if self.options.ignore_case => {
                Case::Lower.of(character).into()
            }
            _ => code,
        };
        let is_member = self.members.iter().any(|member| match member {
            Member::Range(low, high) => {
                self.is_ordered(fold(*low), fold(code))
                    && self.is_ordered(fold(code), fold(*high))
            }
            Member::Class(name) => match char::from_u32(code) {
                Some(_) if code < 128 => {
                    ascii_class(name).is_some_and(|test| test(&(code as u8)))
                }
                Some(character) => locale::is_in_class(
                    character,
                    if name == b"word" { b"alnum" } else { name },
                ),
                None => false,
            },
        });
        is_member != self.is_negated
    }

    fn is_ordered(&self, first: u32, second: u32) -> bool {
        match (char::from_u32(first), char::from_u32(second)) {
            (Some(first), Some(second)) if self.options.collate_ranges => {
                locale::compare(
                    first.to_string().as_bytes(),
                    second.to_string().as_bytes(),
                )
                .is_le()
            }
            _ => first <= second,
        }
    }
}
