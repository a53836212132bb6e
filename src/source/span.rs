//! Places in a source, as byte offsets.

use std::fmt;
use std::ops::Range;

/// A stretch of a source's bytes. What came from an alias has the span of the
/// word that named the alias.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// From the start of this one to the end of `last`.
    #[inline]
    pub fn to(self, last: Self) -> Self {
        Self {
            start: self.start,
            end: last.end.max(self.end),
        }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end.max(self.start) as usize
    }

    /// The span of a piece of the `length` bytes that this one stands for. If
    /// they were not written out byte for byte, every piece has the whole span.
    pub fn piece(self, piece: Range<usize>, length: usize) -> Self {
        let start = self.start as usize;
        match self.range().len() == length {
            true => (start + piece.start..start + piece.end).into(),
            false => self,
        }
    }
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Self {
        let [start, end] = [range.start, range.end]
            .map(|offset| u32::try_from(offset).unwrap_or(u32::MAX));
        Self { start, end }
    }
}

/// Where something begins. The line is kept beside the offset since `$LINENO`
/// needs it even when a long script's text is no longer kept.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Position {
    pub offset: u32,
    pub line: u32,
}

impl Position {
    /// The span of the `length` bytes that begin here.
    pub fn span(self, length: usize) -> Span {
        let start = self.offset as usize;
        (start..start + length).into()
    }
}

/// A place as a person counts it: both from 1, and the column in characters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LineColumn {
    pub line: u32,
    pub column: u32,
}

impl LineColumn {
    /// The place of the character after `before`, which starts the line.
    pub fn after(line: u32, before: &[u8]) -> Self {
        let count: usize = before
            .utf8_chunks()
            .map(|chunk| chunk.valid().chars().count() + chunk.invalid().len())
            .sum();
        Self {
            line,
            column: u32::try_from(count + 1).unwrap_or(u32::MAX),
        }
    }
}

impl fmt::Display for LineColumn {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "[{}, {}]", self.line, self.column)
    }
}

/// Finds the line and the column of many offsets in one text.
pub struct LineIndex<'a> {
    text: &'a [u8],
    /// Where each line starts, and whether its bytes are its characters.
    lines: Vec<(usize, bool)>,
}

impl<'a> LineIndex<'a> {
    pub fn new(text: &'a [u8]) -> Self {
        let mut next = 0;
        let lines = text.split(|&byte| byte == b'\n').map(|line| {
            let start = next;
            next += line.len() + 1;
            (start, line.is_ascii())
        });
        Self {
            text,
            lines: lines.collect(),
        }
    }

    /// The place of the character that has the byte at `offset`.
    pub fn locate(&self, offset: u32) -> LineColumn {
        let offset = self.text.len().min(offset as usize);
        let line = self.lines.partition_point(|line| line.0 <= offset);
        let (start, is_ascii) = self.lines[line - 1];
        let line = line as u32;
        if is_ascii {
            return LineColumn {
                line,
                column: (offset - start + 1) as u32,
            };
        }
        let is_inside = |at: &usize| {
            self.text.get(*at).is_some_and(|byte| byte & 0xc0 == 0x80)
        };
        let first =
            (start..=offset).rfind(|at| !is_inside(at)).unwrap_or(start);
        LineColumn::after(line, &self.text[start..first])
    }
}
