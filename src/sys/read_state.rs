//! What is known about the descriptors that lines are read from, and what has
//! been read from them that the kernel has yet to hear of.
//!
//! While nobody else can see a descriptor (the shell opened it, and has since
//! neither copied it nor started a process), its offset is kept here.

use std::os::fd::{BorrowedFd, OwnedFd, RawFd as Fd};

use nix::sys::stat::{FileStat, fstat};
use nix::unistd::{self, Whence};

use super::{Lasting, lasting};

/// A longer here-document is in a file.
const LONGEST_TEXT: usize = 64 * 1024;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Pipe,
    /// A terminal, a socket or a device.
    Stream,
    SharedFile,
    /// A file whose offset nobody shares, and that offset.
    OwnFile(i64),
}

/// A here-document that the shell has put into a pipe. Lines come from this
/// copy, and are taken out of the pipe only before somebody could look.
pub struct KnownText {
    pub pipe: Fd,
    pub text: Vec<u8>,
    pub taken: usize,
}

pub struct ReadState {
    /// Until a descriptor is closed or replaced.
    pub kinds: Vec<(Fd, Kind)>,
    /// Descriptors that have been opened and not yet read from.
    pub unshared: Vec<Fd>,
    pub text: Option<KnownText>,
}

thread_local! {
    pub(super) static STATE: Lasting<ReadState> = const {
        lasting(ReadState { kinds: Vec::new(), unshared: Vec::new(), text: None })
    };
}

fn borrow<'a>(fd: &'a Fd) -> BorrowedFd<'a> {
    // SAFETY: a descriptor is listed here only while it is open.
    unsafe { BorrowedFd::borrow_raw(*fd) }
}

impl ReadState {
    fn settle_text(&mut self) {
        if let Some(mut known) = self.text.take().filter(|it| it.taken > 0) {
            // The bytes are there, so one read takes them all at once.
            let taken = &mut known.text[..known.taken];
            let _ = unistd::read(borrow(&known.pipe), taken);
        }
    }

    /// Hands the offsets of these descriptors back to the kernel.
    fn share(&mut self, is_due: impl Fn(Fd) -> bool) {
        if self.text.as_ref().is_some_and(|known| is_due(known.pipe)) {
            self.settle_text();
        }
        self.unshared.retain(|&fd| !is_due(fd));
        for (fd, kind) in self.kinds.iter_mut().filter(|it| is_due(it.0)) {
            if let Kind::OwnFile(offset) = *kind {
                let _ = unistd::lseek(borrow(fd), offset, Whence::SeekSet);
                *kind = Kind::SharedFile;
            }
        }
    }
}

/// Notes that the shell has just opened `fd`, so that nobody shares it.
pub fn mark_unshared(fd: Fd) {
    STATE.with_borrow_mut(|state| {
        state.unshared.extend((fd >= 0).then_some(fd))
    });
}

/// Notes that `text` is all there is to read from `pipe`, which is unshared.
pub fn note_text(pipe: Fd, text: Vec<u8>) {
    mark_unshared(pipe);
    STATE.with_borrow_mut(|state| {
        state.settle_text();
        state.text =
            (pipe >= 0 && text.len() <= LONGEST_TEXT).then_some(KnownText {
                pipe,
                text,
                taken: 0,
            });
    });
}

/// Shows `take` what is left of a here-document that nobody else can read. It
/// gives how many bytes it has used up, and its result.
pub(super) fn take_text<T>(
    pipe: Fd,
    take: impl FnOnce(&[u8]) -> (usize, T),
) -> Option<T> {
    STATE.with_borrow_mut(|state| {
        let known = state.text.as_mut().filter(|known| known.pipe == pipe)?;
        let (count, result) = take(&known.text[known.taken..]);
        known.taken += count;
        Some(result)
    })
}

/// Any path may lead to `/dev/stdin`, and so to a here-document's pipe, which
/// must then be as the script believes it is.
pub(super) fn note_opened(file: &OwnedFd) {
    let is_regular = |it: FileStat| it.st_mode & libc::S_IFMT == libc::S_IFREG;
    STATE.with_borrow_mut(|state| {
        if state.text.is_some() && !fstat(file).is_ok_and(is_regular) {
            state.settle_text();
        }
    });
}

/// Moves on in a regular file whose offset no other process shares, and gives the new
/// offset.
pub(super) fn advance_own_file(file: Fd, distance: i64) -> Option<i64> {
    STATE.with_borrow_mut(|state| {
        let is_unshared = state.unshared.contains(&file);
        match state.kinds.iter_mut().find(|known| known.0 == file) {
            Some((_, Kind::OwnFile(offset))) => {
                *offset += distance;
                Some(*offset)
            }
            None if is_unshared => {
                state.kinds.push((file, Kind::OwnFile(distance)));
                Some(distance)
            }
            _ => None,
        }
    })
}

/// `fd` is about to be closed, replaced or copied.
pub(super) fn forget(fd: Fd) {
    STATE.with_borrow_mut(|state| {
        state.share(|other| other == fd);
        state.kinds.retain(|known| known.0 != fd);
    });
}

/// Puts every offset where the script believes it is, for another process or
/// for a plain `read`.
pub fn share_all() {
    STATE.with_borrow_mut(|state| state.share(|_| true));
}
