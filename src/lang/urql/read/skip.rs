//! Passing over a branch that does not run, or a command that cannot be parsed.
//! Nothing is evaluated or checked, but text may hide an `&` or an `else`.

use super::arguments::TextKind;
use super::command::Ending;
use super::lexer::{Head, Lexer, Token};
use crate::lang::urql::error::Problem;
use crate::lang::urql::keyword::{Keyword, TextKeyword};

/// Stops after the `else` of the current `if`, or at the end of the line.
pub fn to_else(lexer: &mut Lexer) -> Result<Ending, Problem> {
    let mut inner_ifs = 0usize;
    loop {
        let head = lexer.head()?;
        inner_ifs += usize::from(matches!(head, Head::Keyword(Keyword::If)));
        match rest_of_command(lexer, head, true)? {
            Ending::More => {}
            Ending::Else if inner_ifs > 0 => inner_ifs -= 1,
            ending => return Ok(ending),
        }
    }
}

/// Without its condition there is no telling which branch of an `if` should
/// run, so a faulty one takes the line along.
pub fn faulty_command(
    lexer: &mut Lexer,
    is_in_branch: bool,
) -> Result<Ending, Problem> {
    match lexer.head()? {
        Head::Keyword(Keyword::If) => Ok(Ending::Line),
        head => match rest_of_command(lexer, head, is_in_branch)? {
            Ending::Else if !is_in_branch => Ok(Ending::Line),
            ending => Ok(ending),
        },
    }
}

fn rest_of_command(
    lexer: &mut Lexer,
    head: Head,
    is_in_branch: bool,
) -> Result<Ending, Problem> {
    let mut links = Vec::new();
    let kind = match head {
        Head::Else => return Ok(Ending::Else),
        Head::Keyword(Keyword::Text(TextKeyword::P | TextKeyword::Pln)) => {
            TextKind::Printed(&mut links)
        }
        Head::Keyword(Keyword::Text(TextKeyword::Btn)) => {
            lexer.reader.button_target(is_in_branch);
            TextKind::Caption
        }
        Head::Keyword(Keyword::Text(_) | Keyword::Inv) => TextKind::Plain,
        Head::Keyword(Keyword::Instr) => {
            lexer.target(String::new(), is_in_branch)?;
            TextKind::Plain
        }
        Head::Word(word) => {
            // A quote in a note opens no string.
            if lexer.target(word, is_in_branch)?.is_some() {
                return rest_of_tokens(lexer, false);
            }
            TextKind::Plain
        }
        Head::Keyword(other) => {
            return rest_of_tokens(lexer, other == Keyword::If);
        }
    };
    Ok(lexer.reader.text(kind, is_in_branch)?.1)
}

fn rest_of_tokens(lexer: &mut Lexer, is_if: bool) -> Result<Ending, Problem> {
    loop {
        let token = lexer.next()?;
        if is_if && token == Token::Then {
            return Ok(Ending::More);
        }
        if let Some(ending) = Ending::of(&token) {
            return Ok(ending);
        }
    }
}
