//! The shell's own descriptors, which step aside when a script wants their
//! number.

use std::cell::RefCell;

use super::Result;
use super::fd::{self, FIRST_PRIVATE, Fd};

thread_local! {
    static NUMBERS: RefCell<Vec<Option<Fd>>> = const { RefCell::new(Vec::new()) };
}

/// Close-on-exec, numbered 10 or above, and closed when dropped.
#[derive(Debug)]
pub struct PrivateFd {
    slot: usize,
}

impl PrivateFd {
    pub fn copy_of(source: Fd) -> Result<Self> {
        fd::duplicate_above(source, FIRST_PRIVATE).map(Self::register)
    }

    /// A long-lived copy, kept clear of the numbers that `{name}>` hands out.
    pub fn high_copy_of(source: Fd) -> Result<Self> {
        fd::duplicate_above(source, 255)
            .map(Self::register)
            .or_else(|_| Self::copy_of(source))
    }

    fn register(number: Fd) -> Self {
        NUMBERS.with_borrow_mut(|numbers| {
            numbers.push(Some(number));
            Self {
                slot: numbers.len() - 1,
            }
        })
    }

    /// The number at this moment; any redirection may change it.
    pub fn number(&self) -> Fd {
        NUMBERS.with_borrow(|numbers| numbers[self.slot].unwrap_or(-1))
    }
}

impl Drop for PrivateFd {
    fn drop(&mut self) {
        NUMBERS.with_borrow_mut(|numbers| {
            if let Some(number) = numbers[self.slot].take() {
                fd::close(number);
            }
            while numbers.last() == Some(&None) {
                numbers.pop();
            }
        });
    }
}

pub fn is_private(number: Fd) -> bool {
    number >= FIRST_PRIVATE
        && NUMBERS.with_borrow(|numbers| numbers.contains(&Some(number)))
}

/// Frees `number` for the script if the shell is using it.
pub fn vacate(number: Fd) -> Result<()> {
    if number < FIRST_PRIVATE {
        return Ok(());
    }
    NUMBERS.with_borrow_mut(|numbers| {
        if let Some(held) =
            numbers.iter_mut().flatten().find(|held| **held == number)
        {
            *held = fd::duplicate_above(number, FIRST_PRIVATE)?;
            fd::close(number);
        }
        Ok(())
    })
}
