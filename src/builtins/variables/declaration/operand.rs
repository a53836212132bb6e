//! An argument of `declare`.

use crate::expand::Mode;
use crate::syntax::{Name, arith};
use crate::sys::bytes;
use crate::text;

/// `name[subscript]+=value`, in its pieces.
pub struct Operand<'a> {
    pub whole: &'a [u8],
    pub name: Name,
    pub subscript: Option<Vec<u8>>,
    pub value: Option<&'a [u8]>,
    pub mode: Mode,
    /// The subscript is not to be expanded again.
    pub is_expanded: bool,
}

impl<'a> Operand<'a> {
    #[inline]
    pub fn parse(whole: &'a [u8], is_expanded: bool) -> Option<Self> {
        let (name, mut rest) = whole.split_at(text::name_length(whole));
        let mut subscript = None;
        if rest.starts_with(b"[") {
            // A key that has been expanded may hold a lone quote or `[`.
            let length = arith::subscript_length(rest).or_else(|| {
                Some(bytes::find(b']', rest).filter(|_| is_expanded)? + 1)
            });
            let brackets = rest.split_off(..length?)?;
            subscript = Some(brackets[1..brackets.len() - 1].to_vec());
        }
        let (value, mode) = match rest {
            _ if name.is_empty() => return None,
            [] if subscript.as_ref().is_some_and(Vec::is_empty) => return None,
            [] => (None, Mode::Replace),
            [b'=', value @ ..] => (Some(value), Mode::Replace),
            [b'+', b'=', value @ ..] => (Some(value), Mode::Append),
            _ => return None,
        };
        Some(Self {
            whole,
            name: Name::new(name),
            subscript,
            value,
            mode,
            is_expanded,
        })
    }
}
