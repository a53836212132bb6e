//! What loading gives: lines of characters and substitutions.

use crate::lang::urql::text::is_blank;
use crate::source::LineColumn;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Char {
    pub value: char,
    pub place: LineColumn,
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
    pub location: [LineColumn; 2],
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

pub fn values(characters: &[Char]) -> impl Iterator<Item = char> + Clone {
    characters.iter().map(|character| character.value)
}

pub fn text_of(characters: &[Char]) -> String {
    values(characters).collect()
}

pub fn after_blanks(characters: &[Char]) -> &[Char] {
    let blanks = characters.iter().take_while(|c| is_blank(c.value));
    &characters[blanks.count()..]
}

/// The character at `index`, or NUL past the end.
pub fn value_at(characters: &[Char], index: usize) -> char {
    characters
        .get(index)
        .map_or('\0', |character| character.value)
}
