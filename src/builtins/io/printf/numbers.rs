//! The numeric conversions of `printf`.

use super::Printer;
use super::specification::Specification;
use crate::env::Opt;
use crate::sys::Errno;
use crate::sys::c_numbers::{self, Float};
use crate::text::{append, chars, join, number};

/// The code of the character after a leading quote.
fn character_code(text: &[u8]) -> Option<u32> {
    let [b'\'' | b'"', rest @ ..] = text else {
        return None;
    };
    Some(
        chars::decode(rest)
            .map_or(rest.first().copied().unwrap_or(0).into(), u32::from),
    )
}

/// The integer that `text` starts with, as C reads one, and what follows it.
fn leading_integer(text: &[u8]) -> (i128, &[u8]) {
    let (sign, unsigned) = match text.trim_ascii_start() {
        [b'-', rest @ ..] => (-1, rest),
        [b'+', rest @ ..] | rest => (1, rest),
    };
    let (radix, digits) = match unsigned {
        [b'0', b'x' | b'X', digits @ ..]
            if digits.first().is_some_and(u8::is_ascii_hexdigit) =>
        {
            (16, digits)
        }
        [b'0', b'b' | b'B', b'0' | b'1', ..] => (2, &unsigned[2..]),
        [b'0', ..] => (8, unsigned),
        _ => (10, unsigned),
    };
    let values = digits
        .iter()
        .map_while(|&byte| char::from(byte).to_digit(radix));
    let (value, length) = values.fold((0_i128, 0), |(value, length), digit| {
        (
            value
                .saturating_mul(radix.into())
                .saturating_add(digit.into()),
            length + 1,
        )
    });
    (
        sign * value,
        if length == 0 { text } else { &digits[length..] },
    )
}

impl Printer<'_, '_> {
    fn refuse_number(&mut self, text: &[u8]) {
        let kind = match text {
            [b'0', b'0'..=b'9', ..] => "octal ",
            [b'0', b'x', ..] => "hex ",
            _ => "",
        };
        self.warn(&join!(text, ": invalid ", kind, "number"));
        self.status = 1;
    }

    pub(super) fn refuse_size(&mut self, text: &[u8]) {
        self.warn(&join!(text, ": ", Errno::ERANGE));
        self.status = 1;
    }

    /// The next argument as a width or a precision.
    pub(super) fn size(&mut self) -> Option<i32> {
        let text = self.arguments.first().map_or(&[][..], Vec::as_slice);
        let size = i32::try_from(
            self.integer_within(i64::MIN.into(), i64::MAX.into()).ok()?,
        )
        .ok();
        if size.is_none() {
            self.refuse_size(text);
        }
        size
    }

    /// The next argument or, as an error, the nearest value within the bounds.
    #[inline]
    fn integer_within(
        &mut self,
        least: i128,
        most: i128,
    ) -> Result<i128, i128> {
        let text = self.next_argument();
        if let Some(value) = number::parse_canonical(text)
            .or_else(|| character_code(text).map(i64::from))
        {
            return Ok(value.into());
        }
        let (value, rest) = leading_integer(text);
        let is_within = (least..=most).contains(&value);
        if !rest.is_empty() {
            self.refuse_number(text);
        } else if !is_within {
            self.refuse_size(text);
        }
        if is_within {
            Ok(value)
        } else {
            Err(value.clamp(least, most))
        }
    }

    pub(super) fn signed(&mut self) -> i64 {
        self.integer_within(i64::MIN.into(), i64::MAX.into())
            .unwrap_or_else(|nearest| nearest) as i64
    }

    pub(super) fn integer(
        &mut self,
        specification: &Specification,
        conversion: u8,
    ) {
        let is_signed = matches!(conversion, b'd' | b'i');
        let most = i128::from(u64::MAX);
        let value = if is_signed {
            self.signed()
        } else {
            self.integer_within(-most, most).unwrap_or(most) as i64
        };
        if is_signed && specification.is_bare() {
            return append!(&mut self.out, value);
        }
        c_numbers::format_integer(
            &specification.for_c(),
            conversion,
            value,
            &mut self.out,
        );
    }

    pub(super) fn float(
        &mut self,
        specification: &Specification,
        conversion: u8,
    ) {
        let text = self.next_argument();
        let digits =
            character_code(text).map_or(text.to_vec(), |code| join!(code));
        let wants_long =
            specification.is_long || !self.shell.env.is_on(Opt::Posix);
        let (value, length, is_out_of_range) =
            Float::parse(&digits, wants_long);
        if length < digits.len() {
            self.refuse_number(text);
        } else if is_out_of_range {
            self.refuse_size(text);
        }
        value.format(&specification.for_c(), conversion, &mut self.out);
    }
}
