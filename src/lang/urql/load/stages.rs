//! Stages 1 to 5: from text to lines of characters.

use super::{Char, after_blanks, value_at};
use crate::lang::common::Place;
use crate::lang::urql::text::is_blank;

pub fn drop_returns(source: &str) -> String {
    source.replace('\r', "")
}

pub fn attach_places(text: &str) -> Vec<Char> {
    let mut characters = Vec::with_capacity(text.chars().count());
    let mut place = Place { line: 1, column: 1 };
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
    drop_stretches(characters, |rest| match rest[0].value {
        ';' => rest.iter().take_while(|c| c.value != '\n').count(),
        '/' if value_at(rest, 1) == '*' => rest[2..]
            .windows(2)
            .position(|pair| pair[0].value == '*' && pair[1].value == '/')
            .map_or(rest.len(), |inside| inside + "/**/".len()),
        _ => 0,
    });
}

pub fn join_continuations(characters: &mut Vec<Char>) {
    drop_stretches(characters, |rest| {
        if rest[0].value != '\n' {
            return 0;
        }
        let next = after_blanks(&rest[1..]);
        let continues = value_at(next, 0) == '_' && is_blank(value_at(next, 1));
        if continues {
            rest.len() - next.len() + 1
        } else {
            0
        }
    });
}

pub fn split_lines(characters: &[Char]) -> impl Iterator<Item = &[Char]> {
    characters
        .split(|character| character.value == '\n')
        .filter(|line| !after_blanks(line).is_empty())
}

/// `unwanted` says how many characters to drop at the start of what is left.
fn drop_stretches(
    characters: &mut Vec<Char>,
    unwanted: impl Fn(&[Char]) -> usize,
) {
    let (mut next, mut kept) = (0, 0);
    while next < characters.len() {
        let count = unwanted(&characters[next..]);
        if count == 0 {
            characters[kept] = characters[next];
            kept += 1;
        }
        next += count.max(1);
    }
    characters.truncate(kept);
}
