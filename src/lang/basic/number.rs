//! How a value prints.

use crate::text::append;

/// Whole values print in full, and the rest as C's `%g` prints them.
pub fn append_to(out: &mut Vec<u8>, value: f64) {
    if value.abs() < 1e15 && value as i64 as f64 == value {
        return append!(out, value as i64);
    }
    // The exponent counts after rounding: 999999.5 has become 1.00000e6.
    let scientific = format!("{value:.5e}");
    let (digits, exponent) = scientific.split_once('e').unwrap_or_default();
    let exponent: i32 = exponent.parse().unwrap_or_default();
    if (-4..6).contains(&exponent) {
        let decimals = (5 - exponent) as usize;
        append!(out, trim_fraction(&format!("{value:.decimals$}")));
    } else {
        append!(out, trim_fraction(digits), format!("e{exponent:+03}"));
    }
}

fn trim_fraction(digits: &str) -> &str {
    if digits.contains('.') {
        digits.trim_end_matches('0').trim_end_matches('.')
    } else {
        digits
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn values_print_whole_or_with_six_digits() {
        for (value, text) in [
            (-0.0, "0"),
            (999_999_999_999_999.0, "999999999999999"),
            (-1e15, "-1e+15"),
            (100_000.25, "100000"),
            (999_999.5, "1e+06"),
            (0.0001, "0.0001"),
            (0.000_099_999_99, "0.0001"),
            (-0.000_012_345_67, "-1.23457e-05"),
            (1.5e300, "1.5e+300"),
        ] {
            let mut out = Vec::new();
            super::append_to(&mut out, value);
            assert_eq!(str::from_utf8(&out), Ok(text));
        }
    }
}
