//! Where the shell is when it has something to say.

use std::ops::RangeInclusive;

use super::mask::Mask;
use super::printable::printable;
use crate::source::Source;

/// A longer stack is cut in the middle.
const MOST_CALLS_SHOWN: usize = 20;

/// The surroundings of a message.
pub struct Site<'a> {
    /// What each of its lines begins with, such as `NAME: line N: `.
    pub prefix: Vec<u8>,
    /// The text that its spans are in, and what to call that.
    pub source: &'a Source,
    pub file: Vec<u8>,
    /// The lines in which a character that cannot be seen may be to blame.
    pub suspect_lines: RangeInclusive<u32>,
    /// Whether to show the source: what was just typed is on the screen already.
    pub is_quoted: bool,
    /// The calls that led there, the innermost first.
    pub calls: Vec<Call<'a>>,
    pub mask: Mask,
}

/// A function or a sourced file that is running, and the place of its call.
pub struct Call<'a> {
    pub name: &'a [u8],
    pub is_sourced: bool,
    pub file: &'a [u8],
    pub line: u32,
}

impl Site<'_> {
    /// A line for each call.
    pub(super) fn call_stack(&self) -> String {
        let hidden = MOST_CALLS_SHOWN / 2
            ..self.calls.len().saturating_sub(MOST_CALLS_SHOWN / 2);
        let mut text = String::new();
        for (index, call) in self.calls.iter().enumerate() {
            if !hidden.contains(&index) {
                let verb = if call.is_sourced { "sourced" } else { "called" };
                let [name, file] = [call.name, call.file].map(printable);
                text +=
                    &format!("  in {name}, {verb} at {file}:{}\n", call.line);
            } else if index == hidden.start {
                text += &format!("  ... {} more calls\n", hidden.len());
            }
        }
        text
    }
}
