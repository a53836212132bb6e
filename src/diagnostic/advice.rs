//! One line of advice for the slips that everybody makes.

use super::printable::printable;
use crate::source::Source;

/// The candidate that `name` is most likely a slip for, if any is close.
pub fn nearest<T: AsRef<[u8]>>(
    name: &[u8],
    candidates: impl IntoIterator<Item = T>,
) -> Option<String> {
    let lower = name.to_ascii_lowercase();
    let most_slips = (name.len() / 3).clamp(usize::from(name.len() > 1), 2);
    let scored = candidates
        .into_iter()
        .filter(|candidate| {
            candidate.as_ref() != name
                && candidate.as_ref().len().abs_diff(name.len()) <= most_slips
        })
        .map(|candidate| {
            let candidate = candidate.as_ref();
            let slips = strsim::generic_damerau_levenshtein(
                &lower,
                &candidate.to_ascii_lowercase(),
            );
            // Of two as close, the likelier has the same letters, or the same first.
            let has_other_letters = candidate.len() != name.len()
                || !lower.iter().all(|letter| candidate.contains(letter));
            (
                slips,
                has_other_letters,
                candidate.first() != name.first(),
                candidate.to_vec(),
            )
        });
    scored
        .filter(|score| score.0 <= most_slips)
        .min()
        .map(|score| printable(&score.3))
}

/// Text pasted from a web page looks right, and is not.
pub(super) fn for_lines(
    source: &Source,
    first: u32,
    last: u32,
) -> Option<String> {
    let text = source.text();
    let lines =
        (source.first_line..=last).zip(text.split(|&byte| byte == b'\n'));
    let has_hard_space =
        |line: &[u8]| memchr::memmem::find(line, "\u{a0}".as_bytes()).is_some();
    let (number, _) = lines
        .filter(|line| line.0 >= first)
        .find(|line| has_hard_space(line.1))?;
    Some(format!(
        "line {number} has a no-break space (U+00A0), which separates no words"
    ))
}
