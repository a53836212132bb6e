//! Backslash escapes, in the dialects of `$'…'`, `echo -e` and `printf`.

use std::ops::ControlFlow;

use super::chars;
use crate::sys::bytes;
use crate::sys::locale::{self, Encoding};

#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    /// `$'…'`: `\cX` is a control character.
    AnsiC,
    /// `echo -e`: octal needs a leading 0, and `\c` ends the output.
    Echo,
    /// The argument of `%b`: as `echo -e`, and octal without the 0.
    PrintfArgument,
    /// The format of `printf`: `\c` is not special.
    PrintfFormat,
}

/// Appends `text` with its escapes decoded. Breaks at a `\c` that ends the
/// output.
pub fn decode(
    mut text: &[u8],
    dialect: Dialect,
    out: &mut Vec<u8>,
) -> ControlFlow<()> {
    while let Some(at) = chars::find(b'\\', text) {
        let (plain, escape) = (&text[..at], &text[at + 1..]);
        out.extend_from_slice(plain);
        text = &escape[decode_one(escape, dialect, out)?..];
    }
    out.extend_from_slice(text);
    ControlFlow::Continue(())
}

/// The value of `$'text'`, which ends at a NUL.
pub fn ansi_c(text: &[u8]) -> Vec<u8> {
    let mut value = Vec::new();
    let _ = decode(text, Dialect::AnsiC, &mut value);
    value.truncate(bytes::find(0, &value).unwrap_or(value.len()));
    value
}

/// Decodes what follows a backslash, and returns how many bytes that took.
pub fn decode_one(
    text: &[u8],
    dialect: Dialect,
    out: &mut Vec<u8>,
) -> ControlFlow<(), usize> {
    let is_echo_like =
        matches!(dialect, Dialect::Echo | Dialect::PrintfArgument);
    let (byte, length) = match *text {
        [b'a', ..] => (7, 1),
        [b'b', ..] => (8, 1),
        [b'e' | b'E', ..] => (27, 1),
        [b'f', ..] => (12, 1),
        [b'n', ..] => (b'\n', 1),
        [b'r', ..] => (b'\r', 1),
        [b't', ..] => (b'\t', 1),
        [b'v', ..] => (11, 1),
        [b'\\', ..] => (b'\\', 1),
        [quote @ (b'\'' | b'"' | b'?'), ..] if !is_echo_like => (quote, 1),
        [b'c', ..] if is_echo_like => return ControlFlow::Break(()),
        [b'c', b'\\', b'\\', ..] if dialect == Dialect::AnsiC => (0x1c, 3),
        [b'c', b'?', ..] if dialect == Dialect::AnsiC => (0x7f, 2),
        [b'c', key, ..] if dialect == Dialect::AnsiC => (key & 0x1f, 2),
        [b'0'..=b'7', ..] if dialect != Dialect::Echo || text[0] == b'0' => {
            let most = if is_echo_like && text[0] == b'0' {
                4
            } else {
                3
            };
            let (value, length) = digits(text, 8, most);
            (value as u8, length)
        }
        [b'x', b'{', ..] if dialect == Dialect::AnsiC => {
            let (value, length) = digits(&text[2..], 16, usize::MAX);
            (
                value as u8,
                length + 2 + usize::from(text.get(length + 2) == Some(&b'}')),
            )
        }
        [b'x', first, ..] if first.is_ascii_hexdigit() => {
            let (value, length) = digits(&text[1..], 16, 2);
            (value as u8, length + 1)
        }
        [kind @ (b'u' | b'U'), first, ..] if first.is_ascii_hexdigit() => {
            let (code, length) =
                digits(&text[1..], 16, if kind == b'u' { 4 } else { 8 });
            push_code_point(code, out);
            return ControlFlow::Continue(length + 1);
        }
        _ => (b'\\', 0),
    };
    out.push(byte);
    ControlFlow::Continue(length)
}

fn digits(text: &[u8], radix: u32, most: usize) -> (u32, usize) {
    let values = text
        .iter()
        .take(most)
        .map_while(|&byte| char::from(byte).to_digit(radix));
    values.fold((0, 0), |(value, length), digit| {
        (value.wrapping_mul(radix) + digit, length + 1)
    })
}

fn push_code_point(code: u32, out: &mut Vec<u8>) {
    match char::from_u32(code) {
        Some(character) if chars::push(out, character) => {}
        _ if code > 0x7fff_ffff => {}
        _ if locale::encoding() != Encoding::Utf8 => {
            let escape = if code > 0xffff {
                format!("\\U{code:08X}")
            } else {
                format!("\\u{code:04X}")
            };
            out.extend_from_slice(escape.as_bytes());
        }
        // bash encodes surrogates and numbers beyond Unicode all the same.
        _ => {
            let trailing = (code.ilog2() - 1) / 5;
            out.push(!(0x7f >> trailing) | (code >> (6 * trailing)) as u8);
            out.extend(
                (0..trailing)
                    .rev()
                    .map(|place| 0x80 | (code >> (6 * place)) as u8 & 0x3f),
            );
        }
    }
}
