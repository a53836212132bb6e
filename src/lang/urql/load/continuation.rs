//! Whether a line continues the one before. Each rule takes what is left of
//! the text, and gives how many characters to drop at its start to join them.

use super::tree::{Char, after_blanks, value_at, values};
use crate::lang::urql::keyword::{Keyword, is_name_and_equals};
use crate::lang::urql::text::{is_blank, is_space, starts_with_word};

/// `_` and a blank.
pub fn strict(rest: &[Char]) -> usize {
    if rest[0].value != '\n' {
        return 0;
    }
    let next = after_blanks(&rest[1..]);
    match value_at(next, 0) == '_' && is_blank(value_at(next, 1)) {
        true => rest.len() - next.len() + 1,
        false => 0,
    }
}

/// Any `_` that starts neither a row of them nor a variable's name.
pub fn loose(rest: &[Char]) -> usize {
    if rest[0].value != '\n' {
        return 0;
    }
    let marker = 1 + values(&rest[1..]).take_while(|&c| is_space(c)).count();
    if value_at(rest, marker) != '_' {
        return 0;
    }
    let line = &rest[marker + 1..];
    match value_at(line, 0) {
        '_' => 0,
        first if !is_space(first) && is_assignment(line) => 0,
        _ => marker + 1,
    }
}

/// `_and x=1` and `_if x=1` go on with a command: they name no variable.
fn is_assignment(line: &[Char]) -> bool {
    let is_connective = |word: &&str| {
        starts_with_word(values(line), word)
            && values(&line[word.len()..]).find(|&c| !is_space(c)) != Some('=')
    };
    let is_command = |(_, length): (Keyword, usize)| {
        values(&line[length..]).find(|&c| !is_space(c)) != Some('=')
    };
    is_name_and_equals(values(line))
        && !["and", "or", "not", "then", "else"]
            .iter()
            .any(is_connective)
        && !Keyword::at_start_of(values(line)).is_some_and(is_command)
}
