//! The history file, in bash's format: a line for each command, and before it
//! `#` and the time if `$HISTTIMEFORMAT` is set.

use std::ops::Range;
use std::rc::Rc;

use super::entry::EntryText;
use super::shared_file::SharedFile;
use super::{Entry, History, limit};
use crate::env::Env;
use crate::syntax::Name;
use crate::sys::fs;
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
        .peekable();
    let time_in = |line: &Range<usize>| {
        number::parse_digits(contents[line.clone()].strip_prefix(b"#")?)
    };
    std::iter::from_fn(move || {
        let mut text = lines.find(|line| !line.is_empty())?;
        let (start, mut time) = (text.start, None);
        while let Some(stamp) = time_in(&text) {
            (time, text) = (Some(stamp), lines.find(|line| !line.is_empty())?);
        }
        while joins_lines
            && time.is_some()
            && let Some(more) = lines.next_if(|line| {
                time_in(line).is_none() && line.start < contents.len()
            })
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

pub fn history_path(env: &Env) -> Option<Vec<u8>> {
    env.text_of("HISTFILE").filter(|path| !path.is_empty())
}

fn has_times(env: &Env) -> bool {
    env.text_of("HISTTIMEFORMAT").is_some()
}

impl History {
    /// Reads `$HISTFILE` when history is first turned on.
    pub fn load(&mut self, env: &mut Env) {
        if std::mem::replace(&mut self.is_loaded, true) {
            return;
        }
        if env.text_of("HISTSIZE").is_none() {
            env.store(&Name::new("HISTSIZE"), 500);
        }
        self.trim_file(env);
        if let Some(path) = history_path(env) {
            let _ = self.read_file(env, &path, false);
        }
        self.dropped = 0;
    }

    /// With `only_new`, what other shells have added since the last reading.
    pub fn read_file(
        &mut self,
        env: &Env,
        path: &[u8],
        only_new: bool,
    ) -> Result<()> {
        let contents = Rc::new(contents_of(path)?);
        let records = records(&contents, has_times(env));
        let now = time::since_epoch().as_secs() as i64;
        let history = &mut *self;
        let known = if only_new { history.entries_read } else { 0 };
        let mut own = std::mem::take(&mut history.appended);
        let (entries, mut count) = (history.entries_mut(), 0);
        let lines = memchr::memchr_iter(b'\n', &contents).count();
        entries.reserve(lines.saturating_sub(known));
        for record in records.inspect(|_| count += 1).skip(known) {
            let text = &contents[record.text.clone()];
            if !only_new || own.pop_front_if(|own| **own == *text).is_none() {
                entries.push_back(Entry {
                    // A few new entries must not keep the whole file in memory.
                    text: match only_new {
                        true => text.into(),
                        false => EntryText::within(&contents, record.text),
                    },
                    time: record.time.unwrap_or(now),
                });
            }
        }
        history.entries_read = count;
        history.ends_with_current &= known >= count;
        self.trim(env);
        Ok(())
    }

    /// The last `count` entries, as the file has them.
    fn written(&self, env: &Env, count: usize) -> Vec<u8> {
        let (entries, has_times) = (self.entries(), has_times(env));
        let mut text = Vec::new();
        for entry in entries.range(entries.len().saturating_sub(count)..) {
            if has_times {
                append!(&mut text, "#", entry.time, "\n");
            }
            append!(&mut text, entry.text, "\n");
        }
        text
    }

    pub fn write_file(&mut self, env: &Env, path: &[u8]) -> Result<()> {
        let text = self.written(env, usize::MAX);
        SharedFile::lock(path)?.replace(&text)?;
        if history_path(env).as_deref() == Some(path) {
            self.entries_read = records(&text, has_times(env)).count();
            self.appended.clear();
            self.unsaved = 0;
        }
        Ok(())
    }

    /// Adds the entries that have not been saved.
    pub fn append_to_file(&mut self, env: &Env, path: &[u8]) -> Result<()> {
        if self.unsaved == 0 {
            return Ok(());
        }
        let text = self.written(env, self.unsaved);
        SharedFile::lock(path)?.append(&text)?;
        let own = records(&text, has_times(env));
        self.appended.extend(own.map(|it| text[it.text].into()));
        self.unsaved = 0;
        Ok(())
    }

    /// What could not be written is tried again with the next command.
    pub(super) fn append_or_complain(&mut self, env: &Env) {
        let Some(path) = history_path(env) else {
            return;
        };
        let result = self.append_to_file(env, &path);
        if let Err(error) = result
            && !self.has_complained
        {
            env.report_plainly(&join!(
                "history is not being saved: ",
                path,
                ": ",
                error
            ));
        }
        self.has_complained = result.is_err();
    }

    /// As the shell ends. Without `histappend`, a list that has overflowed
    /// replaces the file, unless the entries are there already.
    pub fn save(&mut self, env: &Env) {
        self.trim(env);
        let history = &*self;
        let replaces = history.unsaved > history.entries().len()
            && !history.saves_at_once
            && !env.is_on(crate::env::Opt::Histappend);
        match history_path(env) {
            Some(path) if replaces => drop(self.write_file(env, &path)),
            _ => self.append_or_complain(env),
        }
        self.trim_file(env);
    }

    /// Keeps the last `$HISTFILESIZE` entries of the file.
    pub fn trim_file(&mut self, env: &Env) {
        let Some((limit, path)) =
            limit(env, "HISTFILESIZE").zip(history_path(env))
        else {
            return;
        };
        let _ = self.keep_last(env, limit, &path);
    }

    fn keep_last(
        &mut self,
        env: &Env,
        limit: usize,
        path: &[u8],
    ) -> Result<()> {
        fs::status(path)?;
        let file = SharedFile::lock(path)?;
        let contents = contents_of(path)?;
        let records: Vec<_> = records(&contents, has_times(env)).collect();
        let excess = records.len().saturating_sub(limit);
        if excess > 0 {
            let start =
                records.get(excess).map_or(contents.len(), |it| it.start);
            file.replace(&contents[start..])?;
            self.entries_read = self.entries_read.saturating_sub(excess);
        }
        Ok(())
    }
}
