//! What can be wrong with a script's text.

use super::DEEPEST_NESTING;
use crate::source::{Position, ReadError};
use crate::text::join;

#[derive(Clone, Debug, PartialEq)]
pub enum Problem {
    UnexpectedToken(Vec<u8>),
    UnexpectedEnd,
    /// The input ended before this closing character.
    Unclosed(u8),
    /// A fault inside `[[ ]]`, in bash's words.
    Condition(Vec<u8>),
    /// The text of a `for ((…))` without three expressions.
    ArithmeticFor {
        text: Vec<u8>,
        has_too_many: bool,
    },
    TooDeep,
    Read(ReadError),
}

#[derive(Clone, Debug, thiserror::Error)]
#[error("{}", String::from_utf8_lossy(&self.messages().join(&b'\n')))]
pub struct SyntaxError {
    pub problem: Problem,
    pub position: Position,
    /// The offset up to which the source had been consumed.
    pub end: u32,
    /// The line that was being read.
    pub line_text: Vec<u8>,
    /// The innermost construct that was still open, and where it began.
    pub opened: Option<(&'static str, Position)>,
    /// The reserved word that should have come.
    pub expected: Option<&'static str>,
    pub is_in_substitution: bool,
}

impl SyntaxError {
    /// What bash says, a line each, without the place.
    pub fn messages(&self) -> Vec<Vec<u8>> {
        match &self.problem {
            Problem::UnexpectedToken(token) => {
                vec![
                    join!("syntax error near unexpected token `", token, "'"),
                    join!("`", self.line_text, "'"),
                ]
            }
            Problem::UnexpectedEnd => {
                vec![join!("syntax error: unexpected end of file")]
            }
            Problem::Unclosed(closer) => vec![join!(
                "unexpected EOF while looking for matching `",
                closer,
                "'"
            )],
            Problem::Condition(message) => vec![message.clone()],
            Problem::ArithmeticFor { text, has_too_many } => {
                let fault = if *has_too_many {
                    "`;' unexpected"
                } else {
                    "arithmetic expression required"
                };
                vec![
                    join!("syntax error: ", fault),
                    join!("syntax error: `((", text, "))'"),
                ]
            }
            Problem::TooDeep => vec![join!(
                "syntax error: maximum nesting level exceeded (",
                DEEPEST_NESTING,
                ")"
            )],
            Problem::Read(error) => vec![join!(error.to_string())],
        }
    }
}
