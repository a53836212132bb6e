//! Finding the tildes that expand.

use super::parts::push_literal;
use crate::syntax::ast::{Operation, Part, PartKind, Text};

/// Turns a leading `~user` into a part of its own; in an assignment's value,
/// also one after a colon. The name must be unquoted up to its end.
#[inline]
pub fn mark_tildes(parts: &mut Vec<Part>, is_value: bool) {
    let has_tilde = |part: &Part| {
        part.literal().is_some_and(|text| {
            text.first() == Some(&b'~') || is_value && text.contains(&b'~')
        })
    };
    if parts
        .iter()
        .take(if is_value { usize::MAX } else { 1 })
        .any(has_tilde)
    {
        split_tildes(parts, is_value);
    }
    for part in parts.iter_mut().filter(|_| is_value) {
        if let PartKind::Parameter(parameter) = &mut part.kind
            && let Operation::Test { word, .. } = &mut parameter.operation
        {
            mark_tildes(word, true);
        }
    }
}

fn split_tildes(parts: &mut Vec<Part>, is_value: bool) {
    let count = parts.len();
    for (index, part) in std::mem::take(parts).into_iter().enumerate() {
        let PartKind::Literal(text) = &part.kind else {
            parts.push(part);
            continue;
        };
        let mut may_start = index == 0;
        let mut rest = &text[..];
        while let [first, after @ ..] = rest {
            let at = text.len() - rest.len();
            let span = |length| part.span.piece(at..at + length, text.len());
            let end = || {
                after
                    .iter()
                    .position(|byte| b"/:".contains(byte))
                    .or((index + 1 == count).then_some(after.len()))
            };
            if may_start
                && *first == b'~'
                && let Some(end) =
                    end().filter(|&end| !after[..end].contains(&b'{'))
            {
                parts.push(
                    PartKind::Tilde(Text::from_slice(&after[..end]))
                        .at(span(end + 1)),
                );
                rest = &after[end..];
            } else {
                push_literal(parts, &[*first], span(1));
                rest = after;
            }
            may_start = is_value && *first == b':';
        }
    }
}
