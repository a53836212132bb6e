//! Keys from the terminal, a byte at a time: what follows Enter is left for
//! the command, and a byte that is not UTF-8 is a key like any other.

use std::time::{Duration, Instant};

use super::keyboard::{Keyboard, Request};
use crate::sys::fd::{self, Fd};
use crate::sys::signal::{self, Blocked, SIGCHLD};

#[derive(Clone, Copy)]
pub struct KeyReader {
    pub terminal: Fd,
    pub deadline: Option<Instant>,
    /// The end of a child is a reason to stop waiting.
    pub minds_children: bool,
}

impl KeyReader {
    pub fn is_signalled(&self) -> bool {
        signal::all_pending().any(|it| it != SIGCHLD || self.minds_children)
    }

    pub fn is_late(&self) -> bool {
        self.deadline.is_some_and(|it| it <= Instant::now())
    }

    /// Acts on the keys that are there already.
    pub fn take_waiting(&self, keyboard: &mut Keyboard) -> Option<Request> {
        let mut key = Vec::new();
        loop {
            let request = keyboard.advance(false);
            if request.is_some()
                || fd::is_readable(self.terminal, 0) != Ok(true)
            {
                return request;
            }
            key.clear();
            match fd::read_some(self.terminal, &mut key, 1) {
                Ok(1) => keyboard.press(&key),
                _ => return Some(Request::End),
            }
        }
    }

    /// Sleeps until there are keys, a signal or the deadline.
    pub fn take_next(&self, keyboard: &mut Keyboard) -> Option<Request> {
        let patience = keyboard.patience();
        let left = self
            .deadline
            .map(|it| it.saturating_duration_since(Instant::now()));
        let longest: Option<Duration> = patience.into_iter().chain(left).min();
        let blocked = Blocked::all();
        let waited = (!self.is_signalled()).then(|| {
            fd::with_borrowed(self.terminal, |input| {
                blocked.pause_for_input(input, longest)
            })
        });
        drop(blocked);
        let request = match waited {
            Some(Ok(true)) => self.take_waiting(keyboard),
            Some(Ok(false)) => keyboard.advance(true),
            _ => None,
        };
        request.or((self.is_signalled() || self.is_late())
            .then_some(Request::Attention))
    }
}
