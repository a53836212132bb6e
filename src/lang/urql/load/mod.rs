//! Loading: seven stages, through which each character keeps its place.

mod labels;
mod stages;
mod substitutions;
#[cfg(test)]
mod tests;

use super::error::Error;
use super::text::is_blank;
use crate::lang::common::Place;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Char {
    pub value: char,
    pub place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Modifier {
    /// `#`
    None,
    /// `#%`
    AsString,
    /// `##`
    CharCode,
}

#[derive(Debug, PartialEq)]
pub struct Substitution<'a> {
    pub modifier: Modifier,
    /// Of its opener and its `$`.
    pub location: [Place; 2],
    pub nodes: Box<[Node<'a>]>,
}

#[derive(Debug, PartialEq)]
pub enum Node<'a> {
    /// Never empty, and never next to other text.
    Text(&'a [Char]),
    Substitution(Substitution<'a>),
}

#[derive(Debug, PartialEq)]
pub enum Content<'a> {
    Label(String),
    Code(Box<[Node<'a>]>),
}

#[derive(Debug, PartialEq)]
pub struct Line<'a> {
    /// At least one of them is no blank.
    pub characters: &'a [Char],
    pub content: Content<'a>,
}

/// Stages 1 to 4.
pub fn characters(source: &str) -> Vec<Char> {
    let mut characters = stages::attach_places(&stages::drop_returns(source));
    stages::drop_comments(&mut characters);
    stages::join_continuations(&mut characters);
    characters
}

/// Stages 5 to 7.
pub fn lines(characters: &[Char]) -> Result<Vec<Line<'_>>, Error> {
    let mut lines: Vec<_> = stages::split_lines(characters)
        .map(substitutions::recognise)
        .collect::<Result<_, _>>()?;
    lines.iter_mut().try_for_each(labels::recognise)?;
    Ok(lines)
}

pub fn text_of(characters: &[Char]) -> String {
    characters.iter().map(|character| character.value).collect()
}

fn after_blanks(characters: &[Char]) -> &[Char] {
    let blanks = characters.iter().take_while(|c| is_blank(c.value));
    &characters[blanks.count()..]
}

/// The character at `index`, or NUL past the end.
fn value_at(characters: &[Char], index: usize) -> char {
    characters
        .get(index)
        .map_or('\0', |character| character.value)
}
