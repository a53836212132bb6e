//! Finding typed text in a name or a command, whatever its letter case.

use std::ops::Range;

/// The first character, unless the text starts with a stray byte.
pub fn first_character(text: &[u8]) -> Option<char> {
    let chunk = text[..text.len().min(4)].utf8_chunks().next()?;
    chunk.valid().chars().next()
}

/// The length of the start of `text` that is `sought` in some case.
fn caseless_start(text: &[u8], mut sought: &[u8]) -> Option<usize> {
    let mut length = 0;
    while let Some(wanted) = sought.first() {
        let rest = &text[length..];
        let steps = match rest.first()? {
            byte if byte.is_ascii() => {
                byte.eq_ignore_ascii_case(wanted).then_some((1, 1))?
            }
            byte => match first_character(rest).zip(first_character(sought)) {
                Some((a, b)) => (a.to_lowercase().eq(b.to_lowercase()))
                    .then_some((a.len_utf8(), b.len_utf8()))?,
                None => (byte == wanted).then_some((1, 1))?,
            },
        };
        length += steps.0;
        sought = &sought[steps.1..];
    }
    Some(length)
}

/// A text to look for in many others.
#[derive(Clone, Copy)]
pub struct Needle<'a> {
    text: &'a [u8],
    /// The byte that a match starts with, in lower and in upper case.
    starts: [u8; 2],
}

impl<'a> Needle<'a> {
    pub fn new(text: &'a [u8]) -> Self {
        let starts = match first_character(text) {
            Some(it) => [it.to_lowercase().next(), it.to_uppercase().next()]
                .map(|case| {
                    case.unwrap_or(it).encode_utf8(&mut [0; 4]).as_bytes()[0]
                }),
            None => [text.first().copied().unwrap_or_default(); 2],
        };
        Self { text, starts }
    }

    pub fn find_in(self, text: &[u8]) -> Option<Range<usize>> {
        if self.text.is_empty() {
            return Some(0..0);
        }
        let first = memchr::memchr2(self.starts[0], self.starts[1], text)?;
        (first..text.len())
            .filter(|&at| self.starts.contains(&text[at]))
            .find_map(|at| {
                Some(at..at + caseless_start(&text[at..], self.text)?)
            })
    }
}

/// The items whose names start with `typed`; failing that, those that do in
/// another case; failing that, those that contain it.
pub fn best<'a, T>(
    items: &'a [T],
    name: impl Fn(&'a T) -> &'a [u8],
    typed: &[u8],
) -> Vec<usize> {
    let needle = Needle::new(typed);
    let passing = |test: &dyn Fn(&[u8]) -> bool| {
        let found: Vec<_> = (0..items.len())
            .filter(|&at| test(name(&items[at])))
            .collect();
        Some(found).filter(|it| !it.is_empty())
    };
    passing(&|name| name.starts_with(typed))
        .or_else(|| passing(&|name| caseless_start(name, typed).is_some()))
        .or_else(|| passing(&|name| needle.find_in(name).is_some()))
        .unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn case_does_not_count_in_any_script() {
        let find = |sought: &str, text: &str| {
            Needle::new(sought.as_bytes()).find_in(text.as_bytes())
        };
        assert_eq!(find("ab", "aAaB"), Some(2..4));
        assert_eq!(find("РЯД", "в ряд"), Some(3..9));
        assert_eq!(find("éa", "É"), None);
    }

    #[test]
    fn a_closer_kind_of_match_hides_the_others() {
        let names = ["Make", "make", "remake", "Readme"];
        let found = ["ma", "MA", "ake", "x"]
            .map(|it| best(&names, |name| name.as_bytes(), it.as_bytes()));
        assert_eq!(found, [vec![1], vec![0, 1], vec![0, 1, 2], vec![]]);
    }
}
