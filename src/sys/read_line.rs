//! Reading up to a delimiter without taking bytes that belong to others, and
//! without keeping bytes that may change.
//!
//! A regular file is read a piece at a time, and the offset is set after the
//! delimiter. A pipe is looked into first, unless its text is known. Anything
//! else is read a byte at a time.

use nix::sys::stat::fstat;
use nix::unistd::{Whence, lseek};

use super::private_fd::PrivateFd;
use super::raw_fd::{self, Fd};
use super::read_state::{Kind, STATE};
use super::{Errno, Lasting, Result, bytes, lasting, lazy_fork};

const FIRST_PIECE: usize = 256;
const LARGEST_PIECE: usize = 64 * 1024;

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
    if let Some(stop) =
        lazy_fork::read(fd, |text| take_from(text, delimiter, limit, out))?
    {
        return Ok(stop);
    }
    let done = STATE.with_borrow_mut(|state| {
        if let Some(known) = state.text.as_mut().filter(|it| it.pipe == fd) {
            let unread = &known.text[known.taken..];
            let (length, stop) = take_from(unread, delimiter, limit, out);
            known.taken += length;
            return Ok(Ok(stop));
        }
        let index = match state.kinds.iter().position(|known| known.0 == fd) {
            Some(index) => index,
            None => {
                let kind = kind_of(fd, state.unshared.contains(&fd))?;
                state.kinds.push((fd, kind));
                state.kinds.len() - 1
            }
        };
        match &mut state.kinds[index].1 {
            Kind::OwnFile(offset) => {
                read_file(delimiter, limit, out, |out, most| {
                    let count = raw_fd::read_at(fd, *offset, out, most)?;
                    *offset += count as i64;
                    Ok(count)
                })
                .map(|(stop, surplus)| {
                    *offset -= surplus as i64;
                    Ok(stop)
                })
            }
            kind => Ok(Err(*kind)),
        }
    })?;
    match done {
        Ok(stop) => Ok(stop),
        Err(Kind::SharedFile) => read_shared_file(fd, delimiter, limit, out),
        Err(kind) => read_stream(fd, kind, delimiter, limit, out),
    }
}

fn kind_of(fd: Fd, is_unshared: bool) -> Result<Kind> {
    let status = raw_fd::with_borrowed(fd, |fd| fstat(fd))?;
    Ok(match status.st_mode & libc::S_IFMT {
        libc::S_IFIFO => Kind::Pipe,
        // A file of the kernel's has no size, and may not take an offset.
        libc::S_IFREG if is_unshared && status.st_size > 0 => Kind::OwnFile(0),
        libc::S_IFREG => Kind::SharedFile,
        _ => Kind::Stream,
    })
}

/// Also gives how many bytes `read` has taken past the delimiter.
#[inline]
fn read_file(
    delimiter: Option<u8>,
    mut limit: usize,
    out: &mut Vec<u8>,
    mut read: impl FnMut(&mut Vec<u8>, usize) -> Result<usize>,
) -> Result<(Stop, usize)> {
    let mut piece = FIRST_PIECE;
    while limit > 0 {
        let start = out.len();
        let count = read(out, piece.min(limit))?;
        if count == 0 {
            return Ok((Stop::End, 0));
        }
        if let Some(end) =
            delimiter.and_then(|it| bytes::find(it, &out[start..]))
        {
            out.truncate(start + end);
            return Ok((Stop::Delimiter, count - end - 1));
        }
        limit -= count;
        piece = (piece * 4).min(LARGEST_PIECE);
    }
    Ok((Stop::Limit, 0))
}

fn read_shared_file(
    fd: Fd,
    delimiter: Option<u8>,
    limit: usize,
    out: &mut Vec<u8>,
) -> Result<Stop> {
    let (stop, surplus) = read_file(delimiter, limit, out, |out, most| {
        raw_fd::read_some(fd, out, most)
    })?;
    if surplus > 0 {
        let back = -(surplus as i64);
        let _ =
            raw_fd::with_borrowed(fd, |fd| lseek(fd, back, Whence::SeekCur));
    }
    Ok(stop)
}

fn read_stream(
    fd: Fd,
    kind: Kind,
    delimiter: Option<u8>,
    mut limit: usize,
    out: &mut Vec<u8>,
) -> Result<Stop> {
    while limit > 0 {
        let length = match kind {
            Kind::Pipe if limit > 1 => {
                PEEKER.with_borrow_mut(|it| it.next_length(fd, delimiter))?
            }
            _ => 1,
        };
        match raw_fd::read_some(fd, out, length.clamp(1, limit))? {
            0 => return Ok(Stop::End),
            count => limit -= count,
        }
        if out.pop_if(|last| Some(*last) == delimiter).is_some() {
            return Ok(Stop::Delimiter);
        }
    }
    Ok(Stop::Limit)
}

/// Whether an earlier read has shown `fd` to be a regular file.
pub fn is_known_file(fd: Fd) -> bool {
    lazy_fork::real_descriptor(fd).is_some_and(|fd| {
        STATE.with_borrow(|state| {
            state.kinds.iter().any(|known| {
                known.0 == fd && !matches!(known.1, Kind::Pipe | Kind::Stream)
            })
        })
    })
}

/// Looks at what a pipe holds without taking it, so that a line costs three
/// system calls and not one for each byte.
struct Peeker {
    /// The reading and the writing end of a pipe that gets the copy.
    scratch: Option<(PrivateFd, PrivateFd)>,
    bytes_missed: usize,
    seen: Vec<u8>,
}

thread_local! {
    static PEEKER: Lasting<Peeker> = const {
        lasting(Peeker { scratch: None, bytes_missed: 0, seen: Vec::new() })
    };
}

/// Closes the descriptors that served to look into a pipe, if no pipe that
/// has been read from is left.
pub fn release_scratch() {
    let is_pipe = |known: &(Fd, Kind)| known.1 == Kind::Pipe;
    PEEKER.with_borrow_mut(|peeker| {
        if peeker.bytes_missed > 0
            && !STATE.with_borrow(|state| state.kinds.iter().any(is_pipe))
        {
            (peeker.scratch, peeker.bytes_missed) = (None, 0);
        }
    });
}

impl Peeker {
    /// Setting up costs about as much as reading this many bytes one by one.
    const BYTES_BEFORE_USE: usize = 8;
    const WINDOW: usize = 1024;

    /// How many bytes of a pipe surely come before or are the delimiter.
    fn next_length(
        &mut self,
        pipe: Fd,
        delimiter: Option<u8>,
    ) -> Result<usize> {
        // A forked child has closed it.
        self.scratch.take_if(|scratch| scratch.0.number() < 0);
        if self.scratch.is_none() {
            self.bytes_missed += 1;
            let is_due =
                self.bytes_missed.is_multiple_of(Self::BYTES_BEFORE_USE);
            self.scratch = is_due.then(scratch_pipe).flatten();
        }
        let Some((reader, writer)) = &self.scratch else {
            return Ok(1);
        };
        super::signal::check_not_ending()?;
        let copied = raw_fd::with_borrowed(pipe, |pipe| {
            raw_fd::with_borrowed(writer.number(), |writer| {
                let flags = nix::fcntl::SpliceFFlags::empty();
                nix::fcntl::tee(pipe, writer, Self::WINDOW, flags)
            })
        });
        match copied {
            Ok(count @ 1..) => {
                self.seen.clear();
                // A copy that stayed behind would be taken for the next.
                raw_fd::read_some(reader.number(), &mut self.seen, count)
                    .inspect_err(|_| self.scratch = None)?;
                let end = delimiter.and_then(|it| bytes::find(it, &self.seen));
                Ok(end.map_or(count, |end| end + 1))
            }
            Err(Errno::EINTR) => Err(Errno::EINTR),
            _ => Ok(1),
        }
    }
}

fn scratch_pipe() -> Option<(PrivateFd, PrivateFd)> {
    let (reader, writer) = raw_fd::pipe().ok()?;
    let ends = [reader, writer].map(|end| {
        let copy = PrivateFd::high_copy_of(end);
        raw_fd::close(end);
        copy.ok()
    });
    let [reader, writer] = ends;
    reader.zip(writer)
}
