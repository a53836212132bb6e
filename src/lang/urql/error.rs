//! What can go wrong, and how it is told.

use crate::env::Status;
use crate::lang::common::{LOAD_ERROR, RUN_ERROR};
use crate::source::LineColumn;
use crate::sys::Errno;

#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum Syntax {
    #[error("unknown command")]
    UnknownCommand,
    #[error("malformed expression")]
    MalformedExpression,
    #[error("`(` without `)`")]
    UnclosedParenthesis,
    #[error("unclosed string")]
    UnclosedString,
    #[error("`if` without `then`")]
    MissingThen,
    #[error("`else` without `if`")]
    StrayElse,
    #[error("`btn` needs a comma between its label and its caption")]
    MissingComma,
    #[error("`instr` needs `=` after the name")]
    MissingEquals,
    #[error("a blank must follow the command's name")]
    MissingBlank,
    #[error("the item's name is missing")]
    MissingItem,
    #[error("the variable's name is missing")]
    MissingVariable,
    #[error("extra text after the command")]
    ExtraText,
    #[error("nesting too deep")]
    TooDeep,
}

#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum Problem {
    #[error("empty label")]
    EmptyLabel,
    #[error("substitution in label")]
    SubstitutionInLabel,
    #[error("syntax error: {0}")]
    Syntax(#[from] Syntax),
    #[error("no-break space (U+00A0) in place of a blank")]
    NoBreakSpace,
    #[error("`javascript` is not supported")]
    Javascript,
    #[error("division by zero")]
    DivisionByZero,
    #[error("number out of range")]
    OutOfRange,
    #[error("bad character code")]
    BadCharacterCode,
    #[error("string too long")]
    TooLong,
    #[error("runaway loop")]
    RunawayLoop,
    #[error("proc nesting too deep")]
    TooManyProcs,
    #[error("write error: {}", .0.desc())]
    WriteFailed(#[from] Errno),
}

impl Problem {
    pub fn at(self, place: LineColumn) -> Error {
        Error {
            place,
            problem: self,
        }
    }

    /// Whether the command is passed over with a warning, and the game goes on.
    pub fn is_skipped(self) -> bool {
        matches!(self, Self::Syntax(fault) if fault != Syntax::TooDeep)
    }

    pub fn advice(self) -> Option<&'static str> {
        Some(match self {
            Self::Syntax(Syntax::UnknownCommand) => {
                "to print text, put `pln` before it; an `&` in text is `##38$`"
            }
            Self::Syntax(Syntax::TooDeep) => "the limit is 200 levels",
            Self::TooLong => "the limit is 1,048,576 characters",
            Self::RunawayLoop => "1,000,000 commands ran without any input",
            Self::TooManyProcs => {
                "1000 calls of `proc` still await their `end`"
            }
            _ => return None,
        })
    }
}

#[derive(Debug, PartialEq)]
pub struct Error {
    pub place: LineColumn,
    pub problem: Problem,
}

impl Error {
    pub fn status(&self) -> Status {
        match self.problem {
            Problem::EmptyLabel
            | Problem::SubstitutionInLabel
            | Problem::Syntax(_) => LOAD_ERROR,
            _ => RUN_ERROR,
        }
    }
}
