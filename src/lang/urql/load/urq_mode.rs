//! The dialect that a quest names in its first command.

use super::stages::split_lines;
use super::tree::{Char, text_of};
use crate::lang::urql::dialect::Dialect;

/// From `urq_mode = "NAME"` or `instr urq_mode = NAME`.
pub fn declared(characters: &[Char]) -> Option<Dialect> {
    let line = split_lines(characters)
        .map(text_of)
        .find(|line| !line.trim_start().starts_with(':'))?;
    let command = line.split('&').next()?.to_lowercase();
    let (target, value) = command.split_once('=')?;
    let name = match target.split_whitespace().collect::<Vec<_>>()[..] {
        ["urq_mode"] => value.trim().strip_prefix('"')?.strip_suffix('"')?,
        ["instr", "urq_mode"] => value,
        _ => return None,
    };
    Some(Dialect::named(name))
}
