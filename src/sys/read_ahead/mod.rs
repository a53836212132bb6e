//! Reading up to a delimiter without taking bytes that belong to others.
//!
//! A regular file is read by the block and the rest is given back by seeking.
//! While nobody else can see the offset (the shell opened the file, and has
//! since neither copied the descriptor nor started a process), giving back
//! waits. A pipe is looked into first, unless its text is known. Anything else
//! is read a byte at a time.

pub mod known_text;
mod pipe_peek;

use super::fd::{self, Fd};
use super::{Lasting, Result, bytes, fs, lasting};
use pipe_peek::Peeker;

const FIRST_BLOCK: usize = 256;
const LARGEST_BLOCK: usize = 16 * 1024;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Pipe,
    Stream,
    SharedFile,
    OwnFile,
}

struct State {
    /// What is known of descriptors, until they are closed or replaced.
    kinds: Vec<(Fd, Kind)>,
    /// Descriptors whose offset no other process or descriptor shares.
    unshared: Vec<Fd>,
    owner: Fd,
    block: Vec<u8>,
    taken: usize,
    block_size: usize,
}

thread_local! {
    static PEEKER: Lasting<Peeker> = Lasting::default();
    static STATE: Lasting<State> = const {
        lasting(State {
            kinds: Vec::new(),
            unshared: Vec::new(),
            owner: -1,
            block: Vec::new(),
            taken: 0,
            block_size: FIRST_BLOCK,
        })
    };
}

impl State {
    fn give_back(&mut self) {
        let unread = self.block.len() - self.taken;
        if unread > 0 {
            let _ = fd::seek_by(self.owner, -(unread as i64));
        }
        self.block.clear();
        self.taken = 0;
        self.block_size = FIRST_BLOCK;
    }

    fn kind(&mut self, fd: Fd) -> Result<Kind> {
        if let Some(&(_, kind)) = self.kinds.iter().find(|known| known.0 == fd)
        {
            return Ok(kind);
        }
        let status = fs::status_of(fd)?;
        let kind = match status.is_regular() {
            false if status.format() == libc::S_IFIFO => Kind::Pipe,
            false => Kind::Stream,
            true if self.unshared.contains(&fd) => Kind::OwnFile,
            true => Kind::SharedFile,
        };
        self.kinds.push((fd, kind));
        Ok(kind)
    }

    fn read_blocks(
        &mut self,
        fd: Fd,
        delimiter: Option<u8>,
        mut limit: usize,
        out: &mut Vec<u8>,
    ) -> Result<Stop> {
        if self.owner != fd {
            self.give_back();
            self.owner = fd;
        }
        loop {
            let unread = &self.block[self.taken..];
            let (length, stop) = take_from(unread, delimiter, limit, out);
            self.taken += length;
            if stop != Stop::End {
                return Ok(stop);
            }
            limit -= length;
            self.block.clear();
            self.taken = 0;
            if fd::read_some(fd, &mut self.block, self.block_size)? == 0 {
                return Ok(Stop::End);
            }
            self.block_size = (self.block_size * 2).min(LARGEST_BLOCK);
        }
    }
}

/// Why [`read_until`] returned.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stop {
    /// The delimiter was consumed; it is not in the output.
    Delimiter,
    Limit,
    End,
}

/// As [`read_until`], from memory. Also says how many bytes are used up.
#[inline]
pub fn take_from(
    text: &[u8],
    delimiter: Option<u8>,
    limit: usize,
    out: &mut Vec<u8>,
) -> (usize, Stop) {
    let text = &text[..text.len().min(limit)];
    let end = delimiter.and_then(|byte| bytes::find(byte, text));
    out.extend_from_slice(&text[..end.unwrap_or(text.len())]);
    match end {
        Some(end) => (end + 1, Stop::Delimiter),
        None if text.len() == limit => (limit, Stop::Limit),
        None => (text.len(), Stop::End),
    }
}

/// Appends at most `limit` bytes to `out`. After an error, `EINTR` included,
/// `out` holds what was read so far and the call can be repeated.
pub fn read_until(
    fd: Fd,
    delimiter: Option<u8>,
    limit: usize,
    out: &mut Vec<u8>,
) -> Result<Stop> {
    if let Some(stop) = known_text::read_until(fd, delimiter, limit, out) {
        return Ok(stop);
    }
    match STATE.with_borrow_mut(|state| state.kind(fd))? {
        Kind::Stream => read_bytes(fd, delimiter, limit, out),
        Kind::Pipe => PEEKER.with_borrow_mut(|peeker| {
            read_pipe(peeker, fd, delimiter, limit, out)
        }),
        kind => STATE.with_borrow_mut(|state| {
            let stop = state.read_blocks(fd, delimiter, limit, out);
            if kind == Kind::SharedFile {
                state.give_back();
            }
            stop
        }),
    }
}

fn read_pipe(
    peeker: &mut Peeker,
    fd: Fd,
    delimiter: Option<u8>,
    mut limit: usize,
    out: &mut Vec<u8>,
) -> Result<Stop> {
    while limit > 0 {
        let seen = if limit > 1 { peeker.peek(fd)? } else { None };
        let length = seen.map_or(1, |seen| {
            delimiter
                .and_then(|byte| bytes::find(byte, seen))
                .map_or(seen.len(), |end| end + 1)
        });
        match fd::read_some(fd, out, length.clamp(1, limit))? {
            0 => return Ok(Stop::End),
            count => limit -= count,
        }
        if out.pop_if(|last| Some(*last) == delimiter).is_some() {
            return Ok(Stop::Delimiter);
        }
    }
    Ok(Stop::Limit)
}

fn read_bytes(
    fd: Fd,
    delimiter: Option<u8>,
    limit: usize,
    out: &mut Vec<u8>,
) -> Result<Stop> {
    for _ in 0..limit {
        if fd::read_some(fd, out, 1)? == 0 {
            return Ok(Stop::End);
        }
        if out.last().copied() == delimiter {
            out.pop();
            return Ok(Stop::Delimiter);
        }
    }
    Ok(Stop::Limit)
}

/// Whether an earlier read has shown `fd` to be a regular file.
pub fn is_known_file(fd: Fd) -> bool {
    STATE.with_borrow(|state| {
        state.kinds.iter().any(|known| {
            known.0 == fd && matches!(known.1, Kind::SharedFile | Kind::OwnFile)
        })
    })
}

/// Notes that the shell has just opened `fd` and nobody shares its offset.
pub fn mark_unshared(fd: Fd) {
    STATE.with_borrow_mut(|state| state.unshared.push(fd));
}

/// Puts the offset where the script believes it is.
pub fn give_back() {
    known_text::settle();
    STATE.with_borrow_mut(|state| state.give_back());
}

/// `fd` is about to be closed, replaced or copied.
pub(super) fn forget(fd: Fd) {
    known_text::forget(fd);
    // It is busy while it opens or closes descriptors of its own.
    PEEKER.with(|peeker| {
        peeker
            .try_borrow_mut()
            .map(|mut peeker| peeker.forget(fd))
            .ok()
    });
    STATE.with_borrow_mut(|state| {
        if state.owner == fd {
            state.give_back();
        }
        state.kinds.retain(|known| known.0 != fd);
        state.unshared.retain(|&known| known != fd);
    });
}

/// Another process is about to inherit every descriptor.
pub(super) fn share_all() {
    known_text::settle();
    STATE.with_borrow_mut(|state| {
        state.give_back();
        state.unshared.clear();
        state.kinds.retain(|known| known.1 != Kind::OwnFile);
    });
}
