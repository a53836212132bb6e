//! `$IFS`, prepared for splitting.

use smallvec::SmallVec;

use crate::text::chars;

#[derive(Clone, Copy, PartialEq)]
pub enum Separator {
    /// A space, tab or newline: a run of them counts as one.
    Blank,
    Other,
}

pub struct Ifs {
    text: SmallVec<[u8; 16]>,
    /// The bytes that a separator can start with.
    starts: [u64; 4],
}

impl Ifs {
    pub fn new(value: Option<&[u8]>) -> Self {
        let text = SmallVec::from_slice(value.unwrap_or(b" \t\n"));
        let mut starts = [0_u64; 4];
        for byte in &text {
            starts[usize::from(byte >> 6)] |= 1_u64 << (byte & 63);
        }
        Self { text, starts }
    }

    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    /// What `"$*"` joins with.
    pub fn joiner(&self) -> &[u8] {
        chars::split(&self.text).next().unwrap_or_default()
    }

    #[inline]
    fn may_start(&self, byte: u8) -> bool {
        self.starts[usize::from(byte >> 6)] >> (byte & 63) & 1 == 1
    }

    /// The kind and length of the separator that `text` starts with.
    #[inline]
    pub fn separator_at(&self, text: &[u8]) -> Option<(Separator, usize)> {
        match *text.first().filter(|&&first| self.may_start(first))? {
            b' ' | b'\t'..=b'\r' => Some((Separator::Blank, 1)),
            0..0x80 => Some((Separator::Other, 1)),
            _ => {
                let character = &text[..chars::first_length(text)];
                chars::split(&self.text)
                    .any(|own| own == character)
                    .then_some((Separator::Other, character.len()))
            }
        }
    }

    /// How many bytes come before the first separator.
    #[inline]
    pub fn field_length(&self, text: &[u8]) -> usize {
        let mut at = 0;
        while let Some(offset) =
            text[at..].iter().position(|&byte| self.may_start(byte))
        {
            // The byte may be inside a character.
            if offset > 0
                && !text[at + offset - 1].is_ascii()
                && (!text[at + offset].is_ascii()
                    || chars::may_hide_ascii(&text[at..=at + offset]))
            {
                let found = at + offset;
                while at < found {
                    at += chars::first_length(&text[at..]);
                }
                continue;
            }
            at += offset;
            if self.separator_at(&text[at..]).is_some() {
                return at;
            }
            at += chars::first_length(&text[at..]);
        }
        text.len()
    }
}
