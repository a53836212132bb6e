//! Brace expansion: `{a,b}` and `{1..9..2}`.

use std::ops::Range;

use super::MOST_BRACE_WORDS;
use super::sequence::Sequence;
use crate::syntax::ast::{Operation, Part, PartKind};
use crate::syntax::{DEEPEST_NESTING, print};
use crate::sys::bytes;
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

/// A word as written.
#[derive(Default)]
struct Written {
    text: Vec<u8>,
    /// The text with zeros for whatever is quoted or inside an expansion.
    active: Vec<u8>,
    /// At each `{` that has one, the place of its `}`.
    closers: Vec<Option<usize>>,
}

/// How many braces the default in `${name-…}` opens.
fn braces_in_default(part: &Part) -> usize {
    let PartKind::Parameter(parameter) = &part.kind else {
        return 0;
    };
    let Operation::Test { word, .. } = &parameter.operation else {
        return 0;
    };
    let counts = word.iter().map(|part| match &part.kind {
        PartKind::Literal(text) => bytes::find_all(b'{', text).count(),
        _ => 0,
    });
    counts.sum()
}

impl Written {
    fn new(parts: &[Part]) -> Self {
        let mut written = Self::default();
        // To brace expansion `${a-{b}` has not ended yet.
        let mut unclosed = 0;
        for part in parts {
            let text = print::parts(std::slice::from_ref(part));
            if matches!(part.kind, PartKind::Literal(_) | PartKind::Tilde(_)) {
                for &byte in &text {
                    written.active.push(if unclosed > 0 { 0 } else { byte });
                    match byte {
                        b'{' if unclosed > 0 => unclosed += 1,
                        b'}' if unclosed > 0 => unclosed -= 1,
                        _ => {}
                    }
                }
            }
            if part.bares_braces() {
                let mut is_quoted = false;
                written.active.extend(text.iter().map(|&byte| {
                    is_quoted ^= byte == b'"';
                    if is_quoted { 0 } else { byte }
                }));
            }
            unclosed += braces_in_default(part);
            written.text.extend(text);
            written.active.resize(written.text.len(), 0);
        }
        written.closers = vec![None; written.text.len()];
        let mut open = Vec::new();
        for (at, byte) in written.active.iter().enumerate() {
            match byte {
                b'{' => open.push(at),
                b'}' if let Some(opener) = open.pop() => {
                    written.closers[opener] = Some(at)
                }
                _ => {}
            }
        }
        written
    }
}

/// The source text of each resulting word; `None` if nothing expands.
pub(super) fn expand(
    parts: &[Part],
) -> Result<Option<Vec<Vec<u8>>>, BraceError> {
    let written = Written::new(parts);
    let items = written.items(0..written.text.len(), 0)?;
    if items.len() == 1 {
        return Ok(None);
    }
    let count = count(&items);
    if count > MOST_BRACE_WORDS {
        return Err(BraceError::TooMany);
    }
    // The parent of a subshell that forks here has no use for the words.
    let size = (count as usize)
        .saturating_mul(size_of::<Vec<u8>>() + written.text.len());
    if crate::sys::lazy_fork::spend_bytes(size).is_err() {
        return Ok(None);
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
        // Up to here a search for a closer has failed, as others would.
        let mut searched = 0;
        while at < last_separator {
            let opens =
                active[at] == b'{' && !(at == start && active[at + 1] == b'}');
            let Some(closer) = self.closers[at].filter(|_| opens) else {
                at += 1;
                continue;
            };
            let limit = if at < searched { closer + 1 } else { span.end };
            let pieces = match self.pieces(at + 1..limit.min(span.end)) {
                Ok(pieces) => pieces,
                Err(stop) => {
                    searched = searched.max(stop);
                    at += 1;
                    continue;
                }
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
            if let [ending] = &endings[..] {
                words.iter_mut().for_each(|word| word.extend(ending));
                continue;
            }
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

    /// What stands between the commas, up to the brace that closes; or else
    /// where the search stopped. Only a brace after a comma or a `..` closes.
    fn pieces(&self, span: Range<usize>) -> Result<Vec<Range<usize>>, usize> {
        let (mut pieces, mut has_dots) = (Vec::new(), false);
        let (mut start, mut at) = (span.start, span.start);
        while at < span.end {
            match self.active[at..span.end] {
                [b'{', ..] => at = self.closers[at].ok_or(at)?,
                [b'.', b'.', ..] => has_dots = true,
                [b',', ..] => {
                    pieces.push(std::mem::replace(&mut start, at + 1)..at)
                }
                [b'}', ..] if has_dots || !pieces.is_empty() => {
                    pieces.push(start..at);
                    return Ok(pieces);
                }
                _ => {}
            }
            at += 1;
        }
        Err(span.end)
    }
}
