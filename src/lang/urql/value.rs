//! Numbers and strings.

use std::rc::Rc;

use super::error::Problem;
use super::text::{LONGEST, is_digits};

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// Always finite.
    Number(f64),
    /// With its length in characters.
    String(Rc<str>, usize),
}

impl Value {
    pub fn number(number: f64) -> Result<Self, Problem> {
        match number.is_finite() {
            true => Ok(Self::Number(number)),
            false => Err(Problem::OutOfRange),
        }
    }

    pub fn string(text: &str) -> Result<Self, Problem> {
        match text.chars().count() {
            length @ ..=LONGEST => Ok(Self::String(text.into(), length)),
            _ => Err(Problem::TooLong),
        }
    }

    pub fn truth(holds: bool) -> Self {
        Self::Number(f64::from(holds))
    }

    pub fn is_true(&self) -> bool {
        self.as_number() != 0.0
    }

    /// A string counts as its length.
    pub fn as_number(&self) -> f64 {
        match *self {
            Self::Number(number) => number,
            Self::String(_, length) => length as f64,
        }
    }
}

/// Reads `digits` or `digits.digits`, with an optional `-`.
pub fn parse_number(text: &str) -> Option<f64> {
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    unsigned
        .splitn(2, '.')
        .all(is_digits)
        .then(|| text.parse().ok())?
}

/// How many decimals print until `fp_prec` is set.
pub const DECIMALS: usize = 2;

/// That many decimals at most, and none that is a final zero.
pub fn format_number(number: f64, decimals: usize) -> String {
    let whole = number as i32;
    if f64::from(whole) == number {
        return whole.to_string();
    }
    let rounded = format!("{number:.decimals$}");
    let digits = match decimals {
        0 => &rounded,
        _ => rounded.trim_end_matches('0').trim_end_matches('.'),
    };
    if digits == "-0" { "0" } else { digits }.to_owned()
}
