//! Characters in byte strings. A sequence that is valid in the locale is one
//! character; every other byte is a character of its own.

use crate::sys::locale::{self, Encoding};

/// The first character, if it is ASCII or valid in the locale.
#[inline]
pub fn decode(text: &[u8]) -> Option<char> {
    match *text.first()? {
        byte @ 0..0x80 => Some(byte.into()),
        _ => decode_wide(text).map(|decoded| decoded.0),
    }
}

/// The first character and its length.
fn decode_wide(text: &[u8]) -> Option<(char, usize)> {
    match locale::encoding() {
        Encoding::Ascii => None,
        Encoding::Utf8 => {
            let length = text[0].leading_ones() as usize;
            Some((
                str::from_utf8(text.get(..length)?).ok()?.chars().next()?,
                length,
            ))
        }
        _ => locale::decode(text).ok(),
    }
}

/// Whether a byte that looks like ASCII may be part of a longer character.
#[inline]
pub fn may_hide_ascii(text: &[u8]) -> bool {
    text.len() > 1
        && !text.is_ascii()
        && locale::encoding() == Encoding::Multibyte
}

/// The length of the characters that begin in the first `length` bytes, which
/// are not none. In some encodings the last may end in what looks like `\` or `|`.
#[inline]
pub fn whole_length(text: &[u8], length: usize) -> usize {
    if text[length - 1].is_ascii()
        || !matches!(text.get(length), Some(b'0'..=b'9' | 0x40..))
        || !may_hide_ascii(&text[length - 1..=length])
    {
        return length;
    }
    let mut end = 0;
    while end < length {
        end += first_length(&text[end..]);
    }
    end
}

/// Whether the text is the start of a character, and less than all of it.
pub fn is_incomplete(text: &[u8]) -> bool {
    !text.is_ascii() && locale::decode(text) == Err(true)
}

/// Where the first `byte` is that is a character of its own.
#[inline]
pub fn find(byte: u8, text: &[u8]) -> Option<usize> {
    let first = crate::sys::bytes::find(byte, text)?;
    if !may_hide_ascii(&text[first.saturating_sub(1)..=first]) {
        return Some(first);
    }
    let mut at = 0;
    split(text).find_map(|character| {
        at += character.len();
        (character == [byte]).then(|| at - 1)
    })
}

/// The length in bytes of the first character of a text that is not empty.
#[inline]
pub fn first_length(text: &[u8]) -> usize {
    match text.first() {
        Some(0x80..) => decode_wide(text).map_or(1, |decoded| decoded.1),
        _ => 1,
    }
}

/// The length in bytes of the last character of a text that is not empty.
#[inline]
pub fn last_length(text: &[u8]) -> usize {
    if may_hide_ascii(&text[text.len().saturating_sub(2)..]) {
        // Only counting from a byte that can be no later one tells where characters start.
        let start = text.iter().rposition(|&byte| byte < b'0').unwrap_or(0);
        return split(&text[start..]).last().map_or(1, <[u8]>::len);
    }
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
    text.is_ascii()
        || matches!(locale::encoding(), Encoding::Ascii | Encoding::SingleByte)
}

pub fn count(text: &[u8]) -> usize {
    if is_narrow(text) {
        return text.len();
    }
    match str::from_utf8(text) {
        Ok(valid) if locale::encoding() == Encoding::Utf8 => {
            valid.chars().count()
        }
        _ => split(text).count(),
    }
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

/// Appends a character, and says whether the locale has it.
pub fn push(out: &mut Vec<u8>, character: char) -> bool {
    if character.is_ascii() || locale::encoding() == Encoding::Utf8 {
        out.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
        return true;
    }
    locale::encode(character)
        .map(|bytes| out.extend(bytes))
        .is_some()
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
        let is_plain = character.is_ascii()
            && !(matches!(character, 'i' | 'I') && locale::may_be_turkic());
        match self {
            Self::Upper if is_plain => character.to_ascii_uppercase(),
            Self::Lower if is_plain => character.to_ascii_lowercase(),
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
            if !decode(bytes)
                .is_some_and(|character| push(out, self.of(character)))
            {
                out.extend_from_slice(bytes);
            }
        }
    }

    pub fn apply(self, text: &[u8]) -> Vec<u8> {
        let mut out = Vec::with_capacity(text.len());
        self.append(text, &mut out);
        out
    }
}
