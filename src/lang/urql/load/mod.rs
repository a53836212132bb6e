//! Takes decoded text, and gives the lines of `tree`. There are seven stages,
//! through which each character keeps its place. Start at `characters`.

mod continuation;
mod labels;
mod scanner;
mod stages;
mod substitutions;
#[cfg(test)]
mod tests;
mod tree;
mod urq_mode;

pub use tree::{Char, Content, Line, Modifier, Node, Substitution, text_of};
pub use urq_mode::declared;

use super::dialect::Dialect;
use super::error::Error;
use super::text::without_end_mark;
use crate::source::LineColumn;

pub struct Loaded {
    pub characters: Vec<Char>,
    /// For each line, the first no-break space that was taken for a blank.
    pub no_break_spaces: Vec<LineColumn>,
}

/// Stages 1 to 4 in no dialect, as `--dump` shows them.
pub fn characters(source: &str) -> Vec<Char> {
    let mut characters = stages::attach_places(&stages::drop_returns(source));
    stages::drop_comments(&mut characters);
    stages::join_continuations(&mut characters);
    characters
}

/// Stages 1 to 4 with the allowances that published games need.
pub fn characters_in(source: &str, dialect: Dialect) -> Loaded {
    let text = stages::drop_returns(without_end_mark(source));
    let mut characters = stages::attach_places(&text);
    let no_break_spaces = stages::drop_comments_in(&mut characters, dialect);
    stages::join_loose_continuations(&mut characters);
    Loaded {
        characters,
        no_break_spaces,
    }
}

/// Stages 5 to 7.
pub fn lines(characters: &[Char]) -> Result<Vec<Line<'_>>, Error> {
    let mut lines: Vec<_> = stages::split_lines(characters)
        .map(substitutions::recognise)
        .collect::<Result<_, _>>()?;
    lines.iter_mut().try_for_each(labels::recognise)?;
    Ok(lines)
}
