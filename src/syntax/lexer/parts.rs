//! Collecting the parts of a word.

use crate::source::Span;
use crate::syntax::ast::{Part, PartKind, Text};

/// Adds text, to the last part if that is a literal too.
#[inline(always)]
pub(super) fn push_literal(parts: &mut Vec<Part>, bytes: &[u8], span: Span) {
    match parts.last_mut() {
        Some(Part {
            kind: PartKind::Literal(text),
            span: whole,
        }) => {
            text.extend_from_slice(bytes);
            *whole = whole.to(span);
        }
        _ => push_part(
            parts,
            PartKind::Literal(Text::from_slice(bytes)).at(span),
        ),
    }
}

/// Most words have one part, so the first gets no room to spare.
#[inline(always)]
pub(super) fn push_part(parts: &mut Vec<Part>, part: Part) {
    if parts.capacity() == 0 {
        *parts = vec![part];
    } else {
        parts.push(part);
    }
}

pub(super) fn push_all(parts: &mut Vec<Part>, more: Vec<Part>) {
    for part in more {
        match &part.kind {
            PartKind::Literal(text) => push_literal(parts, text, part.span),
            _ => push_part(parts, part),
        }
    }
}
