//! Finding the nth character of a long text without counting from its start.

use std::cell::RefCell;

use super::chars;
use crate::sys::locale;

/// Up to this length, counting from the start is as quick.
pub const LONGEST_UNINDEXED: usize = 256;

const BLOCK: usize = 128;

#[derive(Clone, Copy, Debug, Default)]
struct Mark {
    bytes: usize,
    characters: usize,
}

/// Where the blocks of one text end, as far as it has been asked about. It
/// stays valid when the text grows at its end.
#[derive(Clone, Debug, Default)]
pub struct CharIndex(RefCell<(Vec<Mark>, u32)>);

impl CharIndex {
    /// The last mark that has at most `wanted` characters before it.
    fn mark(&self, text: &[u8], wanted: usize) -> Mark {
        let (marks, generation) = &mut *self.0.borrow_mut();
        if std::mem::replace(generation, locale::generation()) != *generation {
            marks.clear();
        }

        let mut last = marks.last().copied().unwrap_or_default();
        while last.characters < wanted
            && let Some(after) =
                text.get(last.bytes + BLOCK..last.bytes + BLOCK + 3)
        {
            let tail = after.iter().take_while(|&&byte| byte & 0xc0 == 0x80);
            let mut bytes = last.bytes + BLOCK + tail.count();
            // In these encodings only reading the block tells where a character ends.
            if chars::may_hide_ascii(&text[last.bytes..bytes]) {
                bytes =
                    last.bytes + chars::offset(&text[last.bytes..], BLOCK / 4);
            }
            last = Mark {
                characters: last.characters
                    + chars::count(&text[last.bytes..bytes]),
                bytes,
            };
            marks.push(last);
        }
        let before = marks.partition_point(|mark| mark.characters <= wanted);
        marks[..before].last().copied().unwrap_or_default()
    }
}

/// A text, with its index if it has one.
#[derive(Clone, Copy)]
pub struct Characters<'a> {
    pub text: &'a [u8],
    pub index: Option<&'a CharIndex>,
}

impl Characters<'_> {
    #[inline]
    fn mark(self, wanted: usize) -> Mark {
        self.index
            .map_or_else(Mark::default, |index| index.mark(self.text, wanted))
    }

    #[inline]
    pub fn count(self) -> usize {
        let mark = self.mark(usize::MAX);
        mark.characters + chars::count(&self.text[mark.bytes..])
    }

    /// The length in bytes of the first `count` characters, if there are so many.
    #[inline]
    pub fn offset(self, count: usize) -> Option<usize> {
        let mark = self.mark(count);
        let (rest, count) = (&self.text[mark.bytes..], count - mark.characters);
        let length = chars::offset(rest, count);
        (length < rest.len() || chars::count(rest) == count)
            .then_some(mark.bytes + length)
    }
}
