//! Points and spans in a program.

use std::fmt;

/// Both count from 1, and the column counts characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Point {
    pub line: u32,
    pub column: u32,
}

impl Point {
    pub const START: Self = Self { line: 1, column: 1 };

    /// The place after `character`, which is here.
    pub fn after(self, character: char) -> Self {
        match character {
            '\n' => Self {
                line: self.line.saturating_add(1),
                column: 1,
            },
            _ => Self {
                column: self.column.saturating_add(1),
                ..self
            },
        }
    }

    pub fn to(self, end: Self) -> Span {
        Span { start: self, end }
    }

    /// The one character here.
    pub fn span(self) -> Span {
        self.to(self)
    }
}

impl fmt::Display for Point {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}:{}", self.line, self.column)
    }
}

/// The first and the last character of something.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    pub start: Point,
    pub end: Point,
}
