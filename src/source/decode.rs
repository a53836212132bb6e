//! Scripts as people save them: byte order marks, UTF-16 and CR LF.

use std::borrow::Cow;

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

/// The lines of `text` without their LF or CR LF. No text is one empty line.
pub fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.strip_suffix(b"\n")
        .unwrap_or(text)
        .split(|&byte| byte == b'\n')
        .map(|line| line.strip_suffix(b"\r").unwrap_or(line))
}

/// Whether the start of a file shows that it is no script.
pub fn is_binary(start: &[u8]) -> bool {
    let first_line = start.iter().take(80).take_while(|&&byte| byte != b'\n');
    !is_utf16(start)
        && (start.starts_with(b"\x7fELF")
            || first_line.into_iter().any(|&byte| byte == 0))
}

/// Cleans the lines of one script, the first of which sets the rules.
#[derive(Default)]
pub(super) struct LineCleaner {
    ends_in_cr_lf: Option<bool>,
}

impl LineCleaner {
    pub fn is_at_start(&self) -> bool {
        self.ends_in_cr_lf.is_none()
    }

    /// Cleans the line that fills `buffer` from `start` on.
    pub fn clean(&mut self, buffer: &mut Vec<u8>, start: usize) {
        if self.is_at_start() && buffer[start..].starts_with(UTF8_MARK) {
            buffer.drain(start..start + UTF8_MARK.len());
        }
        if memchr::memchr(0, &buffer[start..]).is_some() {
            let line = buffer.split_off(start);
            buffer.extend(line.into_iter().filter(|&byte| byte != 0));
        }
        let has_cr_lf = buffer[start..].ends_with(b"\r\n");
        if *self.ends_in_cr_lf.get_or_insert(has_cr_lf) && has_cr_lf {
            buffer.remove(buffer.len() - 2);
        }
    }
}
