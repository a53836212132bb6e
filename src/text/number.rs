//! Decimal integers in byte strings.

/// An integer as builtins accept one: blanks around it, and a sign.
#[inline]
pub fn parse(text: &[u8]) -> Option<i64> {
    parse_canonical(text).or_else(|| {
        let end = text
            .iter()
            .rposition(|byte| !matches!(byte, b' ' | b'\t'))?;
        str::from_utf8(text[..=end].trim_ascii_start())
            .ok()?
            .parse()
            .ok()
    })
}

/// A short integer written exactly as it would be printed, so that the text
/// and the number can stand for each other.
#[inline]
pub fn parse_canonical(text: &[u8]) -> Option<i64> {
    let (sign, digits) = match text {
        [b'0'] => return Some(0),
        [b'-', digits @ ..] => (-1, digits),
        digits => (1, digits),
    };
    if !matches!(digits, [b'1'..=b'9', ..]) || digits.len() > 18 {
        return None;
    }
    let mut value = 0;
    for &digit in digits {
        if !digit.is_ascii_digit() {
            return None;
        }
        value = value * 10 + i64::from(digit - b'0');
    }
    Some(sign * value)
}

pub fn is_digits(text: &[u8]) -> bool {
    !text.is_empty() && text.iter().all(u8::is_ascii_digit)
}

/// Digits alone, as in a descriptor's number.
pub fn parse_digits<T: std::str::FromStr>(text: &[u8]) -> Option<T> {
    is_digits(text).then(|| str::from_utf8(text).ok()?.parse().ok())?
}
