//! From offsets in text that has been put together, back to its source.

use std::ops::Range;

use super::Span;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Piece {
    /// Copied byte for byte from this offset on.
    Copied(u32),
    /// Stands in for what has this span, as an alias's value does for its name.
    StandIn(Span),
}

impl Piece {
    #[inline]
    fn after(self, count: usize) -> Self {
        match self {
            Self::Copied(start) => {
                Self::Copied(start.saturating_add(count as u32))
            }
            stand_in => stand_in,
        }
    }
}

/// Where each byte of a text was written: the text may have had aliases spliced
/// in, or tabs and backslashes taken out.
#[derive(Clone, Debug)]
pub struct SourceMap {
    first: Piece,
    /// Each with the offset in the text at which it takes over.
    later: Vec<(usize, Piece)>,
}

impl SourceMap {
    /// For text that stands in the source as it is, from `offset` on.
    pub fn copied_from(offset: u32) -> Self {
        Self {
            first: Piece::Copied(offset),
            later: Vec::new(),
        }
    }

    /// For text that is not in the source, but came from what has `span`.
    pub fn standing_for(span: Span) -> Self {
        Self {
            first: Piece::StandIn(span),
            later: Vec::new(),
        }
    }

    /// Whether nothing has been spliced in or taken out.
    pub fn is_one_piece(&self) -> bool {
        self.later.is_empty()
    }

    /// The offset in the source, if the whole text is one copy, as most are.
    #[inline(always)]
    fn copied(&self, offset: usize) -> Option<u32> {
        match self.first {
            Piece::Copied(start) if self.later.is_empty() => {
                Some(start.saturating_add(offset as u32))
            }
            _ => None,
        }
    }

    fn piece_at(&self, offset: usize) -> Piece {
        let count = self.later.partition_point(|piece| piece.0 <= offset);
        let (start, piece) =
            *self.later[..count].last().unwrap_or(&(0, self.first));
        piece.after(offset - start)
    }

    /// The offset in the source of what starts at `offset` in the text.
    #[inline(always)]
    pub fn start(&self, offset: usize) -> u32 {
        self.copied(offset)
            .unwrap_or_else(|| self.search_start(offset))
    }

    #[cold]
    #[inline(never)]
    fn search_start(&self, offset: usize) -> u32 {
        match self.piece_at(offset) {
            Piece::Copied(start) => start,
            Piece::StandIn(span) => span.start,
        }
    }

    /// The offset in the source of the end of what ends at `offset`.
    #[inline(always)]
    pub fn end(&self, offset: usize) -> u32 {
        self.copied(offset)
            .unwrap_or_else(|| self.search_end(offset))
    }

    #[cold]
    #[inline(never)]
    fn search_end(&self, offset: usize) -> u32 {
        match self.piece_at(offset.saturating_sub(1)) {
            Piece::Copied(last) => last.saturating_add((offset > 0).into()),
            Piece::StandIn(span) => span.end,
        }
    }

    #[inline(always)]
    pub fn span(&self, range: Range<usize>) -> Span {
        Span {
            start: self.start(range.start),
            end: self.end(range.end),
        }
    }

    /// Notes that from `offset` on, the text is copied from `source_offset`.
    pub fn resume(&mut self, offset: usize, source_offset: u32) {
        let piece = Piece::Copied(source_offset);
        if self.piece_at(offset) != piece {
            self.later.push((offset, piece));
        }
    }

    /// Notes that a stretch of the text has given way to `length` other bytes.
    pub fn replace(&mut self, range: Range<usize>, length: usize) {
        let stand_in = Piece::StandIn(self.span(range.clone()));
        let (rest, end) = (self.piece_at(range.end), range.start + length);
        let first = self.later.partition_point(|piece| piece.0 < range.start);
        let last = self.later.partition_point(|piece| piece.0 <= range.end);
        for piece in &mut self.later[last..] {
            piece.0 = piece.0 - range.end + end;
        }
        self.later
            .splice(first..last, [(range.start, stand_in), (end, rest)]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spliced_text_has_the_span_of_what_it_replaced() {
        // `a ll b`, then `a ls -l b`, then `a dir -l b`.
        let mut map = SourceMap::copied_from(100);
        map.replace(2..4, 5);
        map.replace(2..4, 3);
        assert_eq!(map.span(0..1), Span::from(100..101));
        assert_eq!(map.span(2..5), Span::from(102..104));
        assert_eq!(map.span(6..8), Span::from(102..104));
        assert_eq!(map.span(9..10), Span::from(105..106));
    }
}
