//! The standard descriptors of a virtual subshell: redirecting, reading and
//! writing them in memory.

use std::rc::Rc;

pub use super::level::Source;
use super::level::{Deferred, LEVELS, Level, Saved};
use crate::sys::Result;
use crate::sys::fork_state::{self, ForkState};
use crate::sys::raw_fd::{self, Fd};

/// Where a descriptor leads: to a level and an entry of its `deferred`, or to a
/// descriptor of this process.
fn resolve(
    levels: &[Level],
    mut fd: Fd,
) -> std::result::Result<(usize, usize), Fd> {
    for (depth, level) in levels.iter().enumerate().rev() {
        for (index, deferred) in level.deferred.iter().enumerate().rev() {
            match deferred.source {
                _ if deferred.target != fd => {}
                Source::Copy(source) => fd = source,
                _ => return Ok((depth, index)),
            }
        }
    }
    Err(fd)
}

/// The descriptor of this process that `fd` stands for; `None` for a pipe, a
/// file or `/dev/null` that only a virtual subshell has.
#[inline]
pub fn real_descriptor(fd: Fd) -> Option<Fd> {
    if fork_state::get() == ForkState::Real {
        return Some(fd);
    }
    LEVELS.with_borrow(|levels| resolve(levels, fd).err())
}

/// Writes in memory if that can be done, and says whether it could.
#[inline]
pub fn write(fd: Fd, bytes: &[u8]) -> bool {
    LEVELS.with_borrow_mut(|levels| {
        let Ok((depth, index)) = resolve(levels, fd) else {
            return false;
        };
        let level = &mut levels[depth];
        match level.deferred[index].source {
            Source::NullOutput => true,
            Source::Output
                if level.output.len() + bytes.len() <= level.most_output =>
            {
                level.output.extend_from_slice(bytes);
                true
            }
            _ => false,
        }
    })
}

/// Shows `take` all the input that is left, if that is in memory. It gives how
/// many bytes it has used up, and its result.
#[inline]
pub fn read<T>(fd: Fd, take: impl FnOnce(&[u8]) -> (usize, T)) -> Option<T> {
    LEVELS.with_borrow_mut(|levels| {
        let (depth, index) = resolve(levels, fd).ok()?;
        match &mut levels[depth].deferred[index].source {
            Source::NullInput => Some(take(&[]).1),
            Source::Text(text, taken, _) => {
                let (count, result) = take(&text[*taken..]);
                *taken += count;
                Some(result)
            }
            _ => None,
        }
    })
}

/// The input that is left, if that is in memory; the file that it is from, if
/// any; and whether it belongs to the innermost subshell.
pub fn look_at_input(fd: Fd) -> Option<(Vec<u8>, Option<Fd>, bool)> {
    LEVELS.with_borrow(|levels| {
        let (depth, index) = resolve(levels, fd).ok()?;
        let is_own = depth + 1 == levels.len();
        match &levels[depth].deferred[index].source {
            Source::NullInput => Some((Vec::new(), None, is_own)),
            Source::Text(text, taken, file) => {
                let file = file.as_ref().map(|file| file.number());
                Some((text[*taken..].to_vec(), file, is_own))
            }
            _ => None,
        }
    })
}

/// A redirection that began in a virtual subshell. Dropping it makes it last.
pub struct Redirection {
    target: Fd,
    saved: Saved,
}

/// Redirects 0, 1 or 2 in the innermost virtual subshell.
pub fn redirect(target: Fd, source: Source) -> Redirection {
    let saved = Saved::default();
    LEVELS.with_borrow_mut(|levels| {
        if let Some(level) = levels.last_mut() {
            let saved = Some(saved.clone());
            level.deferred.push(Deferred {
                target,
                source,
                saved,
            });
        }
    });
    Redirection { target, saved }
}

impl Redirection {
    pub fn target(&self) -> Fd {
        self.target
    }

    pub fn undo(self) {
        let is_this = |deferred: &mut Deferred| {
            let saved = deferred.saved.as_ref();
            saved.is_some_and(|saved| Rc::ptr_eq(saved, &self.saved))
        };
        match self.saved.take() {
            Some(Some(copy)) => {
                let _: Result<()> =
                    raw_fd::duplicate_onto(copy.number(), self.target);
            }
            Some(None) => raw_fd::close(self.target),
            None => LEVELS.with_borrow_mut(|levels| {
                if let Some(level) = levels.last_mut() {
                    level.deferred.retain(|deferred| !is_this(deferred));
                }
            }),
        }
    }
}
