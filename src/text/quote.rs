//! Quoting text so that the shell reads it back, in each of bash's styles.

use super::{append, chars};

/// Whether only `$'…'` can show the text.
pub fn needs_ansi_c(text: &[u8]) -> bool {
    !chars::split(text).all(chars::is_printable)
}

/// Whether the text would mean something else as an unquoted word.
pub fn has_special(text: &[u8]) -> bool {
    text.iter()
        .enumerate()
        .any(|(at, _)| is_special_at(text, at))
}

fn is_special_at(text: &[u8], at: usize) -> bool {
    match text[at] {
        b'#' => at == 0,
        b'~' => at == 0 || matches!(text[at - 1], b'=' | b':'),
        byte => b" \t\n'\"\\|&;()<>!{}*[?]^$`".contains(&byte),
    }
}

/// `'text'`
pub fn single(text: &[u8]) -> Vec<u8> {
    if text == b"'" {
        return b"\\'".to_vec();
    }
    let mut out = vec![b'\''];
    for &byte in text {
        match byte {
            b'\'' => out.extend_from_slice(b"'\\''"),
            _ => out.push(byte),
        }
    }
    out.push(b'\'');
    out
}

/// `$'text'`
pub fn ansi_c(text: &[u8]) -> Vec<u8> {
    let mut out = b"$'".to_vec();
    for character in chars::split(text) {
        let named = b"\x07\x08\x1b\x0c\n\r\t\x0b\\'"
            .iter()
            .position(|&byte| byte == character[0]);
        match named {
            Some(index) => out.extend([b'\\', b"abEfnrtv\\'"[index]]),
            None if chars::is_printable(character) => {
                out.extend_from_slice(character)
            }
            None => character
                .iter()
                .for_each(|byte| append!(&mut out, format!("\\{byte:03o}"))),
        }
    }
    out.push(b'\'');
    out
}

/// Appends `text` with a backslash before each of the `special` bytes.
pub fn escape_into(text: &[u8], special: &[u8], out: &mut Vec<u8>) {
    if chars::may_hide_ascii(text) {
        return escape_characters(text, special, out);
    }
    for &byte in text {
        if !byte.is_ascii_alphanumeric() && special.contains(&byte) {
            out.push(b'\\');
        }
        out.push(byte);
    }
}

#[cold]
fn escape_characters(text: &[u8], special: &[u8], out: &mut Vec<u8>) {
    for character in chars::split(text) {
        match character {
            [_] => escape_into(character, special, out),
            _ => out.extend_from_slice(character),
        }
    }
}

/// `"text"` or `$'text'`, as `declare -p` prints a value.
pub fn double(text: &[u8]) -> Vec<u8> {
    if needs_ansi_c(text) {
        return ansi_c(text);
    }
    let mut out = vec![b'"'];
    escape_into(text, b"\"\\$`", &mut out);
    out.push(b'"');
    out
}

/// `'text'` or `$'text'`, as `${name@Q}` does.
pub fn always(text: &[u8]) -> Vec<u8> {
    if needs_ansi_c(text) {
        ansi_c(text)
    } else {
        single(text)
    }
}

/// Quotes only where needed, as `set -x` does.
pub fn if_needed(text: &[u8]) -> Vec<u8> {
    if text.is_empty() || has_special(text) {
        always(text)
    } else {
        if_unprintable(text)
    }
}

/// As `set -x` shows a word: always on one line.
pub fn for_trace(text: &[u8]) -> Vec<u8> {
    if needs_ansi_c(text) {
        ansi_c(text)
    } else {
        if_needed(text)
    }
}

/// Leaves everything but control characters alone, for a message.
pub fn if_unprintable(text: &[u8]) -> Vec<u8> {
    if needs_ansi_c(text) {
        ansi_c(text)
    } else {
        text.to_vec()
    }
}

/// With backslashes, as `printf %q` does.
pub fn backslashes(text: &[u8]) -> Vec<u8> {
    if text.is_empty() || needs_ansi_c(text) {
        return always(text);
    }
    let mut out = Vec::with_capacity(text.len());
    let mut at = 0;
    for character in chars::split(text) {
        if character == b"," || is_special_at(text, at) {
            out.push(b'\\');
        }
        out.extend_from_slice(character);
        at += character.len();
    }
    out
}
