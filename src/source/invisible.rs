//! Characters that look like a space or like nothing. Text copied from a web
//! page or a word processor has them.

use super::{Source, decode};

const SPACES: [(&str, &str); 6] = [
    ("\u{a0}", "a no-break space (U+00A0)"),
    ("\u{2007}", "a no-break space (U+2007)"),
    ("\u{202f}", "a narrow no-break space (U+202F)"),
    ("\u{200b}", "a zero-width space (U+200B)"),
    ("\u{3000}", "an ideographic space (U+3000)"),
    ("\u{feff}", "a byte order mark (U+FEFF)"),
];

fn space_at_start(text: &[u8]) -> Option<&'static str> {
    let found = SPACES
        .iter()
        .find(|(space, _)| text.starts_with(space.as_bytes()));
    found.map(|&(_, name)| name)
}

/// The name of the first such character in `text`.
pub fn space_in(text: &[u8]) -> Option<&'static str> {
    (0..text.len()).find_map(|at| space_at_start(&text[at..]))
}

/// The line and the name of the first one in a shell script that is outside
/// quotes and comments, up to `last_line`.
pub fn unquoted_space(
    source: &Source,
    last_line: u32,
) -> Option<(u32, &'static str)> {
    let text = source.text();
    let (at, name) = decode::unquoted(&text)
        .find_map(|at| Some((at, space_at_start(&text[at..])?)))?;
    let lines_before = memchr::memchr_iter(b'\n', &text[..at]).count();
    let line = (source.first_line..=last_line).nth(lines_before)?;
    Some((line, name))
}

/// What follows a message that `space` is the likely cause of.
pub fn blame(space: &str) -> String {
    format!("this line has {space}, which is not a blank")
}
