//! The commands that have been entered: their list, its file, and `!`.
//!
//! Takes lines as they are read, and gives entries to the builtins and the
//! prompt. Start at [`History`], then [`Recorder`].

mod entry;
pub mod expansion;
mod file;
mod modifiers;
pub mod notes;
mod recorder;
mod shared_file;
pub mod words;

use std::collections::VecDeque;
use std::ops::Range;
use std::rc::Rc;

use crate::env::{Env, Opt};
use crate::pattern::{self, Pattern};
use crate::sys::time;
use crate::text::quote;
pub use entry::Entry;
pub use file::history_path;
pub use recorder::{Recorder, Verdict};

pub type Entries = VecDeque<Entry>;

#[derive(Default)]
pub struct History {
    /// Shared with the line editor, and absent in most scripts.
    entries: Option<Rc<Entries>>,
    /// How many have fallen off the front.
    dropped: usize,
    /// How many of the latest the file does not have.
    unsaved: usize,
    /// How many entries of the file are known.
    entries_read: usize,
    /// What this shell has appended after those.
    appended: VecDeque<Box<[u8]>>,
    is_loaded: bool,
    has_complained: bool,
    /// Each entry goes to the file before its command runs.
    pub saves_at_once: bool,
    /// The last entry is the command that is running.
    pub ends_with_current: bool,
    memory: expansion::Memory,
}

impl History {
    pub fn entries(&self) -> &Entries {
        const NONE: &Entries = &Entries::new();
        self.entries.as_deref().unwrap_or(NONE)
    }

    pub fn shared(&self) -> Rc<Entries> {
        self.entries.clone().unwrap_or_default()
    }

    fn entries_mut(&mut self) -> &mut Entries {
        Rc::make_mut(self.entries.get_or_insert_default())
    }

    /// The number that the entry at `index` is listed with.
    pub fn number_of(&self, index: usize) -> usize {
        self.dropped + index + 1
    }

    pub fn index_of(&self, number: i64) -> Option<usize> {
        let index = usize::try_from(number).ok()?.checked_sub(self.dropped + 1);
        index.filter(|&index| index < self.entries().len())
    }

    pub fn clear(&mut self) {
        self.remove(0..self.entries().len());
        (self.dropped, self.unsaved) = (0, 0);
    }

    pub fn remove(&mut self, range: Range<usize>) {
        let count = self.entries().len();
        let first_unsaved = count.saturating_sub(self.unsaved);
        self.unsaved -=
            range.end.saturating_sub(range.start.max(first_unsaved));
        self.ends_with_current &= range.end < count;
        self.entries_mut().drain(range);
    }

    /// For a builtin that puts something else in its own place.
    pub fn forget_current(&mut self) {
        let count = self.entries().len();
        if self.ends_with_current && count > 0 {
            self.remove(count - 1..count);
        }
    }
}

impl History {
    /// Keeps the last `$HISTSIZE` entries.
    pub fn trim(&mut self, env: &Env) {
        let limit = limit(env, "HISTSIZE").unwrap_or(usize::MAX);
        let excess = self.entries().len().saturating_sub(limit);
        if excess > 0 {
            self.entries_mut().drain(..excess);
            self.dropped += excess;
        }
    }

    /// Adds an entry unless `$HISTCONTROL` or `$HISTIGNORE` keeps it out, and
    /// says whether it did.
    pub fn remember(&mut self, env: &mut Env, text: &[u8]) -> bool {
        let control = env.text_of("HISTCONTROL").unwrap_or_default();
        let has = |word: &[u8]| {
            control.split(|&byte| byte == b':').any(|it| it == word)
        };
        let previous = self.entries().back().map(|entry| &*entry.text);
        if text.starts_with(b" ") && (has(b"ignorespace") || has(b"ignoreboth"))
            || previous == Some(text)
                && (has(b"ignoredups") || has(b"ignoreboth"))
            || self.is_ignored(env, text, previous.unwrap_or_default())
            || limit(env, "HISTSIZE") == Some(0)
        {
            return false;
        }
        let history = &mut *self;
        while has(b"erasedups")
            && let Some(index) =
                history.entries().iter().rposition(|it| *it.text == *text)
        {
            history.remove(index..index + 1);
        }
        history.entries_mut().push_back(Entry {
            text: text.into(),
            time: time::since_epoch().as_secs() as i64,
        });
        history.unsaved += 1;
        env.dynamic.history_number =
            history.number_of(history.entries().len() - 1);
        self.trim(env);
        if self.saves_at_once && env.running.subshell_depth == 0 {
            self.append_or_complain(env);
        }
        true
    }

    /// In a pattern of `$HISTIGNORE`, `&` stands for the entry before.
    fn is_ignored(&self, env: &Env, text: &[u8], previous: &[u8]) -> bool {
        let list = env.text_of("HISTIGNORE").unwrap_or_default();
        let options = pattern::Options {
            extglob: env.is_on(Opt::Extglob),
            ignore_case: false,
            collate_ranges: false,
        };
        let (mut patterns, mut current) = (Vec::new(), Vec::new());
        let (mut bytes, mut brackets) = (list.iter().copied(), 0);
        while let Some(byte) = bytes.next() {
            brackets += i32::from(byte == b'[') - i32::from(byte == b']');
            match byte {
                b':' if brackets <= 0 => {
                    patterns.push(std::mem::take(&mut current))
                }
                b'&' => {
                    quote::escape_into(previous, pattern::SPECIAL, &mut current)
                }
                b'\\' => current.extend([byte].into_iter().chain(bytes.next())),
                _ => current.push(byte),
            }
        }
        patterns.push(current);
        patterns
            .iter()
            .any(|it| !it.is_empty() && Pattern::new(it, options).matches(text))
    }
}

/// A count that a variable gives; anything else means no limit.
fn limit(env: &Env, variable: &str) -> Option<usize> {
    env.number_of(variable)?.try_into().ok()
}
