//! The names that are more than ordinary variables.

use std::os::unix::ffi::OsStrExt;

use super::text::{Name, is_digits};
use super::value::DECIMALS;
use crate::sys::time;

/// What `tokens` cuts at until `tokens_delim` is set.
const DELIMITERS: &str = " ,\"?!";

#[derive(Clone, Copy)]
pub enum Style {
    Text,
    Button,
}

impl Style {
    pub fn variable_and_default(self) -> (&'static str, u8) {
        match self {
            Self::Text => ("style_dos_textcolor", 7),
            Self::Button => ("style_dos_buttoncolor", 15),
        }
    }
}

pub enum Special {
    /// `rnd`
    Fraction,
    /// `rndN`
    Die(f64),
    CurrentLocation,
    PreviousLocation,
    /// `inv_ITEM`
    Count(Name),
    /// With its value until it is set.
    Color(u8),
    /// An ordinary variable that has this value until it is set.
    Number(f64),
    /// An ordinary variable that has this text until it is set.
    String(&'static str),
    /// The time of day, unless the quest has a variable or an item so named.
    Time,
}

impl Special {
    pub fn of(name: &Name) -> Option<Self> {
        let key = name.key.as_str();
        if let Some(sides) = key.strip_prefix("rnd")
            && is_digits(sides)
            && let Ok(sides @ 1.0..) = sides.parse()
        {
            return Some(Self::Die(sides));
        }
        if key
            .strip_prefix("inv_")
            .is_some_and(|item| !item.is_empty())
            && let Some((_, item)) = name.spelling.split_once('_')
        {
            return Some(Self::Count(Name::new(item.trim_start().to_owned())));
        }
        let styles =
            [Style::Text, Style::Button].map(Style::variable_and_default);
        Some(match (key, styles.iter().find(|style| style.0 == key)) {
            (_, Some(&(_, default))) => Self::Color(default),
            ("rnd", _) => Self::Fraction,
            ("current_loc", _) => Self::CurrentLocation,
            ("previous_loc", _) => Self::PreviousLocation,
            // It is a label too, whose count it must not read as.
            ("common", _) => Self::Number(0.0),
            ("fp_prec", _) => Self::Number(DECIMALS as f64),
            ("tokens_delim", _) => Self::String(DELIMITERS),
            ("last_btn_caption", _) => Self::String(""),
            ("time", _) => Self::Time,
            _ => return None,
        })
    }
}

pub fn seconds_since_midnight() -> f64 {
    let zone = std::env::var_os("TZ");
    let zone = zone.as_deref().map(OsStrExt::as_bytes);
    let now = time::since_epoch().as_secs() as i64;
    String::from_utf8_lossy(&time::format(b"%H %M %S", now, zone))
        .split(' ')
        .fold(0.0, |sum, part| sum * 60.0 + part.parse().unwrap_or(0.0))
}
