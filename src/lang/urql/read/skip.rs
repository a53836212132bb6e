//! Passing over a branch that does not run. Nothing in it is evaluated or
//! checked, but its strings and open text may hide an `else`.

use super::command::Ending;
use super::keyword::Keyword;
use super::lexer::{Lexer, Token};
use crate::lang::urql::error::Problem;

/// Stops after the `else` of the current `if`, or at the end of the line.
pub fn to_else(lexer: &mut Lexer) -> Result<Ending, Problem> {
    let mut inner_ifs = 0usize;
    loop {
        let keyword = lexer.keyword()?;
        inner_ifs += usize::from(keyword == Some(Keyword::If));
        match rest_of_command(lexer, keyword)? {
            Ending::More => {}
            Ending::Else if inner_ifs > 0 => inner_ifs -= 1,
            ending => return Ok(ending),
        }
    }
}

fn rest_of_command(
    lexer: &mut Lexer,
    keyword: Option<Keyword>,
) -> Result<Ending, Problem> {
    let is_at_text = match keyword {
        Some(Keyword::Text(_) | Keyword::Inv(_)) => true,
        Some(Keyword::Instr) => {
            // Without a name the lexer holds a token, which may end the command.
            lexer.name()?.is_some() && lexer.take_equals()?
        }
        _ => false,
    };
    if is_at_text {
        return Ok(lexer.reader.text(true)?.1);
    }
    loop {
        let token = lexer.next()?;
        if token == Token::Then && keyword == Some(Keyword::If) {
            return Ok(Ending::More);
        }
        if let Some(ending) = Ending::of(&token) {
            return Ok(ending);
        }
    }
}
