//! Characters in byte strings. In a UTF-8 locale a valid sequence is one
//! character; every other byte is a character of its own.

use crate::sys::locale;

/// The first character, if it is ASCII or valid in the locale.
#[inline]
pub fn decode(text: &[u8]) -> Option<char> {
    match *text.first()? {
        byte @ 0..0x80 => Some(byte.into()),
        _ => decode_wide(text),
    }
}

fn decode_wide(text: &[u8]) -> Option<char> {
    let length = text[0].leading_ones() as usize;
    if !locale::is_utf8() {
        return None;
    }
    str::from_utf8(text.get(..length)?).ok()?.chars().next()
}

/// The length in bytes of the first character of a text that is not empty.
#[inline]
pub fn first_length(text: &[u8]) -> usize {
    decode(text).map_or(1, char::len_utf8)
}

/// The length in bytes of the last character of a text that is not empty.
#[inline]
pub fn last_length(text: &[u8]) -> usize {
    if text.last().is_none_or(u8::is_ascii) {
        return 1;
    }
    (2..=text.len().min(4))
        .find(|&length| first_length(&text[text.len() - length..]) == length)
        .unwrap_or(1)
}

/// The bytes of each character.
pub fn split(mut text: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        let (character, rest) = text.split_at_checked(first_length(text))?;
        text = rest;
        Some(character)
    })
}

/// Whether every character is one byte.
#[inline]
pub fn is_narrow(text: &[u8]) -> bool {
    text.is_ascii() || !locale::is_utf8()
}

pub fn count(text: &[u8]) -> usize {
    if is_narrow(text) {
        return text.len();
    }
    str::from_utf8(text)
        .map_or_else(|_| split(text).count(), |valid| valid.chars().count())
}

/// The length in bytes of the first `count` characters.
pub fn offset(text: &[u8], count: usize) -> usize {
    let head = &text[..count.min(text.len())];
    if is_narrow(head) {
        head.len()
    } else {
        split(text).take(count).map(<[u8]>::len).sum()
    }
}

pub fn push(out: &mut Vec<u8>, character: char) {
    out.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
}

/// Whether the first character shows as itself on a terminal.
pub fn is_printable(text: &[u8]) -> bool {
    match decode(text) {
        Some(character) if character.is_ascii() => {
            !character.is_ascii_control()
        }
        Some(character) => locale::is_in_class(character, b"print"),
        None => false,
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Case {
    Upper,
    Lower,
    Toggle,
}

impl Case {
    pub fn of(self, character: char) -> char {
        match self {
            Self::Upper if character.is_ascii() => {
                character.to_ascii_uppercase()
            }
            Self::Lower if character.is_ascii() => {
                character.to_ascii_lowercase()
            }
            Self::Upper => locale::to_upper(character),
            Self::Lower => locale::to_lower(character),
            Self::Toggle => match Self::Lower.of(character) {
                lower if lower != character => lower,
                _ => Self::Upper.of(character),
            },
        }
    }

    pub fn append(self, text: &[u8], out: &mut Vec<u8>) {
        for bytes in split(text) {
            match decode(bytes) {
                Some(character) => push(out, self.of(character)),
                None => out.extend_from_slice(bytes),
            }
        }
    }

    pub fn apply(self, text: &[u8]) -> Vec<u8> {
        let mut out = Vec::with_capacity(text.len());
        self.append(text, &mut out);
        out
    }
}
