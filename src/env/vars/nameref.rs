//! Following namerefs.

use super::{Attributes, Variables};
use crate::syntax::Name;
use crate::text::name_length;

pub const LONGEST_CHAIN: usize = 8;

pub enum Resolved {
    /// A variable that is no nameref, or a nameref that names nothing yet.
    Whole(Name),
    /// An array and the unexpanded text of a subscript.
    Element(Name, Vec<u8>),
    /// The chain comes back to this name.
    Circular(Name),
    TooLong,
}

impl Resolved {
    pub fn whole(self) -> Option<Name> {
        match self {
            Self::Whole(name) => Some(name),
            _ => None,
        }
    }
}

/// Splits `name` or `name[subscript]`; `None` if the text is neither.
pub fn split_reference(text: &[u8]) -> Option<(&[u8], Option<&[u8]>)> {
    let (name, rest) = text.split_at(name_length(text));
    match rest {
        _ if name.is_empty() => None,
        [] => Some((name, None)),
        [b'[', subscript @ .., b']'] if !subscript.is_empty() => {
            // A key may hold a lone quote or bracket; `a[1][2]` is no reference.
            let closes_early = crate::syntax::arith::subscript_length(rest)
                .is_some_and(|length| length < rest.len());
            (!closes_early).then_some((name, Some(subscript)))
        }
        _ => None,
    }
}

impl Variables {
    /// The nameref in the chain from `start` that names something else than one.
    pub fn last_nameref(&self, start: &Name) -> Name {
        let next = |name: &Name| {
            let target =
                Name::existing(&*self.get(name)?.value.first()?.text())?;
            self.is_nameref(&target).then_some(target)
        };
        let chain = std::iter::successors(Some(start.clone()), next);
        chain
            .take(LONGEST_CHAIN)
            .last()
            .unwrap_or_else(|| start.clone())
    }

    pub fn is_nameref(&self, name: &Name) -> bool {
        self.get(name)
            .is_some_and(|variable| variable.has(Attributes::NAMEREF))
    }

    pub fn resolve(&self, start: &Name) -> Resolved {
        self.resolve_from(start, u32::MAX)
    }

    /// As if `scope` were the innermost.
    pub fn resolve_from(&self, start: &Name, scope: u32) -> Resolved {
        let mut name = start.clone();
        for _ in 0..=LONGEST_CHAIN {
            let target = self
                .seen_from(&name, scope)
                .filter(|variable| variable.has(Attributes::NAMEREF))
                .and_then(|variable| variable.value.first());
            let target = target.map(|target| target.text());
            match target.as_deref().and_then(split_reference) {
                None => return Resolved::Whole(name),
                Some((array, Some(subscript))) => {
                    return Resolved::Element(
                        Name::new(array),
                        subscript.to_vec(),
                    );
                }
                Some((next, None)) if next == &**start || next == &*name => {
                    return Resolved::Circular(name);
                }
                Some((next, None)) => name = Name::new(next),
            }
        }
        Resolved::TooLong
    }
}
