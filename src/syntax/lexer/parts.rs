//! Collecting the parts of a word.

use crate::source::Span;
use crate::syntax::ast::{Part, PartKind, Text};

/// The first `length` bytes. A copy of a fixed size needs no call of `memcpy`.
#[inline(always)]
pub(super) fn first_of(bytes: &[u8], length: usize) -> Text {
    match bytes.first_chunk() {
        Some(chunk) if length <= chunk.len() => {
            Text::from_buf_and_len(*chunk, length)
        }
        _ => Text::from_slice(&bytes[..length]),
    }
}

/// Adds text, to the last part if that is a literal too.
#[inline]
pub(super) fn push_literal(parts: &mut Vec<Part>, bytes: &[u8], span: Span) {
    push_first_of(parts, bytes, bytes.len(), span);
}

/// Adds the first `length` bytes as [`push_literal`] does.
#[inline(always)]
pub(super) fn push_first_of(
    parts: &mut Vec<Part>,
    bytes: &[u8],
    length: usize,
    span: Span,
) {
    match parts.last_mut() {
        Some(Part {
            kind: PartKind::Literal(text),
            span: whole,
        }) => {
            extend(text, &bytes[..length]);
            *whole = whole.to(span);
        }
        _ => push_part(
            parts,
            PartKind::Literal(first_of(bytes, length)).at(span),
        ),
    }
}

/// Few literals grow, so this is kept out of the lexer's loop.
#[inline(never)]
fn extend(text: &mut Text, bytes: &[u8]) {
    text.extend_from_slice(bytes);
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
