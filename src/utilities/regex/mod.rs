//! Regular expressions for `grep`, `sed` and `expr`. They are matched by the C
//! library, as in the GNU programs, once `subset` has found them unremarkable.
//!
//! Takes an expression, and gives a [`Regex`] or declines. Start at
//! [`Cache::compile`].

mod subset;

use std::ops::Range;
use std::rc::Rc;

use super::environment::Locale;
use crate::sys::bytes;
use crate::sys::regex::ByteRegex;
pub use subset::bracket_length;

const MOST_CACHED: usize = 32;
/// The C library may take the square of a text's length to search it.
const LONGEST_TEXT: usize = 4096;

/// The whole match, and then the groups.
pub type Groups = [Range<usize>; 10];

#[derive(Clone, Copy, PartialEq)]
pub enum Syntax {
    Basic,
    Extended,
    Fixed,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Dialect {
    pub syntax: Syntax,
    pub ignores_case: bool,
    /// `\/` is `/` without a warning.
    pub allows_stray_backslash: bool,
}

impl Dialect {
    pub const BASIC: Self = Self {
        syntax: Syntax::Basic,
        ignores_case: false,
        allows_stray_backslash: true,
    };
}

enum Matcher {
    Text(subset::Literal),
    Library(ByteRegex),
}

pub struct Regex {
    matcher: Matcher,
    pub groups: usize,
    has_inner_anchor: bool,
}

impl Regex {
    fn new(source: &[u8], dialect: Dialect, locale: Locale) -> Option<Self> {
        if dialect.ignores_case && locale > Locale::English {
            return None;
        }
        let shape = subset::examine(source, dialect, locale)?;
        let is_extended = dialect.syntax == Syntax::Extended;
        let matcher = match shape.literal {
            Some(literal) => Matcher::Text(literal),
            None => Matcher::Library(ByteRegex::new(
                source,
                is_extended,
                dialect.ignores_case,
            )?),
        };
        Some(Self {
            matcher,
            groups: shape.groups,
            has_inner_anchor: shape.has_inner_anchor,
        })
    }

    /// Whether it matches one text, and that anywhere.
    pub fn is_plain_text(&self) -> bool {
        matches!(&self.matcher, Matcher::Text(it) if !it.at_start && !it.at_end)
    }

    /// What a search of this many bytes counts as work.
    pub fn cost(&self, length: usize) -> usize {
        match self.matcher {
            Matcher::Text(_) => 16 + length,
            Matcher::Library(_) => 256 + 16 * length,
        }
    }

    /// Whether there is a match at `start` or later, which fills `found`.
    pub fn find(
        &self,
        text: &[u8],
        start: usize,
        found: &mut [Range<usize>],
    ) -> Option<bool> {
        match &self.matcher {
            Matcher::Library(_) if text.len() > LONGEST_TEXT => None,
            // There the C library takes a newline for the end of the text.
            _ if self.has_inner_anchor && text.contains(&b'\n') => None,
            Matcher::Library(regex) => regex.find(text, start, found),
            Matcher::Text(literal) => {
                let place = find_literal(literal, text, start);
                if let (Some(at), Some(whole)) = (place, found.first_mut()) {
                    *whole = at..at + literal.text.len();
                }
                Some(place.is_some())
            }
        }
    }
}

fn find_literal(
    literal: &subset::Literal,
    text: &[u8],
    start: usize,
) -> Option<usize> {
    let lowered;
    let mut rest = text.get(start..)?;
    if literal.ignores_case {
        lowered = rest.to_ascii_lowercase();
        rest = &lowered;
    }
    let needle = &literal.text[..];
    let at = start
        + match (literal.at_start, literal.at_end) {
            (_, true) => rest.strip_suffix(needle)?.len(),
            (true, false) => rest.strip_prefix(needle).map(|_| 0)?,
            (false, false) => bytes::find_text(needle, rest)?,
        };
    (at == 0 || !literal.at_start).then_some(at)
}

#[derive(Default)]
pub struct Cache(Vec<(Vec<u8>, Dialect, Locale, Rc<Regex>)>);

impl Cache {
    pub fn compile(
        &mut self,
        source: &[u8],
        dialect: Dialect,
        locale: Locale,
    ) -> Option<Rc<Regex>> {
        let known = (self.0.iter())
            .find(|it| (&it.0[..], it.1, it.2) == (source, dialect, locale));
        if let Some((.., regex)) = known {
            return Some(regex.clone());
        }
        let regex = Rc::new(Regex::new(source, dialect, locale)?);
        if matches!(regex.matcher, Matcher::Library(_)) {
            if self.0.len() == MOST_CACHED {
                self.0.remove(0);
            }
            self.0
                .push((source.to_vec(), dialect, locale, regex.clone()));
        }
        Some(regex)
    }
}
