//! Scripts as people save them: byte order marks, UTF-16, CR LF and CR.

use std::borrow::Cow;

use crate::sys::bytes;
use crate::text::name_length;

const UTF8_MARK: &[u8] = b"\xef\xbb\xbf";

pub fn is_utf16(start: &[u8]) -> bool {
    matches!(start, [0xff, 0xfe, ..] | [0xfe, 0xff, ..])
}

/// Drops a byte order mark, and turns UTF-16 that has one into UTF-8.
pub fn without_mark(bytes: &[u8]) -> Cow<'_, [u8]> {
    if !is_utf16(bytes) {
        return Cow::Borrowed(bytes.strip_prefix(UTF8_MARK).unwrap_or(bytes));
    }
    let unit = if bytes[0] == 0xff {
        u16::from_le_bytes
    } else {
        u16::from_be_bytes
    };
    let units = bytes[2..]
        .chunks_exact(2)
        .map(|pair| unit([pair[0], pair[1]]));
    let characters = char::decode_utf16(units)
        .map(|decoded| decoded.unwrap_or(char::REPLACEMENT_CHARACTER));
    let cut_short =
        (bytes.len() % 2 == 1).then_some(char::REPLACEMENT_CHARACTER);
    Cow::Owned(characters.chain(cut_short).collect::<String>().into_bytes())
}

/// Text in the encoding that its mark names. Without one it is UTF-8 if it
/// can be, and else Windows-1251.
pub fn unicode_or_cyrillic(bytes: &[u8]) -> String {
    if is_utf16(bytes) || bytes.starts_with(UTF8_MARK) {
        return String::from_utf8_lossy(&without_mark(bytes)).into_owned();
    }
    str::from_utf8(bytes).map_or_else(
        |_| bytes.iter().copied().map(windows_1251).collect(),
        String::from,
    )
}

pub fn windows_1251(byte: u8) -> char {
    const IRREGULAR: &str = "\
        ЂЃ‚ѓ„…†‡€‰Љ‹ЊЌЋЏђ‘’“”•–—\u{fffd}™љ›њќћџ\
        \u{a0}ЎўЈ¤Ґ¦§Ё©Є«¬\u{ad}®Ї°±Ііґµ¶·ё№є»јЅѕї";
    match byte {
        ..0x80 => Some(char::from(byte)),
        0x80..0xc0 => IRREGULAR.chars().nth(usize::from(byte - 0x80)),
        0xc0.. => char::from_u32('А' as u32 + u32::from(byte - 0xc0)),
    }
    .unwrap_or(char::REPLACEMENT_CHARACTER)
}

/// The lines of `text` without their LF or CR LF. No text is one empty line.
pub fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.strip_suffix(b"\n")
        .unwrap_or(text)
        .split(|&byte| byte == b'\n')
        .map(|line| line.strip_suffix(b"\r").unwrap_or(line))
}

/// The lines of BASIC text, where CR alone ends one too, except in a string.
/// A comment, which is numbered 0, has no strings.
pub fn basic_lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    lines(text).flat_map(|line| {
        let mut rest = Some(line);
        std::iter::from_fn(move || {
            let text = rest?;
            let end = basic_line_end(text);
            rest = end.map(|end| &text[end + 1..]);
            Some(&text[..end.unwrap_or(text.len())])
        })
    })
}

fn basic_line_end(text: &[u8]) -> Option<usize> {
    let is_comment = matches!(
        text.trim_ascii_start(),
        [b'0', b' ' | b'\t', ..] | [b'-', ..]
    );
    let mut at = 0;
    loop {
        at += match *text.get(at)? {
            b'\r' => return Some(at),
            b'"' if !is_comment => quoted_length(&text[at..]).unwrap_or(1),
            _ => 1,
        };
    }
}

/// The length of the closed quotation that begins `text`. A backslash escapes
/// the next byte, except between single quotes.
fn quoted_length(text: &[u8]) -> Option<usize> {
    let mut at = 1;
    while *text.get(at)? != text[0] {
        at += if text[at] == b'\\' && text[0] == b'"' {
            2
        } else {
            1
        };
    }
    Some(at + 1)
}

/// The offset of each byte of a script that is outside quotes and comments. It
/// is a guess made without parsing, and gives up at a quote that is not closed.
pub(super) fn unquoted(text: &[u8]) -> impl Iterator<Item = usize> {
    let (mut next, mut is_comment) = (0, false);
    std::iter::from_fn(move || {
        loop {
            let at = next;
            next += 1;
            match *text.get(at)? {
                b'\r' | b'\n' => {
                    is_comment = false;
                    return Some(at);
                }
                _ if is_comment => {}
                b'#' if at == 0 || text[at - 1].is_ascii_whitespace() => {
                    is_comment = true
                }
                b'\\' if text.get(next) != Some(&b'\r') => next += 1,
                b'"' | b'\'' => next = at + quoted_length(&text[at..])?,
                _ => return Some(at),
            }
        }
    })
}

/// The offset of each CR in a script's line that is outside quotes and has
/// more text after it. Such a CR is most likely meant to end a line.
pub fn unquoted_returns(line: &[u8]) -> impl Iterator<Item = usize> {
    let line = line.trim_ascii_end();
    unquoted(line).filter(|&at| line[at] == b'\r')
}

/// Whether `text` begins with a name, a space and an argument.
fn reads_as_command(text: &[u8]) -> bool {
    let (name, rest) = text.split_at(name_length(text));
    !name.is_empty()
        && matches!(rest, [b' ', next, ..] if !b"|&;<>)\n".contains(next))
}

/// Whether what was read as one line of a shell script, up to an LF or the
/// end, is really lines that end in CR alone. To bash a CR is text, as in
/// `tr -d ^M`, so a line that has its LF needs more evidence.
fn has_cr_line_ends(line: &[u8], is_first: bool) -> bool {
    let returns = || unquoted_returns(line);
    match (is_first, line.last()) {
        (true, Some(b'\r')) => true,
        (true, Some(b'\n')) if !line.starts_with(b"#") => {
            returns().nth(1).is_some()
                || returns().any(|at| reads_as_command(&line[at + 1..]))
        }
        (true, _) | (false, Some(b'\r')) => returns().next().is_some(),
        (false, _) => false,
    }
}

/// Whether the start of a file shows that it is no script.
pub fn is_binary(start: &[u8]) -> bool {
    let first_line = start.iter().take(80).take_while(|&&byte| byte != b'\n');
    !is_utf16(start)
        && (start.starts_with(b"\x7fELF")
            || start.starts_with(b"PK\x03\x04")
            || first_line.into_iter().any(|&byte| byte == 0))
}

/// Cleans the lines of one script, the first of which sets the rules.
#[derive(Default)]
pub(super) struct LineCleaner {
    ends_in_cr_lf: Option<bool>,
    /// Lines still to be handed out, the last first.
    pending: Vec<Vec<u8>>,
}

impl LineCleaner {
    pub fn is_at_start(&self) -> bool {
        self.ends_in_cr_lf.is_none()
    }

    /// The next of the lines that were read as one, if any is left.
    pub fn next_pending(&mut self) -> Option<Vec<u8>> {
        self.pending.pop()
    }

    /// Cleans the line that fills `buffer` from `start` on. If that is several
    /// which end in CR, all but the first become pending.
    pub fn clean(&mut self, buffer: &mut Vec<u8>, start: usize) {
        if self.is_at_start() && buffer[start..].starts_with(UTF8_MARK) {
            buffer.drain(start..start + UTF8_MARK.len());
        }
        if bytes::find(0, &buffer[start..]).is_some() {
            let line = buffer.split_off(start);
            buffer.extend(line.into_iter().filter(|&byte| byte != 0));
        }
        if has_cr_line_ends(&buffer[start..], self.is_at_start()) {
            let text = buffer.split_off(start);
            self.ends_in_cr_lf.get_or_insert(text.ends_with(b"\r\n"));
            let lines =
                lines(&text).flat_map(|line| line.split(|&byte| byte == b'\r'));
            self.pending = lines.map(|line| [line, b"\n"].concat()).collect();
            self.pending.reverse();
            return buffer.extend(self.pending.pop().unwrap_or_default());
        }
        let has_cr_lf = buffer[start..].ends_with(b"\r\n");
        if *self.ends_in_cr_lf.get_or_insert(has_cr_lf) && has_cr_lf {
            buffer.remove(buffer.len() - 2);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mark_decides_the_encoding() {
        let decoded = unicode_or_cyrillic;
        assert_eq!(decoded(b"\xff\xfe\x01\x04\x3d\xd8\x00\xde"), "Ё😀");
        assert_eq!(decoded(b"\xfe\xff\x04\x01\x00a"), "Ёa");
        assert_eq!(decoded(b"\xef\xbb\xbfa\xc0"), "a\u{fffd}");
    }

    #[test]
    fn broken_utf16_leaves_a_trace() {
        let decoded = unicode_or_cyrillic(b"\xff\xfe\x3d\xd8a\x00b");
        assert_eq!(decoded, "\u{fffd}a\u{fffd}");
    }

    #[test]
    fn what_is_not_utf8_is_windows_1251() {
        assert_eq!(unicode_or_cyrillic("Ёж".as_bytes()), "Ёж");
        assert_eq!(
            unicode_or_cyrillic(b"a\x80\x98\xa8\xb9\xbf\xc0\xff"),
            "aЂ\u{fffd}Ё№їАя"
        );
    }

    #[test]
    fn lines_lose_one_cr_at_their_end() {
        let found: Vec<_> = lines(b"a\r\n\nb\rc\r\r\n").collect();
        assert_eq!(found, [&b"a"[..], b"", b"b\rc\r"]);
    }
}
