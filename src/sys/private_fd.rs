//! The shell's own descriptors, which step aside when a script wants their
//! number.

use std::os::fd::IntoRawFd;

use nix::sys::memfd::{MFdFlags, memfd_create};

use super::raw_fd::{self as fd, FIRST_PRIVATE, Fd};
use super::{Errno, Lasting, Result, lasting};

thread_local! {
    static NUMBERS: Lasting<Vec<Option<Fd>>> = const { lasting(Vec::new()) };
}

/// Close-on-exec, never 0, 1 or 2, and closed when dropped.
#[derive(Debug)]
pub struct PrivateFd {
    slot: usize,
}

/// A copy at 10 or above, or lower where `ulimit -n` leaves no choice.
fn copy_aside(source: Fd) -> Result<Fd> {
    match fd::duplicate_above(source, FIRST_PRIVATE) {
        Err(Errno::EINVAL | Errno::EMFILE) => {
            fd::duplicate_above(source, fd::STDERR + 1)
        }
        copied => copied,
    }
}

impl PrivateFd {
    pub fn copy_of(source: Fd) -> Result<Self> {
        copy_aside(source).map(Self::register)
    }

    /// A long-lived copy, kept clear of the numbers that `{name}>` hands out.
    pub fn high_copy_of(source: Fd) -> Result<Self> {
        fd::duplicate_above(source, 255)
            .map(Self::register)
            .or_else(|_| Self::copy_of(source))
    }

    /// Opens a file for as long as the shell runs.
    pub fn open(path: &[u8], flags: nix::fcntl::OFlag) -> Result<Self> {
        let file = fd::open(path, flags)?;
        let copy = Self::high_copy_of(file);
        fd::close(file);
        copy
    }

    /// A new file that is in memory, and has no name.
    pub fn unnamed_file() -> Result<Self> {
        super::fork_state::assert_real();
        let file = memfd_create(c"substitution", MFdFlags::MFD_CLOEXEC)?;
        Self::adopt(file.into_raw_fd())
    }

    /// Takes over a new descriptor, which stays where it is if it can.
    pub(super) fn adopt(number: Fd) -> Result<Self> {
        if number > fd::STDERR {
            return Ok(Self::register(number));
        }
        let copy = Self::copy_of(number);
        fd::close(number);
        copy
    }

    fn register(number: Fd) -> Self {
        NUMBERS.with_borrow_mut(|numbers| {
            numbers.push(Some(number));
            Self {
                slot: numbers.len() - 1,
            }
        })
    }

    /// Runs `step` with this on each of the standard `streams`, and then puts
    /// back what they were.
    pub fn standing_in_for<T>(
        &self,
        streams: &[Fd],
        step: impl FnOnce() -> T,
    ) -> Result<T> {
        let save = |&stream| {
            fd::is_open(stream)
                .then(|| Self::copy_of(stream))
                .transpose()
        };
        let saved = streams.iter().map(save).collect::<Result<Vec<_>>>()?;
        let result = streams
            .iter()
            .try_for_each(|&stream| fd::duplicate_onto(self.number(), stream))
            .map(|()| step());
        for (before, &stream) in saved.iter().zip(streams) {
            match before {
                Some(before) => fd::duplicate_onto(before.number(), stream)?,
                None => fd::close(stream),
            }
        }
        result
    }

    /// The number at this moment; any redirection may change it.
    pub fn number(&self) -> Fd {
        NUMBERS.with_borrow(|numbers| {
            numbers.get(self.slot).copied().flatten().unwrap_or(-1)
        })
    }
}

impl Drop for PrivateFd {
    fn drop(&mut self) {
        NUMBERS.with_borrow_mut(|numbers| {
            if let Some(number) =
                numbers.get_mut(self.slot).and_then(Option::take)
                && number >= 0
            {
                fd::close(number);
            }
            while numbers.last() == Some(&None) {
                numbers.pop();
            }
        });
    }
}

pub fn is_private(number: Fd) -> bool {
    number > fd::STDERR
        && NUMBERS.with_borrow(|numbers| numbers.contains(&Some(number)))
}

/// Frees `number` for the script if the shell is using it.
pub fn vacate(number: Fd) -> Result<()> {
    if number <= fd::STDERR {
        return Ok(());
    }
    NUMBERS.with_borrow_mut(|numbers| {
        if let Some(held) =
            numbers.iter_mut().flatten().find(|held| **held == number)
        {
            *held = copy_aside(number)?;
            fd::close(number);
        }
        Ok(())
    })
}

/// The reading and the writing end of a new pipe.
pub fn pipe() -> Result<(PrivateFd, PrivateFd)> {
    let (reader, writer) = fd::pipe()?;
    // An end that cannot be moved up serves where it is.
    let adopt = |end| {
        PrivateFd::register(
            fd::duplicate_above(end, FIRST_PRIVATE)
                .inspect(|_| fd::close(end))
                .unwrap_or(end),
        )
    };
    Ok((adopt(reader), adopt(writer)))
}

/// How many descriptors there are to pass to [`close_first`] later.
#[inline]
pub(super) fn count() -> usize {
    NUMBERS.with_borrow(|numbers| numbers.len())
}

/// For a forked child, which never returns to the code that holds them.
pub(super) fn close_first(count: usize, spared: Option<&PrivateFd>) {
    NUMBERS.with_borrow_mut(|numbers| {
        for (slot, number) in numbers.iter_mut().enumerate().take(count) {
            // The slots stay taken, so that no stale handle names a new descriptor.
            if let Some(number @ 0..) = number
                && spared.is_none_or(|it| it.slot != slot)
            {
                fd::close(std::mem::replace(number, -1));
            }
        }
    });
}

/// A copy that programs inherit, with the lowest number from `minimum` up
/// that the script has not taken.
pub fn copy_for_script(source: Fd, minimum: Fd) -> Result<Fd> {
    let copy = fd::duplicate_above(source, minimum)?;
    fd::set_close_on_exec(copy, false).map(|()| copy)
}

/// A copy that programs inherit, with the highest free number below 64, as
/// bash picks for `<(…)`.
pub fn high_copy_for_script(source: Fd, skipped: usize) -> Result<Fd> {
    let free = (FIRST_PRIVATE..64)
        .rev()
        .filter(|&number| !fd::is_open(number))
        .nth(skipped);
    copy_for_script(source, free.unwrap_or(FIRST_PRIVATE))
        .or_else(|_| copy_for_script(source, FIRST_PRIVATE))
}
