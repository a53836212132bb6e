//! The here-document that the shell has just put into a pipe. While nobody else
//! can reach that pipe, lines come from the shell's own copy of the text, and
//! are taken out of the pipe only before somebody could look.

use super::{Stop, take_from};
use crate::sys::fd::{self, Fd};
use crate::sys::{Lasting, lasting};

/// A longer text is in a file, which is read by the block anyway.
const LONGEST: usize = 64 * 1024;

struct KnownText {
    pipe: Fd,
    text: Vec<u8>,
    taken: usize,
}

thread_local! {
    static KNOWN: Lasting<Option<KnownText>> = const { lasting(None) };
}

/// Notes that `text` is all there is to read from `pipe`.
pub fn note(pipe: Fd, text: Vec<u8>) {
    settle();
    if text.len() <= LONGEST {
        let taken = 0;
        KNOWN.with_borrow_mut(|known| {
            **known = Some(KnownText { pipe, text, taken })
        });
    }
}

#[inline]
pub(super) fn read_until(
    fd: Fd,
    delimiter: Option<u8>,
    limit: usize,
    out: &mut Vec<u8>,
) -> Option<Stop> {
    KNOWN.with_borrow_mut(|known| {
        let known = known.as_mut().filter(|known| known.pipe == fd)?;
        let unread = &known.text[known.taken..];
        let (length, stop) = take_from(unread, delimiter, limit, out);
        known.taken += length;
        Some(stop)
    })
}

pub(super) fn forget(fd: Fd) {
    if KNOWN.with_borrow(|known| known.as_ref().is_some_and(|it| it.pipe == fd))
    {
        settle();
    }
}

/// Leaves the pipe as the script believes it is, and lets go of the copy.
pub fn settle() {
    if let Some(mut known) = KNOWN.with_borrow_mut(|known| known.take())
        && known.taken > 0
    {
        known.text.clear();
        // The bytes are there, so one read takes them all at once.
        let _ = fd::read_some(known.pipe, &mut known.text, known.taken);
    }
}
