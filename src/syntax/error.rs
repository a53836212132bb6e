//! What can be wrong with a script's text.

use super::DEEPEST_NESTING;
use crate::source::{Position, ReadError};
use crate::text::{append, join};

#[derive(Clone, Debug, PartialEq)]
pub enum Problem {
    UnexpectedToken(Vec<u8>),
    UnexpectedEnd,
    /// The input ended before this closing character.
    Unclosed(u8),
    /// A fault inside `[[ ]]`, with the text at which reading stopped.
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
#[error("{}", String::from_utf8_lossy(&self.complaints().join(&b'\n')))]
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
    /// What would close the innermost substitution that it is in.
    pub awaited: Option<u8>,
    /// What bash says first of a fault inside `[[ ]]`, each with its line.
    pub preface: Vec<(u32, Vec<u8>)>,
}

impl SyntaxError {
    /// What bash says, a line each, with the line that it is about.
    pub fn messages(&self) -> Vec<(u32, Vec<u8>)> {
        let at_line = |text| (self.position.line, text);
        let own = self.complaints().into_iter().map(at_line);
        self.preface.iter().cloned().chain(own).collect()
    }

    fn complaints(&self) -> Vec<Vec<u8>> {
        let quoted_line = join!("`", self.line_text, "'");
        match &self.problem {
            Problem::UnexpectedToken(token) => {
                let mut text =
                    join!("syntax error near unexpected token `", token, "'");
                if let Some(closer) = self.awaited.filter(|&it| *token != [it])
                {
                    append!(
                        &mut text,
                        " while looking for matching `",
                        closer,
                        "'"
                    );
                }
                vec![text, quoted_line]
            }
            Problem::UnexpectedEnd => {
                let mut text = join!("syntax error: unexpected end of file");
                if let Some((opener, Position { line, .. })) = self.opened {
                    append!(
                        &mut text,
                        " from `",
                        opener,
                        "' command on line ",
                        line
                    );
                }
                vec![text]
            }
            Problem::Unclosed(closer) => vec![join!(
                "unexpected EOF while looking for matching `",
                closer,
                "'"
            )],
            Problem::Condition(near) => {
                vec![join!("syntax error near `", near, "'"), quoted_line]
            }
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
