//! The messages. Their wording is the language's own, odd grammar included.

use std::ops::Range;

use super::keyword::Keyword;
use super::line::Line;
use crate::diagnostic::LineReport;
use crate::sys::{self, Errno};
use crate::text::join;

#[derive(Debug, PartialEq)]
pub enum Problem {
    InvalidNumber,
    DuplicateNumber,
    UnknownKeyword,
    WrongString,
    MissingBrackets,
    Malformed(Keyword),
    TooDeep,
    /// The name as it is spelled.
    UnsetRegister(Box<[u8]>),
    NoSuchLine,
    EndlessLoop,
    InvalidInput,
    DivisionByZero,
    OutOfRange,
    WriteFailed(Errno),
    Interrupted,
    UnknownCommand,
    CannotLoad(Errno),
    CannotSave(Errno),
}

pub struct Error {
    pub line: Line,
    pub problem: Problem,
}

impl Problem {
    pub fn at(self, line: &Line) -> Error {
        Error {
            line: line.clone(),
            problem: self,
        }
    }

    fn advice(&self) -> Option<Vec<u8>> {
        Some(join!(match self {
            Self::InvalidNumber => "a line starts with its number: 10 print 1",
            Self::DuplicateNumber =>
                "delete the old line first: its number after a minus, as in -10",
            Self::UnknownKeyword =>
                "the instructions are let, print, if, goto and read, with a blank after them",
            Self::WrongString => "print takes one \"text\" or one expression",
            Self::TooDeep => "an expression may nest 200 deep",
            Self::UnsetRegister(_) => "give it a value first, with let or read",
            Self::EndlessLoop => "10,000,000 instructions ran without a read",
            Self::InvalidInput => "read takes a number or an expression",
            Self::UnknownCommand => "HELP lists the commands",
            Self::WriteFailed(error)
            | Self::CannotLoad(error)
            | Self::CannotSave(error) => return Some(sys::describe(*error)),
            _ => return None,
        }))
    }
}

impl Error {
    pub fn show(&self) {
        let (message, span) = self.message_and_span();
        let advice = self.problem.advice();
        LineReport {
            file: &self.line.file,
            line_number: self.line.row,
            line: &self.line.text,
            span,
            message: &message,
            advice: advice.as_deref().map(String::from_utf8_lossy).as_deref(),
        }
        .show();
    }

    fn message_and_span(&self) -> (Vec<u8>, Range<usize>) {
        use Problem::*;
        const SYNTAX: &str = "[Syntax error]: ";
        const ERROR: &str = "[Error]: ";
        const EDITOR: &str = "[Computer]: ";

        let line = &self.line;
        let number = line.number().unwrap_or_default();
        let plain =
            |tag: &str, text: &[u8]| (join!(tag, text), line.first_word());
        let in_line = |tag: &str, text: &[u8]| {
            (join!(tag, text, " in line: ", number), line.parameter())
        };
        match &self.problem {
            InvalidNumber => plain(SYNTAX, b"Invalid line identifier"),
            DuplicateNumber => plain(
                SYNTAX,
                &join!("Line identifier already exists: ", number),
            ),
            UnknownKeyword => (
                in_line(SYNTAX, b"Instruction not recognized").0,
                line.keyword(),
            ),
            WrongString => in_line(SYNTAX, b"Wrong string literal"),
            MissingBrackets => in_line(SYNTAX, b"Missing brackets"),
            Malformed(keyword) => {
                let (typed, role) =
                    (&line.text[line.parameter()], role(*keyword));
                in_line(
                    SYNTAX,
                    &join!("Can not recognize \"", typed, "\" as ", role),
                )
            }
            TooDeep => in_line(SYNTAX, b"Expression too deep"),
            UnsetRegister(name) => in_line(
                SYNTAX,
                &join!("Unrecognized register name \"", name, "\""),
            ),
            NoSuchLine => {
                in_line(SYNTAX, b"No line identifier found to jump to")
            }
            EndlessLoop => {
                plain(SYNTAX, b"Program shutdown due to infinite cycle!")
            }
            InvalidInput => plain(ERROR, b"Invalid input were given!"),
            DivisionByZero => in_line(ERROR, b"Division by zero"),
            OutOfRange => in_line(ERROR, b"Number out of range"),
            WriteFailed(_) => in_line(ERROR, b"Unknown error"),
            Interrupted => in_line(EDITOR, b"Stopped"),
            UnknownCommand => plain(EDITOR, b"Unrecognizable command!"),
            CannotLoad(_) => {
                let name = &line.text[line.rest()];
                plain(ERROR, &join!("\"", name, "\" file not found!"))
            }
            CannotSave(_) => plain(EDITOR, b"Can not save to file."),
        }
    }
}

fn role(keyword: Keyword) -> &'static str {
    match keyword {
        Keyword::Let => "a let argument",
        Keyword::Print => "a print argument",
        Keyword::If => "an if condition",
        Keyword::Goto => "a goto argument",
        Keyword::Read => "a read argument",
    }
}
