//! What a program would make of its environment.

use crate::sys::spawn::CStrings;
use crate::text;

/// Well below the size at which `execve` fails.
const MOST_BYTES: usize = 100 * 1024;

/// How far a locale is known, from the most to the least.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Locale {
    /// `C` or `POSIX`: a character is a byte.
    Bytes,
    /// `C.UTF-8`: on ASCII text it is the C locale.
    Plain,
    /// English in UTF-8: ASCII letters have their usual cases and ranges, but
    /// sort in another order.
    English,
    /// Another in UTF-8: ASCII bytes are characters of their usual classes.
    Utf8,
}

impl Locale {
    fn named(name: &[u8]) -> Option<Self> {
        let is_utf8 = [&b".UTF-8"[..], b".utf8", b".utf-8"]
            .iter()
            .any(|suffix| name.ends_with(suffix));
        Some(match name {
            b"" | b"C" | b"POSIX" => Self::Bytes,
            _ if !is_utf8 || name.contains(&b'/') => return None,
            [b'C', b'.', ..] => Self::Plain,
            [b'e', b'n', b'_', ..] => Self::English,
            _ => Self::Utf8,
        })
    }
}

#[derive(Clone, Copy)]
pub struct Environment<'a> {
    /// The less known of the locales for characters and for their order.
    pub locale: Locale,
    pub time_locale: Locale,
    pub number_locale: Locale,
    pub zone: Option<&'a [u8]>,
}

impl<'a> Environment<'a> {
    /// `None` if it holds something that could change what a utility does.
    pub fn read(entries: &'a CStrings, arguments: &[Vec<u8>]) -> Option<Self> {
        let [mut all, mut lang, mut characters, mut order] = [&b""[..]; 4];
        let [mut time, mut numbers] = [&b""[..]; 2];
        let mut zone = None;
        // Each string also takes a pointer and a NUL.
        let mut size: usize = arguments.iter().map(|it| it.len() + 9).sum();
        for entry in entries.iter() {
            size += entry.len() + 9;
            if !matches!(entry, [b'G' | b'L' | b'P' | b'T' | b'_', ..]) {
                continue;
            }
            let (name, value) = text::split_once(entry, b'=')?;
            match name {
                b"LC_ALL" => all = value,
                b"LANG" => lang = value,
                b"LC_CTYPE" => characters = value,
                b"LC_COLLATE" => order = value,
                b"LC_TIME" => time = value,
                b"LC_NUMERIC" => numbers = value,
                b"TZ" => zone = Some(value),
                b"POSIXLY_CORRECT" | b"_POSIX2_VERSION" | b"LOCPATH"
                | b"GCONV_PATH" | b"TZDIR" | b"_STDBUF_I" => return None,
                b"GREP_OPTIONS" | b"GREP_COLOR" | b"GLIBC_TUNABLES" => {
                    return None;
                }
                [b'L', b'D', b'_', ..] => return None,
                _ => {}
            }
        }
        let locale = |own: &'a [u8]| {
            let name = [all, own, lang].into_iter().find(|it| !it.is_empty());
            Locale::named(name.unwrap_or_default())
        };
        let (characters, order) = (locale(characters)?, locale(order)?);
        (size <= MOST_BYTES).then_some(Self {
            locale: if order > characters {
                order
            } else {
                characters
            },
            time_locale: locale(time)?,
            number_locale: locale(numbers)?,
            zone,
        })
    }
}
