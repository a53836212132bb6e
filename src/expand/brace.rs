//! Brace expansion: `{a,b}` and `{1..9..2}`.

use std::ops::Range;

use super::MOST_BRACE_WORDS;
use crate::syntax::ast::Part;
use crate::syntax::{DEEPEST_NESTING, print};
use crate::sys::stack;

#[derive(Debug, thiserror::Error)]
pub(super) enum BraceError {
    #[error("brace expansion: more than {MOST_BRACE_WORDS} words")]
    TooMany,
    #[error(
        "brace expansion: maximum nesting level exceeded ({DEEPEST_NESTING})"
    )]
    TooDeep,
}

enum Item {
    Text(Range<usize>),
    Choice(Vec<Vec<Item>>),
    Sequence(Sequence),
}

struct Sequence {
    first: i64,
    step: i128,
    count: u64,
    /// How wide numbers are padded with zeros; `None` for letters.
    width: Option<usize>,
}

/// A word as written.
#[derive(Default)]
struct Written {
    text: Vec<u8>,
    /// The same with zeros for whatever is quoted or inside an expansion.
    active: Vec<u8>,
}

/// The source text of each resulting word; `None` if nothing expands.
pub(super) fn expand(
    parts: &[Part],
) -> Result<Option<Vec<Vec<u8>>>, BraceError> {
    let mut written = Written::default();
    for part in parts {
        let text = print::parts(std::slice::from_ref(part));
        if matches!(part, Part::Literal(_) | Part::Tilde(_)) {
            written.active.extend(&text);
        }
        written.text.extend(text);
        written.active.resize(written.text.len(), 0);
    }
    let items = written.items(0..written.text.len(), 0)?;
    if items.len() == 1 {
        return Ok(None);
    }
    if count(&items) > MOST_BRACE_WORDS {
        return Err(BraceError::TooMany);
    }
    Ok(Some(written.words(&items)))
}

fn count(items: &[Item]) -> u64 {
    let counts = items.iter().map(|item| match item {
        Item::Text(_) => 1,
        Item::Choice(choices) => choices
            .iter()
            .map(|choice| count(choice))
            .fold(0, u64::saturating_add),
        Item::Sequence(sequence) => sequence.count,
    });
    counts.fold(1, u64::saturating_mul)
}

impl Written {
    fn items(
        &self,
        span: Range<usize>,
        depth: u32,
    ) -> Result<Vec<Item>, BraceError> {
        if depth > DEEPEST_NESTING {
            return Err(BraceError::TooDeep);
        }
        let active = &self.active[..span.end];
        let last_separator = active
            .iter()
            .rposition(|byte| b",.".contains(byte))
            .unwrap_or(0);
        let (mut items, mut start, mut at) =
            (Vec::new(), span.start, span.start);
        while at < last_separator {
            let opens =
                active[at] == b'{' && !(at == start && active[at + 1] == b'}');
            let Some(pieces) = opens.then(|| pieces(active, at + 1)).flatten()
            else {
                at += 1;
                continue;
            };
            let end = pieces[pieces.len() - 1].end + 1;
            let item = match &pieces[..] {
                [only] => {
                    Sequence::parse(&active[only.clone()]).map(Item::Sequence)
                }
                _ => {
                    let choices = pieces.into_iter().map(|piece| {
                        stack::with_room(|| self.items(piece, depth + 1))
                    });
                    Some(Item::Choice(choices.collect::<Result<_, _>>()?))
                }
            };
            if let Some(item) = item {
                items.extend([Item::Text(start..at), item]);
                start = end;
            }
            at = start.max(at + 1);
        }
        items.push(Item::Text(start..span.end));
        Ok(items)
    }

    fn words(&self, items: &[Item]) -> Vec<Vec<u8>> {
        let mut words = vec![Vec::new()];
        for item in items {
            let endings: Vec<Vec<u8>> = match item {
                Item::Text(span) => {
                    words.iter_mut().for_each(|word| {
                        word.extend_from_slice(&self.text[span.clone()])
                    });
                    continue;
                }
                Item::Choice(choices) => choices
                    .iter()
                    .flat_map(|choice| stack::with_room(|| self.words(choice)))
                    .collect(),
                Item::Sequence(sequence) => (0..sequence.count)
                    .map(|index| sequence.word(index))
                    .collect(),
            };
            words = match &words[..] {
                [only] if only.is_empty() => endings,
                _ => words
                    .iter()
                    .flat_map(|word| {
                        endings
                            .iter()
                            .map(|ending| [&word[..], ending].concat())
                    })
                    .collect(),
            };
        }
        words
    }
}

/// What stands between the commas, up to the brace that closes. Only a brace
/// after a comma or a `..` closes.
fn pieces(active: &[u8], mut start: usize) -> Option<Vec<Range<usize>>> {
    let (mut pieces, mut depth, mut has_dots) = (Vec::new(), 0, false);
    for at in start.. {
        match active[at..] {
            [] => break,
            [b'{', ..] => depth += 1,
            [b'}', ..] if depth > 0 => depth -= 1,
            _ if depth > 0 => {}
            [b'.', b'.', ..] => has_dots = true,
            [b',', ..] => {
                pieces.push(std::mem::replace(&mut start, at + 1)..at)
            }
            [b'}', ..] if has_dots || !pieces.is_empty() => {
                pieces.push(start..at);
                return Some(pieces);
            }
            _ => {}
        }
    }
    None
}

impl Sequence {
    fn parse(text: &[u8]) -> Option<Self> {
        let mut bounds = str::from_utf8(text).ok()?.splitn(3, "..");
        let (from, to) = (bounds.next()?, bounds.next()?);
        let stride = bounds
            .next()
            .map_or(Some(1), |step| step.parse::<i64>().ok())?
            .unsigned_abs()
            .max(1);
        let (first, last, width): (i64, i64, _) =
            match (from.as_bytes(), to.as_bytes()) {
                (&[first], &[last])
                    if first.is_ascii_alphabetic()
                        && last.is_ascii_alphabetic() =>
                {
                    (first.into(), last.into(), None)
                }
                _ => {
                    let is_padded = |bound: &str| {
                        matches!(
                            bound.as_bytes(),
                            [b'0', _, ..] | [b'-', b'0', _, ..]
                        )
                    };
                    let width = if is_padded(from) || is_padded(to) {
                        from.len().max(to.len())
                    } else {
                        0
                    };
                    (from.parse().ok()?, to.parse().ok()?, Some(width))
                }
            };
        let step = if first <= last {
            i128::from(stride)
        } else {
            -i128::from(stride)
        };
        Some(Self {
            first,
            step,
            count: (first.abs_diff(last) / stride).saturating_add(1),
            width,
        })
    }

    fn word(&self, index: u64) -> Vec<u8> {
        let value =
            (i128::from(self.first) + self.step * i128::from(index)) as i64;
        let Some(width) = self.width else {
            return vec![value as u8];
        };
        let mut word = crate::text::join!(value);
        let sign = usize::from(value < 0);
        word.splice(
            sign..sign,
            std::iter::repeat_n(b'0', width.saturating_sub(word.len())),
        );
        word
    }
}
