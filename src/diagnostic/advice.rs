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

/// Help for the complaints of bash whose usual cause they do not name.
pub(super) fn for_complaint(message: &[u8]) -> Option<String> {
    let advice = [
        (
            "[: missing `]'",
            "`]` must be a word of its own: put a space before it",
        ),
        (
            ": unary operator expected",
            "an empty variable leaves no word behind: put it in double quotes",
        ),
        (
            ": binary operator expected",
            "a variable with spaces makes several words: put it in double quotes",
        ),
        (
            "[: too many arguments",
            "a variable with spaces makes several words: put it in double quotes",
        ),
        (
            ": integer expression expected",
            "compare text with `=` or `!=`; `-eq` and its kin take whole numbers",
        ),
        (
            ": integer expected",
            "compare text with `=` or `!=`; `-eq` and its kin take whole numbers",
        ),
        (
            ": ambiguous redirect",
            "the name must be exactly one word: put it in double quotes",
        ),
    ];
    advice
        .iter()
        .find(|known| message.ends_with(known.0.as_bytes()))
        .map(|known| known.1.to_owned())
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
