//! Where a button or a link leads: to a label, or to commands of its own.

use super::command::{Choice, Target};
use super::cursor::Element;
use super::reader::{Piece, Reader};
use crate::lang::urql::error::Problem;
use crate::lang::urql::keyword::Keyword;
use crate::lang::urql::open_text::OpenText;
use crate::lang::urql::text::is_blank;

/// Only written characters make a target code, so the player's input cannot.
pub fn parse<'a>(
    reader: &Reader,
    elements: &[Element<'a>],
) -> Result<Target<'a>, Problem> {
    let has = |symbol| elements.iter().any(|it| it.symbol() == symbol);
    let is_substitution = |it: &Element| !matches!(it, Element::Character(_));
    if has('&') && elements.iter().any(is_substitution) {
        return Ok(Target {
            label: String::new(),
            code: Some(elements.into()),
        });
    }
    let (text, expanded) = expand(reader, elements)?;
    let text = text.trimmed();
    let is_code = has('&') || has('=') || starts_with_keyword(text.written());
    Ok(Target {
        label: text.into_string(),
        code: is_code.then(|| expanded.into()),
    })
}

/// From `TEXT|TARGET`, or from `TEXT`, which is then the target too.
pub fn link<'a>(
    reader: &Reader,
    inside: &[Element<'a>],
) -> Result<Choice<'a>, Problem> {
    let bar = inside.iter().position(|element| element.symbol() == '|');
    let (caption, expanded) =
        expand(reader, &inside[..bar.unwrap_or(inside.len())])?;
    let target = bar.map_or(&expanded[..], |bar| &inside[bar + 1..]);
    Ok(Choice {
        target: parse(reader, target)?,
        caption,
    })
}

/// Evaluates each substitution once, for the text and for the code.
fn expand<'a>(
    reader: &Reader,
    elements: &[Element<'a>],
) -> Result<(OpenText, Vec<Element<'a>>), Problem> {
    let (mut text, mut expanded) = (OpenText::default(), elements.to_vec());
    for element in &mut expanded {
        match reader.piece_of(element)? {
            Piece::Character(character) => text.push(character),
            Piece::Inert(result) => {
                text.push_inert(&result)?;
                *element = Element::Expanded(result, element.place());
            }
            Piece::End => {}
        }
    }
    Ok((text, expanded))
}

fn starts_with_keyword(text: &str) -> bool {
    Keyword::at_start_of(text.chars()).is_some_and(|(keyword, length)| {
        keyword == Keyword::Inv || text[length..].starts_with(is_blank)
    })
}
