//! Open text: the unquoted argument of `pln` and its like. What a substitution
//! puts there is inert, so it can neither end the text nor be trimmed off.

use std::ops::Range;

use super::command::Ending;
use super::reader::{Piece, Reader};
use crate::lang::urql::error::{Problem, Syntax};
use crate::lang::urql::text::{LONGEST, is_blank};

#[derive(Default)]
pub struct OpenText {
    text: String,
    /// From the first to the last character that is no written blank.
    core: Option<Range<usize>>,
    inert_count: usize,
}

impl OpenText {
    pub fn push(&mut self, character: char) {
        let start = self.text.len();
        self.text.push(character);
        if !is_blank(character) {
            self.extend_core(start);
        }
    }

    /// Fails as soon as the text is sure to be too long, which bounds the
    /// memory that one line can take.
    pub fn push_inert(&mut self, result: &str) -> Result<(), Problem> {
        self.inert_count += result.chars().count();
        if self.inert_count > LONGEST {
            return Err(Problem::TooLong);
        }
        if !result.is_empty() {
            self.text.push_str(result);
            self.extend_core(self.text.len() - result.len());
        }
        Ok(())
    }

    pub fn whole(self) -> String {
        self.text
    }

    pub fn trimmed(mut self) -> String {
        let core = self.core.unwrap_or_default();
        self.text.truncate(core.end);
        self.text.drain(..core.start);
        self.text
    }

    fn extend_core(&mut self, start: usize) {
        self.core.get_or_insert(start..start).end = self.text.len();
    }
}

/// `is_in_branch` says that an `if` lacks its `else`, which then ends the text.
impl Reader<'_, '_> {
    /// Takes the one blank between a keyword and its text.
    pub fn begin_text(&mut self, is_in_branch: bool) -> Result<(), Problem> {
        match self.peek()? {
            None | Some('&') => {}
            // In `pln else x` the blank belongs to the `else`.
            Some(' ' | '\t') if is_in_branch && self.is_else_after(1) => {}
            Some(' ' | '\t') => self.advance(),
            Some(_) => return Err(Syntax::MissingBlank.into()),
        }
        Ok(())
    }

    pub fn text(
        &mut self,
        is_in_branch: bool,
    ) -> Result<(OpenText, Ending), Problem> {
        let (text, ending) = self.text_up_to(None, is_in_branch)?;
        Ok((text, ending.unwrap_or(Ending::Line)))
    }

    /// The ending is `None` if the text has stopped at `separator`.
    pub fn text_up_to(
        &mut self,
        separator: Option<char>,
        is_in_branch: bool,
    ) -> Result<(OpenText, Option<Ending>), Problem> {
        let mut text = OpenText::default();
        let ending = loop {
            match self.piece()? {
                Piece::End => break Some(Ending::Line),
                Piece::Character('&') => break Some(Ending::More),
                Piece::Character(' ' | '\t')
                    if is_in_branch && self.is_else_after(0) =>
                {
                    "else".chars().for_each(|_| self.advance());
                    break Some(Ending::Else);
                }
                Piece::Character(found) if Some(found) == separator => {
                    break None;
                }
                Piece::Character(character) => text.push(character),
                Piece::Inert(result) => text.push_inert(&result)?,
            }
        };
        Ok((text, ending))
    }

    /// Whether `else` and a blank come after `distance` characters.
    fn is_else_after(&self, distance: usize) -> bool {
        let mut ahead = self.cursor.visible().skip(distance);
        let word = ahead.by_ref().take(4).map(|c| c.to_ascii_lowercase());
        word.eq("else".chars()) && ahead.next().is_some_and(is_blank)
    }
}
