//! The history file, in bash's format: a line for each command, and before it
//! `#` and the time if `$HISTTIMEFORMAT` is set.

use std::ops::Range;

use super::Entry;
use crate::env::Env;
use crate::syntax::Name;
use crate::sys::fs::{self, SharedFile};
use crate::sys::{Errno, Result, time};
use crate::text::{append, join, number};

/// An entry's place in the file.
struct Record {
    /// Where it starts, with its time.
    start: usize,
    text: Range<usize>,
    time: Option<i64>,
}

/// With `joins_lines`, an entry that has a time lasts until the next time.
fn records(contents: &[u8], joins_lines: bool) -> impl Iterator<Item = Record> {
    let mut start = 0;
    let mut lines = memchr::memchr_iter(b'\n', contents)
        .chain([contents.len()])
        .map(move |end| std::mem::replace(&mut start, end + 1)..end)
        .filter(|line| !line.is_empty())
        .peekable();
    let time_in = |line: &Range<usize>| {
        number::parse_digits(contents[line.clone()].strip_prefix(b"#")?)
    };
    std::iter::from_fn(move || {
        let mut text = lines.next()?;
        let (start, mut time) = (text.start, None);
        while let Some(stamp) = time_in(&text) {
            (time, text) = (Some(stamp), lines.next()?);
        }
        while joins_lines
            && time.is_some()
            && let Some(more) = lines.next_if(|line| time_in(line).is_none())
        {
            text.end = more.end;
        }
        text.end -= usize::from(contents[text.end - 1] == b'\r');
        Some(Record { start, text, time })
    })
}

/// A device or a pipe might never end.
fn contents_of(path: &[u8]) -> Result<Vec<u8>> {
    match fs::status(path)? {
        status if status.is_regular() => fs::read_file(path),
        status if status.is_directory() => Err(Errno::EISDIR),
        _ => Ok(Vec::new()),
    }
}

impl Env {
    pub fn history_path(&self) -> Option<Vec<u8>> {
        self.text_of("HISTFILE").filter(|path| !path.is_empty())
    }

    fn has_times(&self) -> bool {
        self.text_of("HISTTIMEFORMAT").is_some()
    }

    /// Reads `$HISTFILE` when history is first turned on.
    pub fn load_history(&mut self) {
        if std::mem::replace(&mut self.history.is_loaded, true) {
            return;
        }
        if self.text_of("HISTSIZE").is_none() {
            self.store(&Name::new("HISTSIZE"), 500);
        }
        self.trim_history_file();
        if let Some(path) = self.history_path() {
            let _ = self.read_history(&path, false);
        }
        self.history.dropped = 0;
    }

    /// With `only_new`, what other shells have added since the last reading.
    pub fn read_history(&mut self, path: &[u8], only_new: bool) -> Result<()> {
        let contents = contents_of(path)?;
        let records = records(&contents, self.has_times());
        let now = time::since_epoch().as_secs() as i64;
        let history = &mut self.history;
        let known = if only_new { history.entries_read } else { 0 };
        let mut own = std::mem::take(&mut history.appended);
        let (entries, mut count) = (history.entries_mut(), 0);
        let lines = memchr::memchr_iter(b'\n', &contents).count();
        entries.reserve(lines.saturating_sub(known));
        for record in records.inspect(|_| count += 1).skip(known) {
            let text = &contents[record.text];
            if !only_new || own.pop_front_if(|own| **own == *text).is_none() {
                entries.push_back(Entry {
                    text: text.into(),
                    time: record.time.unwrap_or(now),
                });
            }
        }
        history.entries_read = count;
        history.ends_with_current &= known >= count;
        self.trim_history();
        Ok(())
    }

    /// The last `count` entries, as the file has them.
    fn written(&self, count: usize) -> Vec<u8> {
        let (entries, has_times) = (self.history.entries(), self.has_times());
        let mut text = Vec::new();
        for entry in entries.range(entries.len().saturating_sub(count)..) {
            if has_times {
                append!(&mut text, "#", entry.time, "\n");
            }
            append!(&mut text, entry.text, "\n");
        }
        text
    }

    pub fn write_history(&mut self, path: &[u8]) -> Result<()> {
        let text = self.written(usize::MAX);
        SharedFile::lock(path)?.replace(&text)?;
        if self.history_path().as_deref() == Some(path) {
            self.history.entries_read =
                records(&text, self.has_times()).count();
            self.history.appended.clear();
            self.history.unsaved = 0;
        }
        Ok(())
    }

    /// Adds the entries that have not been saved.
    pub fn append_history(&mut self, path: &[u8]) -> Result<()> {
        if self.history.unsaved == 0 {
            return Ok(());
        }
        let text = self.written(self.history.unsaved);
        SharedFile::lock(path)?.append(&text)?;
        let own = records(&text, self.has_times());
        self.history
            .appended
            .extend(own.map(|it| text[it.text].into()));
        self.history.unsaved = 0;
        Ok(())
    }

    /// What could not be written is tried again with the next command.
    pub(super) fn append_or_complain(&mut self) {
        let Some(path) = self.history_path() else {
            return;
        };
        let result = self.append_history(&path);
        if let Err(error) = result
            && !self.history.has_complained
        {
            self.report_plainly(&join!(
                "history is not being saved: ",
                path,
                ": ",
                error
            ));
        }
        self.history.has_complained = result.is_err();
    }

    /// As the shell ends. Without `histappend`, a list that has overflowed
    /// replaces the file, unless the entries are there already.
    pub fn save_history(&mut self) {
        self.trim_history();
        let history = &self.history;
        let replaces = history.unsaved > history.entries().len()
            && !history.saves_at_once
            && !self.is_on(crate::env::Opt::Histappend);
        match self.history_path() {
            Some(path) if replaces => drop(self.write_history(&path)),
            _ => self.append_or_complain(),
        }
        self.trim_history_file();
    }

    /// Keeps the last `$HISTFILESIZE` entries of the file.
    pub(in crate::env) fn trim_history_file(&mut self) {
        let Some((limit, path)) =
            self.limit("HISTFILESIZE").zip(self.history_path())
        else {
            return;
        };
        let _ = self.keep_last(limit, &path);
    }

    fn keep_last(&mut self, limit: usize, path: &[u8]) -> Result<()> {
        fs::status(path)?;
        let file = SharedFile::lock(path)?;
        let contents = contents_of(path)?;
        let records: Vec<_> = records(&contents, self.has_times()).collect();
        let excess = records.len().saturating_sub(limit);
        if excess > 0 {
            let start =
                records.get(excess).map_or(contents.len(), |it| it.start);
            file.replace(&contents[start..])?;
            self.history.entries_read =
                self.history.entries_read.saturating_sub(excess);
        }
        Ok(())
    }
}
