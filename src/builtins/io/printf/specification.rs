//! What stands between a `%` and its letter.

use crate::sys::c_numbers::Layout;

pub struct Specification<'a> {
    pub flags: &'a [u8],
    pub is_left_aligned: bool,
    pub width: usize,
    pub precision: Option<usize>,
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

/// Digits, or `*` for the next argument.
fn take_size(text: &mut &[u8], argument: &mut impl FnMut() -> i64) -> i64 {
    let size = match text.strip_prefix(b"*") {
        Some(rest) => {
            *text = rest;
            argument()
        }
        None => take_while(text, u8::is_ascii_digit).iter().fold(
            0_i64,
            |size, digit| {
                size.saturating_mul(10)
                    .saturating_add((digit - b'0').into())
            },
        ),
    };
    size.clamp(-i64::from(i32::MAX), i32::MAX.into())
}

impl<'a> Specification<'a> {
    #[inline]
    pub fn take(
        text: &mut &'a [u8],
        mut argument: impl FnMut() -> i64,
    ) -> Self {
        let flags = take_while(text, |byte| {
            matches!(byte, b'#' | b'\'' | b'-' | b'+' | b' ' | b'0')
        });
        let width = take_size(text, &mut argument);
        let precision = text.strip_prefix(b".").and_then(|rest| {
            *text = rest;
            usize::try_from(take_size(text, &mut argument)).ok()
        });
        take_while(text, |byte| {
            matches!(byte, b'h' | b'j' | b'l' | b'L' | b't' | b'z')
        });
        Self {
            flags,
            is_left_aligned: width < 0 || flags.contains(&b'-'),
            width: width.unsigned_abs() as usize,
            precision,
        }
    }

    pub fn is_bare(&self) -> bool {
        self.flags.is_empty() && self.width == 0 && self.precision.is_none()
    }

    pub fn largest_size(&self) -> usize {
        self.width.max(self.precision.unwrap_or(0))
    }

    pub fn cut<'t>(&self, text: &'t [u8]) -> &'t [u8] {
        &text[..self
            .precision
            .map_or(text.len(), |most| most.min(text.len()))]
    }

    pub fn pad(&self, text: &[u8], out: &mut Vec<u8>) {
        let end = out.len() + self.width.max(text.len());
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
