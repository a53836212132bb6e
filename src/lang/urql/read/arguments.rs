//! Reads the unquoted arguments of `pln`, `btn` and their like, up to the `&`
//! or `else` that ends them.

use super::command::{Choice, Ending};
use super::cursor::Element;
use super::reader::{Piece, Reader};
use super::target;
use crate::lang::urql::entity;
use crate::lang::urql::error::{Problem, Syntax};
use crate::lang::urql::open_text::OpenText;
use crate::lang::urql::text::is_blank;

/// What is special in a text, besides its ending.
pub enum TextKind<'l, 'a> {
    Plain,
    /// It stops at a comma too.
    UpToComma,
    /// It may hold HTML entities.
    Caption,
    /// It may hold entities and links, which are collected here.
    Printed(&'l mut Vec<Choice<'a>>),
}

/// `is_in_branch` says that an `if` lacks its `else`, which then ends the text.
impl<'a> Reader<'_, 'a> {
    /// Takes the one blank between a keyword and its text.
    pub fn begin_text(&mut self, is_in_branch: bool) -> Result<(), Problem> {
        match self.peek()? {
            None | Some('&') => {}
            // In `pln else x` the blank belongs to the `else`.
            Some(_) if is_in_branch && self.is_at_else() => {}
            Some(' ' | '\t') => self.advance(),
            Some(_) => return Err(Syntax::MissingBlank.into()),
        }
        Ok(())
    }

    pub fn text(
        &mut self,
        kind: TextKind<'_, 'a>,
        is_in_branch: bool,
    ) -> Result<(OpenText, Ending), Problem> {
        let (text, ending) = self.text_or_part(kind, is_in_branch)?;
        Ok((text, ending.unwrap_or(Ending::Line)))
    }

    /// The ending is `None` if the text has stopped at a comma.
    pub fn text_or_part(
        &mut self,
        mut kind: TextKind<'_, 'a>,
        is_in_branch: bool,
    ) -> Result<(OpenText, Option<Ending>), Problem> {
        let has_entities = self.dialect.has_html()
            && matches!(kind, TextKind::Caption | TextKind::Printed(_));
        let mut text = OpenText::default();
        let ending = loop {
            match (self.piece()?, &mut kind) {
                (Piece::End, _) => break Some(Ending::Line),
                (Piece::Character('&'), _) => {
                    let entity =
                        || entity::after_ampersand(self.cursor.ahead());
                    if !has_entities || entity().is_none() {
                        break Some(Ending::More);
                    }
                    text.push('&');
                }
                (Piece::Character(' ' | '\t'), _)
                    if is_in_branch && is_else(self.cursor.ahead()) =>
                {
                    self.cursor.take("else".len());
                    break Some(Ending::Else);
                }
                (Piece::Character(','), TextKind::UpToComma) => {
                    break None;
                }
                (Piece::Character('['), TextKind::Printed(links))
                    if let Some(inside) = self.link() =>
                {
                    let link = target::link(self, &inside)?;
                    text.append(&link.caption)?;
                    links.push(link);
                }
                (Piece::Character(character), _) => text.push(character),
                (Piece::Inert(result), _) => text.push_inert(&result)?,
            }
        };
        Ok((text, ending))
    }

    /// Takes what `btn` has before its comma, unexpanded, and the comma.
    /// Without one, nothing is taken.
    pub fn button_target(
        &mut self,
        is_in_branch: bool,
    ) -> Option<Vec<Element<'a>>> {
        let mut ahead = self.cursor.ahead();
        let mut length = 0;
        loop {
            match ahead.next()? {
                ',' => break,
                ' ' | '\t' if is_in_branch && is_else(ahead.clone()) => {
                    return None;
                }
                _ => length += 1,
            }
        }
        let target = self.cursor.take(length);
        self.advance();
        Some(target)
    }

    /// Whether a blank, `else` and a blank come next.
    pub fn is_at_else(&self) -> bool {
        let mut ahead = self.cursor.ahead();
        ahead.next().is_some_and(is_blank) && is_else(ahead)
    }

    /// After a `[`: takes the rest of a link, and gives what its brackets hold.
    fn link(&mut self) -> Option<Vec<Element<'a>>> {
        let mut ahead = self.cursor.ahead();
        let mut previous = ahead.next().filter(|&next| next == '[')?;
        let mut length = 0;
        loop {
            match (previous, ahead.next()?) {
                ('[', '[') => return None,
                (']', ']') => break,
                (_, next) => (previous, length) = (next, length + 1),
            }
        }
        // `[[]]` has nothing to show or choose.
        if length == 1 {
            return None;
        }
        self.advance();
        let inside = self.cursor.take(length - 1);
        self.cursor.take("]]".len());
        Some(inside)
    }
}

/// Whether `else` and a blank come first.
fn is_else(mut ahead: impl Iterator<Item = char>) -> bool {
    let word = ahead.by_ref().take(4).map(|c| c.to_ascii_lowercase());
    word.eq("else".chars()) && ahead.next().is_some_and(is_blank)
}
