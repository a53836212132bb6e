//! The five instructions, and how a line becomes one.

use super::error::Problem;
use super::expression::{Expression, Node};
use super::keyword::Keyword;
use super::line::{Line, without_blanks};
use super::parser::{self, Rejection};
use super::registers::{Names, Slot};
use crate::text::is_name;

pub enum Action {
    Let(Expression),
    Print(Expression),
    PrintText(Vec<u8>),
    PrintNothing,
    If(Expression),
    Goto(Expression),
    Read(Slot),
}

pub struct Instruction {
    pub line: Line,
    /// Its expression's spans count from the start of the parameter.
    pub action: Action,
}

impl Action {
    pub fn parse(line: &Line, names: &mut Names) -> Result<Self, Problem> {
        let keyword = Keyword::of_word(&line.text[line.keyword()])
            .ok_or(Problem::UnknownKeyword)?;
        let parameter = &line.text[line.parameter()];
        if keyword == Keyword::Print && parameter.contains(&b'"') {
            let text = string_literal(parameter).ok_or(Problem::WrongString)?;
            return Ok(Self::PrintText(text));
        }
        if !has_balanced_brackets(parameter) {
            return Err(Problem::MissingBrackets);
        }
        Self::with_parameter(keyword, parameter, names).map_err(|rejection| {
            match rejection {
                Rejection::Malformed => Problem::Malformed(keyword),
                Rejection::TooDeep => Problem::TooDeep,
            }
        })
    }

    fn with_parameter(
        keyword: Keyword,
        parameter: &[u8],
        names: &mut Names,
    ) -> Result<Self, Rejection> {
        match keyword {
            Keyword::Print if parameter.is_empty() => Ok(Self::PrintNothing),
            Keyword::Print => parser::parse(parameter, names).map(Self::Print),
            Keyword::If => parser::parse(parameter, names).map(Self::If),
            Keyword::Goto => parser::parse(parameter, names).map(Self::Goto),
            Keyword::Let => {
                let expression = parser::parse(parameter, names)?;
                match expression.nodes[expression.root()] {
                    Node::Assign(..) => Ok(Self::Let(expression)),
                    _ => Err(Rejection::Malformed),
                }
            }
            Keyword::Read => {
                let name: Vec<_> = without_blanks(parameter).collect();
                is_name(&name)
                    .then(|| Self::Read(names.slot_of(&name)))
                    .ok_or(Rejection::Malformed)
            }
        }
    }
}

fn has_balanced_brackets(text: &[u8]) -> bool {
    let depth = text.iter().try_fold(0usize, |depth, byte| match byte {
        b'(' => Some(depth + 1),
        b')' => depth.checked_sub(1),
        _ => Some(depth),
    });
    depth == Some(0)
}

/// The text of a parameter that is exactly one closed literal.
fn string_literal(parameter: &[u8]) -> Option<Vec<u8>> {
    let mut rest = parameter.strip_prefix(b"\"")?;
    let mut text = Vec::new();
    loop {
        let (byte, length) = match rest {
            [b'"'] => return Some(text),
            [] | [b'"', ..] => return None,
            [b'\\', b'n', ..] => (b'\n', 2),
            [b'\\', b't', ..] => (b'\t', 2),
            [b'\\', byte @ (b'"' | b'\\'), ..] => (*byte, 2),
            [byte, ..] => (*byte, 1),
        };
        text.push(byte);
        rest = &rest[length..];
    }
}
