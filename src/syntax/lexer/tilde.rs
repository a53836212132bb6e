//! Finding the tildes that expand.

use super::parts::push_literal;
use crate::syntax::ast::{Operation, Part, PartKind, Text};

/// Turns a leading `~user` into a part of its own; in an assignment's value,
/// also one after a colon. The name must be unquoted up to its end.
#[inline(always)]
pub fn mark_tildes(parts: &mut Vec<Part>, is_value: bool) {
    if is_value {
        mark_in_value(parts);
    } else if let Some([b'~', ..]) = parts.first().and_then(Part::literal) {
        split_tildes(parts, false);
    }
}

fn mark_in_value(parts: &mut Vec<Part>) {
    if parts
        .iter()
        .filter_map(Part::literal)
        .any(|text| text.contains(&b'~'))
    {
        split_tildes(parts, true);
    }
    for part in parts {
        if let PartKind::Parameter(parameter) = &mut part.kind
            && let Operation::Test { word, .. } = &mut parameter.operation
        {
            mark_in_value(word);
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
