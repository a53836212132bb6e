//! What stands between a `%` and its letter.

use crate::sys::c_numbers::Layout;
use crate::text::chars;

pub struct Specification<'a> {
    pub flags: &'a [u8],
    pub is_left_aligned: bool,
    pub width: usize,
    pub precision: Option<usize>,
    /// `l`: sizes count characters, not bytes.
    pub is_wide: bool,
    /// `L`
    pub is_long: bool,
    /// The digits of a size that is too large, which is then ignored.
    pub oversized: Option<&'a [u8]>,
}

fn take_while<'a>(
    text: &mut &'a [u8],
    is_wanted: impl Fn(&u8) -> bool,
) -> &'a [u8] {
    let taken;
    (taken, *text) =
        text.split_at(text.iter().take_while(|byte| is_wanted(byte)).count());
    taken
}

/// Digits, or `*` for the next argument. `None` if it is too large.
fn take_size<'a>(
    text: &mut &'a [u8],
    argument: &mut impl FnMut() -> Option<i32>,
    oversized: &mut Option<&'a [u8]>,
) -> Option<i32> {
    if let Some(rest) = text.strip_prefix(b"*") {
        *text = rest;
        return argument();
    }
    let digits = take_while(text, u8::is_ascii_digit);
    let size = digits.iter().try_fold(0_i32, |size, digit| {
        size.checked_mul(10)?.checked_add((digit - b'0').into())
    });
    if size.is_none() {
        *oversized = Some(digits);
    }
    size
}

impl<'a> Specification<'a> {
    #[inline]
    pub fn take(
        text: &mut &'a [u8],
        mut argument: impl FnMut() -> Option<i32>,
    ) -> Self {
        let flags = take_while(text, |byte| {
            matches!(byte, b'#' | b'\'' | b'-' | b'+' | b' ' | b'0')
        });
        let mut oversized = None;
        let width = take_size(text, &mut argument, &mut oversized).unwrap_or(0);
        let precision = text.strip_prefix(b".").and_then(|rest| {
            *text = rest;
            usize::try_from(take_size(text, &mut argument, &mut oversized)?)
                .ok()
        });
        let modifiers = take_while(text, |byte| {
            matches!(byte, b'h' | b'j' | b'l' | b'L' | b't' | b'z')
        });
        Self {
            flags,
            is_left_aligned: width < 0 || flags.contains(&b'-'),
            width: width.unsigned_abs() as usize,
            precision,
            is_wide: modifiers.contains(&b'l'),
            is_long: modifiers.contains(&b'L'),
            oversized,
        }
    }

    pub fn is_bare(&self) -> bool {
        self.flags.is_empty() && self.width == 0 && self.precision.is_none()
    }

    pub fn largest_size(&self) -> usize {
        self.width.max(self.precision.unwrap_or(0))
    }

    pub fn cut<'t>(&self, text: &'t [u8]) -> &'t [u8] {
        &text[..match self.precision {
            None => text.len(),
            Some(most) if self.is_wide => chars::offset(text, most),
            Some(most) => most.min(text.len()),
        }]
    }

    pub fn length_of(&self, text: &[u8]) -> usize {
        if self.is_wide {
            chars::count(text)
        } else {
            text.len()
        }
    }

    pub fn pad(&self, text: &[u8], out: &mut Vec<u8>) {
        let end = out.len()
            + text.len()
            + self.width.saturating_sub(self.length_of(text));
        if !self.is_left_aligned {
            out.resize(end - text.len(), b' ');
        }
        out.extend_from_slice(text);
        out.resize(end, b' ');
    }

    pub fn for_c(&self) -> Layout<'a> {
        Layout {
            flags: self.flags,
            is_left_aligned: self.is_left_aligned,
            width: self.width,
            precision: self.precision,
        }
    }
}
