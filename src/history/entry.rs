//! One command of the history.

use std::ops::{Deref, Range};
use std::rc::Rc;

#[derive(Clone)]
pub struct Entry {
    pub text: EntryText,
    /// In seconds since the epoch.
    pub time: i64,
}

/// A part of a buffer. The entries of a file share its contents, since copying
/// each would take about as long as all the rest of a start.
#[derive(Clone)]
pub struct EntryText {
    buffer: Rc<Vec<u8>>,
    /// How many bytes of the buffer come before it, and how many after.
    margins: [u32; 2],
}

impl EntryText {
    pub fn within(buffer: &Rc<Vec<u8>>, part: Range<usize>) -> Self {
        match [part.start, buffer.len() - part.end].map(u32::try_from) {
            [Ok(before), Ok(after)] => Self {
                buffer: Rc::clone(buffer),
                margins: [before, after],
            },
            _ => Self::from(&buffer[part]),
        }
    }
}

impl From<&[u8]> for EntryText {
    fn from(text: &[u8]) -> Self {
        Self {
            buffer: Rc::new(text.to_vec()),
            margins: [0; 2],
        }
    }
}

impl Deref for EntryText {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        let [before, after] = self.margins.map(|it| it as usize);
        &self.buffer[before..self.buffer.len() - after]
    }
}
