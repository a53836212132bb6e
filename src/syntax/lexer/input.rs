//! The text of the command being read, with the aliases spliced into it.

use std::collections::BTreeSet;
use std::ops::Range;
use std::rc::Rc;

use crate::diagnostic::Mask;
use crate::source::{Lines, Origin, Position, ReadError, Source, SourceMap};
use crate::syntax::{Problem, SyntaxError, Warning};
use crate::sys::fd;

/// An alias whose value is being read, and so is not expanded again.
struct ActiveAlias {
    name: Vec<u8>,
    end: usize,
    ends_in_blank: bool,
}

/// What lasts from one command of a script to the next.
pub struct Input {
    pub source: Rc<Source>,
    pub warnings: Vec<Warning>,
    pub(super) buffer: Vec<u8>,
    pub(super) at: usize,
    /// Offsets at which an attempt has failed: `((` has turned out to open
    /// subshells, or a `$(` in kept quotes to have no end. Trying again would
    /// take exponential time where they nest.
    pub(super) dead_ends: BTreeSet<usize>,
    /// Where the buffer's lines start, the first excepted.
    line_starts: Vec<usize>,
    /// Where the buffer's bytes are in the source.
    pub(super) map: SourceMap,
    /// The text is a piece of what the source has already, or was made from one.
    is_embedded: bool,
    bytes_read: u32,
    /// The number of the line that will be read next.
    pub(super) next_line: u32,
    aliases: Vec<ActiveAlias>,
    /// The last line as it was read, if an alias has been spliced in since.
    written_line: Option<Vec<u8>>,
    pub(super) has_ended: bool,
    read_error: Option<ReadError>,
}

impl Input {
    pub fn new(source: Rc<Source>) -> Self {
        Self {
            next_line: source.first_line,
            map: SourceMap::copied_from(0),
            is_embedded: false,
            bytes_read: 0,
            source,
            warnings: Vec::new(),
            buffer: Vec::new(),
            at: 0,
            dead_ends: BTreeSet::new(),
            line_starts: Vec::new(),
            aliases: Vec::new(),
            written_line: None,
            has_ended: false,
            read_error: None,
        }
    }

    /// For text inside `source` that is parsed only when it is needed, such as a
    /// here-document's. Its first line counts as `line`.
    pub fn embedded(source: Rc<Source>, map: SourceMap, line: u32) -> Self {
        Self {
            map,
            is_embedded: true,
            next_line: line,
            ..Self::new(source)
        }
    }

    /// Whether every line read so far has been parsed.
    pub fn is_drained(&self) -> bool {
        self.at == self.buffer.len()
    }

    pub(in crate::syntax) fn begin_command(&mut self) {
        self.has_ended = false;
        if self.is_drained() && !self.is_embedded {
            self.discard();
        }
    }

    pub(in crate::syntax) fn discard(&mut self) {
        self.buffer.clear();
        self.map = SourceMap::copied_from(self.bytes_read);
        self.at = 0;
        if !self.dead_ends.is_empty() {
            self.dead_ends.clear();
        }
        self.line_starts.clear();
        self.aliases.clear();
    }

    pub(in crate::syntax) fn take_read_error(
        &mut self,
    ) -> Option<Box<SyntaxError>> {
        let problem = Problem::Read(self.read_error.take()?);
        Some(self.error(problem, self.position_of(self.at)))
    }

    /// Appends a line, and says whether there was one.
    #[inline(never)]
    pub(super) fn fill(
        &mut self,
        lines: &mut dyn Lines,
        verbose: Option<&Mask>,
    ) -> bool {
        let start = self.buffer.len();
        if !self.has_ended
            && let Err(error) = lines.read_line(&mut self.buffer)
        {
            self.read_error = Some(error);
            self.buffer.truncate(start);
        }
        let line = &self.buffer[start..];
        self.has_ended = line.is_empty();
        if self.has_ended {
            return false;
        }
        self.written_line = None;
        if let Some(mask) = verbose {
            let shown = mask.hide(line.strip_suffix(b"\n").unwrap_or(line));
            let _ = fd::write_all(fd::STDERR, &[&shown[..], b"\n"].concat());
        }
        if !self.is_embedded {
            self.source.record(line);
        }
        self.bytes_read = self.bytes_read.saturating_add(line.len() as u32);
        self.next_line = self.next_line.saturating_add(1);
        if start > 0 {
            self.line_starts.push(start);
        }
        true
    }

    /// Whether the buffer is a piece of a file, byte for byte.
    pub(super) fn is_verbatim(&self) -> bool {
        matches!(self.source.origin, Origin::Script | Origin::Sourced)
            && !self.is_embedded
            && self.map.is_one_piece()
    }

    /// The number of the line that was read last.
    pub fn last_line(&self) -> u32 {
        self.next_line.saturating_sub(1)
    }

    #[inline]
    pub(super) fn position_of(&self, offset: usize) -> Position {
        Position {
            offset: self.map.start(offset),
            line: self.line_of(offset),
        }
    }

    #[inline]
    pub(super) fn line_of(&self, offset: usize) -> u32 {
        match self.line_starts.last() {
            Some(&last) if last > offset => self.earlier_line_of(offset),
            _ => self.last_line(),
        }
    }

    #[inline(never)]
    fn earlier_line_of(&self, offset: usize) -> u32 {
        let earlier =
            self.line_starts.partition_point(|&start| start <= offset);
        let later = self.line_starts.len() - earlier;
        self.last_line().saturating_sub(later as u32)
    }

    fn latest_line(&self) -> &[u8] {
        &self.buffer[self.line_starts.last().copied().unwrap_or(0)..]
    }

    pub(super) fn error(
        &self,
        problem: Problem,
        position: Position,
    ) -> Box<SyntaxError> {
        let line = self.written_line.as_deref().unwrap_or(self.latest_line());
        let line_text = line.strip_suffix(b"\n").unwrap_or(line).to_vec();
        Box::new(SyntaxError {
            problem,
            position,
            end: self.map.end(self.at),
            line_text,
            opened: None,
            expected: None,
            awaited: None,
            preface: Vec::new(),
        })
    }

    /// Forgets the aliases that end before a token, and says whether one
    /// of them makes that token a candidate for expansion too.
    pub(super) fn leave_aliases(&mut self, token_start: usize) -> bool {
        let mut ends_in_blank = false;
        while let Some(alias) =
            self.aliases.pop_if(|alias| alias.end <= token_start)
        {
            ends_in_blank |= alias.ends_in_blank;
        }
        ends_in_blank
    }

    pub(super) fn is_in_alias(&self, name: &[u8]) -> bool {
        self.aliases.iter().any(|alias| alias.name == name)
    }

    pub(super) fn innermost_alias(&self) -> Option<&[u8]> {
        self.aliases.last().map(|alias| &alias.name[..])
    }

    pub(super) fn alias_depth(&self) -> usize {
        self.aliases.len()
    }

    /// Replaces a token with an alias's value, and goes on reading there.
    pub(super) fn enter_alias(
        &mut self,
        token: Range<usize>,
        name: &[u8],
        value: &[u8],
    ) {
        // A final digit must not join a redirection that follows.
        let padding = value
            .last()
            .filter(|last| last.is_ascii_digit())
            .map(|_| b' ');
        let end = token.start + value.len() + usize::from(padding.is_some());
        if self.aliases.is_empty() {
            self.source.record_alias_use(self.map.span(token.clone()));
        }
        if self.written_line.is_none() {
            self.written_line = Some(self.latest_line().to_vec());
        }
        self.map.replace(token.clone(), end - token.start);
        self.buffer
            .splice(token.clone(), value.iter().copied().chain(padding));
        let earlier_lines = self
            .line_starts
            .partition_point(|&start| start <= token.start);
        let alias_ends = self.aliases.iter_mut().map(|alias| &mut alias.end);
        for offset in alias_ends
            .chain(&mut self.line_starts[earlier_lines..])
            .filter(|offset| **offset > token.start)
        {
            *offset = offset.saturating_sub(token.end) + end;
        }
        let ends_in_blank = matches!(value.last(), Some(b' ' | b'\t'));
        self.aliases.push(ActiveAlias {
            name: name.to_vec(),
            end,
            ends_in_blank,
        });
        self.at = token.start;
    }
}
