//! Patterns without groups. They are runs of fixed length between stars, and
//! each run can take its first fit, so nothing is ever tried twice.

use std::ops::Range;

use memchr::memmem;

use super::compile::Node;
use super::{Atom, Greed};
use crate::sys::bytes;
use crate::text::chars;

/// A longer literal is searched for as a whole, and not by one of its bytes.
const LONGEST_SHORT: usize = 32;

#[derive(Debug, Default)]
struct Run(Vec<Atom>);

impl Run {
    /// Where a match that starts at `start` ends.
    #[inline]
    fn end_from(&self, text: &[u8], start: usize) -> Option<usize> {
        self.0.iter().try_fold(start, |at, atom| {
            Some(at + atom.match_start(&text[at..])?)
        })
    }

    /// Where a match that ends with `text` starts.
    #[inline]
    fn start_at_end(&self, text: &[u8]) -> Option<usize> {
        self.0.iter().rev().try_fold(text.len(), |at, atom| {
            Some(at - atom.match_end(&text[..at])?)
        })
    }

    /// The first match at or after `start`.
    fn first(&self, text: &[u8], mut start: usize) -> Option<Range<usize>> {
        loop {
            if let Some(Atom::Literal(bytes)) = self.0.first() {
                let skipped = match bytes.len() {
                    0..=LONGEST_SHORT => bytes::find(bytes[0], &text[start..])?,
                    _ => memmem::find(&text[start..], bytes)?,
                };
                start += if skipped > 0 {
                    chars::whole_length(&text[start..], skipped)
                } else {
                    0
                };
            }
            match self.end_from(text, start) {
                Some(end) => return Some(start..end),
                None if start == text.len() => return None,
                None => start += chars::first_length(&text[start..]),
            }
        }
    }

    /// The last match that starts at or after `floor`.
    fn last(&self, text: &[u8], floor: usize) -> Option<Range<usize>> {
        let mut rest = &text[floor..];
        loop {
            if let Some(Atom::Literal(bytes)) = self.0.last() {
                let end = match bytes.len() {
                    length @ 0..=LONGEST_SHORT => {
                        bytes::find_last(bytes[length - 1], rest)? + 1
                    }
                    length => memmem::rfind(rest, bytes)? + length,
                };
                rest = &rest[..end];
            }
            match self.start_at_end(rest) {
                Some(start) => return Some(floor + start..floor + rest.len()),
                None => {
                    rest = &rest
                        [..rest.len().checked_sub(chars::last_length(rest))?]
                }
            }
        }
    }
}

/// `head*middle*middle*tail`; without a star there is only a head.
#[derive(Debug)]
pub(super) struct Simple {
    head: Run,
    middle: Vec<Run>,
    tail: Option<Run>,
}

impl Simple {
    pub fn new(nodes: Vec<Node>) -> Self {
        let mut pattern = Self {
            head: Run::default(),
            middle: Vec::new(),
            tail: None,
        };
        for node in nodes {
            match node {
                Node::Atom(atom) => pattern
                    .tail
                    .as_mut()
                    .unwrap_or(&mut pattern.head)
                    .0
                    .push(atom),
                _ => {
                    pattern.middle.extend(pattern.tail.replace(Run::default()))
                }
            }
        }
        pattern
    }

    pub fn is_empty(&self) -> bool {
        self.head.0.is_empty() && self.tail.is_none()
    }

    pub fn starts_with_dot(&self) -> bool {
        matches!(self.head.0.first(), Some(Atom::Literal(bytes)) if bytes[0] == b'.')
    }

    fn skip_middle(&self, text: &[u8], start: usize) -> Option<usize> {
        self.middle
            .iter()
            .try_fold(start, |at, run| Some(run.first(text, at)?.end))
    }

    #[inline]
    pub fn matches(&self, text: &[u8]) -> bool {
        let Some(start) = self.head.end_from(text, 0) else {
            return false;
        };
        let Some(tail) = &self.tail else {
            return start == text.len();
        };
        let rest = &text[start..];
        tail.start_at_end(rest)
            .is_some_and(|end| self.skip_middle(&rest[..end], 0).is_some())
    }

    /// Where a match ends whose head ended at `start`.
    fn finish(&self, text: &[u8], start: usize, greed: Greed) -> Option<usize> {
        let Some(tail) = &self.tail else {
            return Some(start);
        };
        let floor = self.skip_middle(text, start)?;
        match greed {
            Greed::Shortest => Some(tail.first(text, floor)?.end),
            Greed::Longest => Some(tail.last(text, floor)?.end),
        }
    }

    pub fn prefix(&self, text: &[u8], greed: Greed) -> Option<usize> {
        self.finish(text, self.head.end_from(text, 0)?, greed)
    }

    pub fn suffix(&self, text: &[u8], greed: Greed) -> Option<usize> {
        let Some(tail) = &self.tail else {
            return self.head.start_at_end(text);
        };
        let mut runs = self.middle.iter().rev();
        let end = runs.try_fold(tail.start_at_end(text)?, |end, run| {
            Some(run.last(&text[..end], 0)?.start)
        })?;
        match greed {
            Greed::Shortest => Some(self.head.last(&text[..end], 0)?.start),
            Greed::Longest => Some(self.head.first(&text[..end], 0)?.start),
        }
    }

    pub fn find(&self, text: &[u8]) -> Option<Range<usize>> {
        let head = self.head.first(text, 0)?;
        Some(head.start..self.finish(text, head.end, Greed::Longest)?)
    }
}
