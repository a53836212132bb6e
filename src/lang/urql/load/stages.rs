//! Stages 1 to 5: from text to lines of characters.

use super::continuation;
use super::scanner::{Role, Scanner};
use super::tree::{Char, after_blanks, value_at};
use crate::lang::urql::dialect::Dialect;
use crate::lang::urql::text::NO_BREAK_SPACE;
use crate::source::LineColumn;

pub fn drop_returns(source: &str) -> String {
    source.replace('\r', "")
}

pub fn attach_places(text: &str) -> Vec<Char> {
    let mut characters = Vec::with_capacity(text.chars().count());
    let mut place = LineColumn { line: 1, column: 1 };
    for value in text.chars() {
        characters.push(Char { value, place });
        if value == '\n' {
            place.line = place.line.saturating_add(1);
            place.column = 1;
        } else {
            place.column = place.column.saturating_add(1);
        }
    }
    characters
}

pub fn drop_comments(characters: &mut Vec<Char>) {
    drop_stretches(characters, |rest| comment_length(rest));
}

/// Keeps each `;` that is text in `dialect`. Also makes blanks of the no-break
/// spaces outside text, and gives the first that each line has in its code.
pub fn drop_comments_in(
    characters: &mut Vec<Char>,
    dialect: Dialect,
) -> Vec<LineColumn> {
    let mut scanner = Scanner::new(dialect);
    let mut spaces: Vec<LineColumn> = Vec::new();
    drop_stretches(characters, |rest| {
        let length = match rest[0].value {
            ';' if !scanner.allows_comment() => 0,
            _ => comment_length(rest),
        };
        if length == 0
            && let role @ (Role::Code | Role::Name) = scanner.advance(rest)
            && rest[0].value == NO_BREAK_SPACE
        {
            rest[0].value = ' ';
            if role == Role::Code
                && spaces.last().is_none_or(|it| it.line != rest[0].place.line)
            {
                spaces.push(rest[0].place);
            }
        }
        length
    });
    spaces
}

fn comment_length(rest: &[Char]) -> usize {
    match rest[0].value {
        ';' => rest.iter().take_while(|c| c.value != '\n').count(),
        '/' if value_at(rest, 1) == '*' => rest[2..]
            .windows(2)
            .position(|pair| pair[0].value == '*' && pair[1].value == '/')
            .map_or(rest.len(), |inside| inside + "/**/".len()),
        _ => 0,
    }
}

pub fn join_continuations(characters: &mut Vec<Char>) {
    drop_stretches(characters, |rest| continuation::strict(rest));
}

pub fn join_loose_continuations(characters: &mut Vec<Char>) {
    drop_stretches(characters, |rest| continuation::loose(rest));
}

pub fn split_lines(characters: &[Char]) -> impl Iterator<Item = &[Char]> {
    characters
        .split(|character| character.value == '\n')
        .filter(|line| !after_blanks(line).is_empty())
}

/// `unwanted` says how many characters to drop at the start of what is left.
fn drop_stretches(
    characters: &mut Vec<Char>,
    mut unwanted: impl FnMut(&mut [Char]) -> usize,
) {
    let (mut next, mut kept) = (0, 0);
    while next < characters.len() {
        let count = unwanted(&mut characters[next..]);
        if count == 0 {
            characters[kept] = characters[next];
            kept += 1;
        }
        next += count.max(1);
    }
    characters.truncate(kept);
}
