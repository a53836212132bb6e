//! From a file's bytes to text whose lines end in LF or CR LF.

use super::format::Format;
use crate::lang::urql::keyword::{Keyword, is_name_and_equals};
use crate::lang::urql::text::is_space;
use crate::source::decode::{self, windows_1251};

pub fn decode(bytes: &[u8], format: Format) -> String {
    let is_legacy = !decode::is_utf16(bytes)
        && !bytes.starts_with("\u{feff}".as_bytes())
        && str::from_utf8(bytes).is_err();
    let text = if format == Format::Scrambled {
        bytes.iter().map(|&b| windows_1251(unscramble(b))).collect()
    } else if is_legacy && score(bytes, cp866) > score(bytes, windows_1251) {
        bytes.iter().copied().map(cp866).collect()
    } else {
        decode::unicode_or_cyrillic(bytes)
    };
    break_at_lone_returns(text)
}

fn unscramble(byte: u8) -> u8 {
    match byte {
        ..32 => byte,
        _ => (287 - u16::from(byte)) as u8,
    }
}

fn cp866(byte: u8) -> char {
    const FRAMES: &str = "░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀";
    const LAST_ROW: &str = "ЁёЄєЇїЎў°∙·√№¤■\u{a0}";
    match byte {
        ..0x80 => Some(char::from(byte)),
        0x80..0xb0 => char::from_u32('А' as u32 + u32::from(byte - 0x80)),
        0xb0..0xe0 => FRAMES.chars().nth(usize::from(byte - 0xb0)),
        0xe0..0xf0 => char::from_u32('р' as u32 + u32::from(byte - 0xe0)),
        0xf0.. => LAST_ROW.chars().nth(usize::from(byte - 0xf0)),
    }
    .unwrap_or(char::REPLACEMENT_CHARACTER)
}

/// How many neighbours could be two letters of a Russian word. Single letters
/// and repeats do not count: punctuation and frames look so in the other page.
fn score(bytes: &[u8], code_page: fn(u8) -> char) -> usize {
    let table: Vec<char> = (0..=255).map(code_page).collect();
    let is_of_word = |pair: &&[u8]| {
        let letters = [0, 1].map(|index| table[usize::from(pair[index])]);
        pair[0] != pair[1]
            && matches!(
                letters,
                ['А'..='я', 'а'..='я'] | ['А'..='Я', 'А'..='Я']
            )
    };
    bytes.windows(2).filter(is_of_word).count()
}

/// A CR ends its line if most lines end so, or if a command follows it. Any
/// other is a stray, which loading drops.
fn break_at_lone_returns(text: String) -> String {
    let bytes = text.as_bytes();
    let mut lone: Vec<usize> = Vec::new();
    let mut next = 0;
    while let Some(distance) = memchr::memchr(b'\r', &bytes[next..]) {
        let start = next + distance;
        next =
            start + bytes[start..].iter().take_while(|&&b| b == b'\r').count();
        if bytes.get(next) != Some(&b'\n') && !text[..start].ends_with('\n') {
            lone.extend(start..next);
        }
    }
    if lone.len() <= memchr::memchr_iter(b'\n', bytes).count() {
        lone.retain(|&index| is_start_of_line(&text[index + 1..]));
    }
    let mut bytes = text.into_bytes();
    lone.into_iter().for_each(|index| bytes[index] = b'\n');
    String::from_utf8(bytes).unwrap_or_default()
}

fn is_start_of_line(text: &str) -> bool {
    let text = text.trim_start_matches(is_space);
    text.starts_with([':', ';', '_', '#'])
        || Keyword::at_start_of(text.chars()).is_some()
        || is_name_and_equals(text.chars())
}
