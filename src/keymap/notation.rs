//! Keys as an inputrc file writes them: `"\C-x\e[A"` or `Meta-Rubout`.

use crate::text::escape::{self, Dialect};
use crate::text::{append, join, split_once};

pub const ESCAPE: u8 = 0x1b;
pub const RUBOUT: u8 = 0x7f;

pub fn control(key: u8) -> u8 {
    if key == b'?' { RUBOUT } else { key & 0x1f }
}

/// What stands between quotes.
pub fn decode(mut text: &[u8]) -> Vec<u8> {
    let (mut keys, mut has_control) = (Vec::new(), false);
    loop {
        let (key, length) = match *text {
            [] => return keys,
            [b'\\', modifier @ (b'C' | b'M'), b'-', ..] => {
                has_control |= modifier == b'C';
                keys.extend((modifier == b'M').then_some(ESCAPE));
                text = &text[3..];
                continue;
            }
            [b'\\', b'd', ..] => (RUBOUT, 2),
            [b'\\', letter, ..] if b"abefnrtvx01234567".contains(&letter) => {
                let mut byte = Vec::new();
                let used = escape::decode_one(
                    &text[1..],
                    Dialect::PrintfFormat,
                    &mut byte,
                );
                (
                    byte.pop().unwrap_or(letter),
                    1 + used.continue_value().unwrap_or(1).max(1),
                )
            }
            [b'\\', other, ..] => (other, 2),
            [plain, ..] => (plain, 1),
        };
        keys.push(if std::mem::take(&mut has_control) {
            control(key)
        } else {
            key
        });
        text = &text[length..];
    }
}

/// One key by its name.
pub fn decode_name(name: &[u8]) -> Option<Vec<u8>> {
    let (mut rest, mut has_control, mut keys) = (name, false, Vec::new());
    while let Some((modifier, after @ [_, ..])) = split_once(rest, b'-') {
        match &modifier.to_ascii_lowercase()[..] {
            b"c" | b"ctrl" | b"control" => has_control = true,
            b"m" | b"meta" => keys.push(ESCAPE),
            _ => return None,
        }
        rest = after;
    }
    let key = match &rest.to_ascii_lowercase()[..] {
        [_] => rest[0],
        b"del" | b"rubout" => RUBOUT,
        b"esc" | b"escape" => ESCAPE,
        b"lfd" | b"newline" => b'\n',
        b"ret" | b"return" => b'\r',
        b"spc" | b"space" => b' ',
        b"tab" => b'\t',
        _ => return None,
    };
    Some(join!(keys, if has_control { control(key) } else { key }))
}

/// With its double quotes.
pub fn encode(keys: &[u8]) -> Vec<u8> {
    let mut text = join!("\"");
    for &key in keys {
        match key {
            ESCAPE => append!(&mut text, "\\e"),
            0x1c => append!(&mut text, "\\C-\\\\"),
            ..b' ' | RUBOUT => {
                append!(&mut text, "\\C-", (key ^ 0x40).to_ascii_lowercase())
            }
            b'"' | b'\\' => append!(&mut text, "\\", key),
            _ => text.push(key),
        }
    }
    join!(text, "\"")
}
