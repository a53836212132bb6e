//! The regular expressions whose meaning is beyond doubt: valid, free of
//! warnings, and without the forms that make a matcher slow or wrong, such as
//! back-references, word boundaries and the repetition of nothing.

use super::{Dialect, Syntax};
use crate::sys::bytes::find_text;
use crate::text::class::posix_class;
use crate::text::{self, number};
use crate::utilities::environment::Locale;

/// In characters and sets, with each repetition written out.
const LARGEST: usize = 512;

/// An expression that is only a text, and perhaps anchors.
#[derive(Default)]
pub struct Literal {
    /// In lower case, if case is ignored.
    pub text: Vec<u8>,
    pub at_start: bool,
    pub at_end: bool,
    pub ignores_case: bool,
}

pub struct Shape {
    pub literal: Option<Literal>,
    pub groups: usize,
    /// There is a `^` or a `$` in a group.
    pub has_inner_anchor: bool,
}

/// What is known of a part of an expression.
#[derive(Clone, Copy)]
struct Extent {
    size: usize,
    /// It can match the empty text.
    is_nullable: bool,
    has_anchor: bool,
}

const CHARACTER: Extent = Extent {
    size: 1,
    is_nullable: false,
    has_anchor: false,
};

struct Reader<'a> {
    rest: &'a [u8],
    dialect: Dialect,
    locale: Locale,
    depth: usize,
    shape: Shape,
}

pub fn examine(
    source: &[u8],
    dialect: Dialect,
    locale: Locale,
) -> Option<Shape> {
    let literal = Some(Literal {
        ignores_case: dialect.ignores_case,
        ..Literal::default()
    });
    let mut reader = Reader {
        rest: source,
        dialect,
        locale,
        depth: 0,
        shape: Shape {
            literal,
            groups: 0,
            has_inner_anchor: false,
        },
    };
    if dialect.syntax == Syntax::Fixed {
        source.iter().for_each(|&byte| _ = reader.character(byte));
        return Some(reader.shape);
    }
    reader.alternatives()?;
    reader.rest.is_empty().then_some(reader.shape)
}

/// The length of a bracket expression after its `[`.
pub fn bracket_length(text: &[u8]) -> Option<usize> {
    let mut at = usize::from(text.starts_with(b"^"));
    let first = at;
    loop {
        at += match text.get(at..)? {
            [] | [b'[', b'.' | b'=', ..] => return None,
            [b']', ..] if at > first => return Some(at + 1),
            [b'[', b':', rest @ ..] => find_text(b":]", rest)? + 4,
            _ => 1,
        };
    }
}

impl Reader<'_> {
    /// The length of `operator`, if that is next. A basic expression writes it
    /// after a `\`.
    fn length_of(&self, operator: u8) -> Option<usize> {
        match (self.dialect.syntax, self.rest) {
            (Syntax::Extended, [next, ..]) if *next == operator => Some(1),
            (Syntax::Basic, [b'\\', next, ..]) if *next == operator => Some(2),
            _ => None,
        }
    }

    fn take(&mut self, operator: u8) -> bool {
        let length = self.length_of(operator);
        self.rest = &self.rest[length.unwrap_or(0)..];
        length.is_some()
    }

    fn is_branch_over(&self) -> bool {
        self.rest.is_empty()
            || self.length_of(b'|').or(self.length_of(b')')).is_some()
    }

    fn alternatives(&mut self) -> Option<Extent> {
        let mut whole = self.branch()?;
        while self.take(b'|') {
            self.shape.literal = None;
            let next = self.branch()?;
            whole.size += next.size;
            whole.is_nullable |= next.is_nullable;
            whole.has_anchor |= next.has_anchor;
        }
        (whole.size <= LARGEST).then_some(whole)
    }

    fn branch(&mut self) -> Option<Extent> {
        if self.is_branch_over() {
            return None;
        }
        let mut whole = Extent {
            size: 0,
            is_nullable: true,
            has_anchor: false,
        };
        if let [b'^', rest @ ..] = self.rest {
            self.rest = rest;
            self.anchor(&mut whole, |literal| literal.at_start = true);
        }
        while !self.is_branch_over() {
            let first = *self.rest.split_off_first()?;
            if first == b'$' && self.is_branch_over() {
                self.anchor(&mut whole, |literal| literal.at_end = true);
                break;
            }
            let atom = self.atom(first)?;
            let piece = self.repetition(atom)?;
            whole.size += piece.size;
            whole.is_nullable &= piece.is_nullable;
            whole.has_anchor |= piece.has_anchor;
        }
        Some(whole)
    }

    fn anchor(&mut self, branch: &mut Extent, note: fn(&mut Literal)) {
        branch.has_anchor = true;
        self.shape.has_inner_anchor |= self.depth > 0;
        self.shape.literal.iter_mut().for_each(note);
    }

    fn character(&mut self, byte: u8) -> Extent {
        if let Some(literal) = &mut self.shape.literal {
            literal.text.push(match literal.ignores_case {
                true => byte.to_ascii_lowercase(),
                false => byte,
            });
        }
        CHARACTER
    }

    fn atom(&mut self, first: u8) -> Option<Extent> {
        let is_extended = self.dialect.syntax == Syntax::Extended;
        match first {
            b'.' => {}
            b'[' => self.bracket()?,
            b'(' if is_extended => return self.group(),
            b'*' | b'^' => return None,
            b'$' | b'+' | b'?' | b'{' | b'}' if is_extended => return None,
            b'\\' => match *self.rest.split_off_first()? {
                b'(' if !is_extended => return self.group(),
                b's' | b'S' | b'w' | b'W' => {}
                byte @ (b'.' | b'*' | b'[' | b']' | b'^' | b'$' | b'\\') => {
                    return Some(self.character(byte));
                }
                byte @ (b'(' | b')' | b'{' | b'}' | b'|' | b'+' | b'?') => {
                    return is_extended.then(|| self.character(byte));
                }
                b'<' | b'>' | b'`' | b'\'' => return None,
                byte => {
                    let is_allowed = self.dialect.allows_stray_backslash
                        && (byte.is_ascii_punctuation() || byte == b' ');
                    return is_allowed.then(|| self.character(byte));
                }
            },
            byte => return Some(self.character(byte)),
        }
        self.shape.literal = None;
        Some(CHARACTER)
    }

    fn group(&mut self) -> Option<Extent> {
        self.shape.literal = None;
        self.shape.groups += 1;
        if self.shape.groups > 9 {
            return None;
        }
        self.depth += 1;
        let inner = self.alternatives()?;
        self.depth -= 1;
        self.take(b')').then_some(inner)
    }

    fn repetition(&mut self, atom: Extent) -> Option<Extent> {
        let (least, copies) = if let [b'*', rest @ ..] = self.rest {
            self.rest = rest;
            (0, 1)
        } else if self.take(b'?') {
            (0, 1)
        } else if self.take(b'+') {
            (1, 2)
        } else if self.take(b'{') {
            self.interval()?
        } else {
            return Some(atom);
        };
        self.shape.literal = None;
        let size = atom.size * copies;
        (!atom.is_nullable && !atom.has_anchor && size <= LARGEST).then_some(
            Extent {
                size,
                is_nullable: least == 0,
                has_anchor: false,
            },
        )
    }

    /// The least count, and how many copies the C library makes.
    fn interval(&mut self) -> Option<(usize, usize)> {
        let is_inside = |byte: &&u8| byte.is_ascii_digit() || **byte == b',';
        let length = self.rest.iter().take_while(is_inside).count();
        let counts = self.rest.split_off(..length)?;
        let (least, most) =
            text::split_once(counts, b',').unwrap_or((counts, counts));
        let least = usize::from(number::parse_digits::<u8>(least)?);
        let most = match most {
            [] => least + 1,
            digits => usize::from(number::parse_digits::<u8>(digits)?),
        };
        (self.take(b'}') && least <= most && most > 0).then_some((least, most))
    }

    /// After the `[`.
    fn bracket(&mut self) -> Option<()> {
        let length = bracket_length(self.rest)?;
        let all = self.rest.split_off(..length)?.strip_suffix(b"]")?;
        let mut rest = all.strip_prefix(b"^").unwrap_or(all);
        // `[:space:]` is refused as a mistake.
        if let [b':', .., b':'] = rest {
            return None;
        }
        let whole = rest.len();
        while !rest.is_empty() {
            rest = match rest {
                [b'[', b':', after @ ..] => {
                    let (name, after) =
                        after.split_at(find_text(b":]", after)?);
                    posix_class(name)?;
                    &after[2..]
                }
                [b'-', _, ..] if rest.len() < whole => return None,
                [first, b'-', last, after @ ..] => {
                    self.is_plain_range(*first, *last).then_some(after)?
                }
                _ => &rest[1..],
            };
        }
        Some(())
    }

    /// Whether a range holds the ASCII characters between its ends.
    fn is_plain_range(&self, first: u8, last: u8) -> bool {
        let both = |holds: fn(&u8) -> bool| holds(&first) && holds(&last);
        let is_of_letters =
            both(u8::is_ascii_lowercase) || both(u8::is_ascii_uppercase);
        first <= last
            && (both(u8::is_ascii_digit)
                || is_of_letters && self.locale <= Locale::English
                || self.locale == Locale::Bytes
                    && !self.dialect.ignores_case
                    && last.is_ascii()
                    && last != b'[')
    }
}
