//! What the history file has no room for: where a command was run, which of its
//! arguments were paths, and how its lines were typed.
//!
//! They go into `$HISTFILE.notes`, a line for each command entered:
//!
//! ```text
//! ENTRY DIRECTORY PATHS [FIRST-LINE ROW...]
//! ```
//!
//! All numbers are hexadecimal. The entry, the directory and the entry's first
//! line are fingerprints, so a command that leaves the history leaves no text
//! here. A row is `SKIP:LENGTH:BYTES`: bytes of the entry to skip and to copy,
//! then those that the entry lacks, such as a backslash or a comment.

use std::cell::OnceCell;
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::history_path;
use super::shared_file::SharedFile;
use crate::env::Env;
use crate::sys::fs;
use crate::text::{append, join};

/// How many of the latest notes outlast a clean-up: those of one line, and those
/// with rows.
pub const KEPT_NOTES: usize = 8000;
const KEPT_LAYOUTS: usize = 2000;
/// A file with more lines is cleaned up.
const MOST_NOTES: usize = 12_000;

/// A text's length and its CRC-32.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Fingerprint(u64);

impl Fingerprint {
    pub fn of(text: &[u8]) -> Self {
        let mut crc = flate2::Crc::new();
        crc.update(text);
        Self((text.len() as u64) << 32 | u64::from(crc.sum()))
    }

    pub fn length(self) -> usize {
        (self.0 >> 32) as usize
    }
}

/// The lines of an entry that come back from the history file.
pub fn saved_lines(entry: &[u8]) -> impl Iterator<Item = &[u8]> {
    entry
        .split(|&byte| byte == b'\n')
        .filter(|line| !line.is_empty())
}

#[derive(Clone)]
struct Row {
    skip: usize,
    length: usize,
    added: Vec<u8>,
}

/// How to get the lines that were typed from their entry.
#[derive(Clone)]
pub struct Layout {
    pub first_line: Fingerprint,
    rows: Vec<Row>,
}

impl Layout {
    fn new(mut entry: &[u8], typed: &[Vec<u8>]) -> Self {
        let first_line =
            Fingerprint::of(saved_lines(entry).next().unwrap_or_default());
        let row = |line: &Vec<u8>| {
            // The entry has `; `, a blank or a newline between two lines, or nothing
            // in the place of a backslash.
            let lengths = [line.len(), line.len().saturating_sub(1)];
            let (skip, length) = (lengths.into_iter())
                .flat_map(|length| (0..=2).map(move |skip| (skip, length)))
                .find(|&(skip, length)| {
                    entry.get(skip..skip + length) == Some(&line[..length])
                })
                .unwrap_or_default();
            entry = &entry[skip + length..];
            Row {
                skip,
                length,
                added: line[length..].to_vec(),
            }
        };
        Self {
            first_line,
            rows: typed.iter().map(row).collect(),
        }
    }

    pub fn apply(&self, mut entry: &[u8]) -> Option<Vec<u8>> {
        let mut typed = Vec::new();
        for row in &self.rows {
            let (part, rest) =
                entry.get(row.skip..)?.split_at_checked(row.length)?;
            append!(&mut typed, part, row.added, "\n");
            entry = rest;
        }
        typed.pop();
        Some(typed)
    }
}

#[derive(Clone, Default)]
pub struct Note {
    pub directories: SmallVec<[Fingerprint; 2]>,
    /// A bit for each of the first arguments: it named a file that was there.
    pub paths: u64,
    pub layout: Option<Box<Layout>>,
}

type Table = FxHashMap<Fingerprint, Note>;

fn hexadecimal(digits: &[u8]) -> Option<u64> {
    u64::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()
}

fn parse_row(text: &[u8]) -> Option<Row> {
    let mut fields = text.split(|&byte| byte == b':');
    let byte = |pair| Some(hexadecimal(pair)? as u8);
    Some(Row {
        skip: hexadecimal(fields.next()?)? as usize,
        length: hexadecimal(fields.next()?)? as usize,
        added: fields.next()?.chunks(2).map(byte).collect::<Option<_>>()?,
    })
}

/// A line that makes no sense is passed over.
fn take_line(table: &mut Table, line: &[u8]) -> Option<()> {
    let mut fields = line.split(|&byte| byte == b' ');
    let mut number = || hexadecimal(fields.next()?);
    let (entry, directory, paths) =
        (number()?, Fingerprint(number()?), number()?);
    let layout = match number() {
        Some(first_line) => Some(Box::new(Layout {
            first_line: Fingerprint(first_line),
            rows: fields.map(parse_row).collect::<Option<_>>()?,
        })),
        None => None,
    };
    let note = table.entry(Fingerprint(entry)).or_default();
    // A path that was gone when the command was tried again is still a path.
    note.paths |= paths;
    note.layout = layout;
    if !note.directories.contains(&directory) {
        note.directories.push(directory);
    }
    Some(())
}

/// `None` where history is not kept in a regular file, or is kept in bash's.
fn notes_path(env: &Env) -> Option<Vec<u8>> {
    let history = history_path(env)?;
    let is_special = fs::status(&history).is_ok_and(|it| !it.is_regular());
    let is_bashs = history.ends_with(b"/.bash_history")
        || history.ends_with(b"/.sh_history");
    (!is_special && !is_bashs).then(|| join!(history, ".notes"))
}

fn read(path: &[u8]) -> Vec<u8> {
    let is_regular = fs::status(path).is_ok_and(|it| it.is_regular());
    is_regular
        .then(|| fs::read_file(path).ok())
        .flatten()
        .unwrap_or_default()
}

fn clean_up(path: &[u8]) -> crate::sys::Result<()> {
    let file = SharedFile::lock(path)?;
    let (contents, mut room) = (read(path), [KEPT_NOTES, KEPT_LAYOUTS]);
    let mut lines: Vec<_> =
        contents.split_inclusive(|&it| it == b'\n').rev().collect();
    lines.retain(|line| {
        let left = &mut room[usize::from(line.contains(&b':'))];
        left.checked_sub(1).map(|less| *left = less).is_some()
    });
    lines.reverse();
    file.replace(&lines.concat())
}

#[derive(Clone, Default)]
pub struct Notes {
    path: Option<Vec<u8>>,
    /// Read at the first need, so that the first prompt does not wait for it.
    table: OnceCell<Table>,
}

impl Notes {
    /// The notes of a history that is empty are removed.
    pub fn open(env: &Env, has_entries: bool) -> Self {
        let path = notes_path(env);
        if !has_entries && let Some(path) = &path {
            let _ = std::fs::remove_file(OsStr::from_bytes(path));
        }
        Self {
            path,
            table: OnceCell::new(),
        }
    }

    pub fn all(&self) -> &Table {
        self.table.get_or_init(|| {
            let mut table = Table::default();
            let Some(path) = &self.path else { return table };
            let contents = read(path);
            let count = memchr::memchr_iter(b'\n', &contents).count();
            table.reserve(count);
            for line in saved_lines(&contents) {
                take_line(&mut table, line);
            }
            if count > MOST_NOTES {
                let _ = clean_up(path);
            }
            table
        })
    }

    /// Notes the entry that was made of the lines `typed`. Nothing depends on a
    /// note, so a failure to save it is not reported.
    pub fn add(
        &mut self,
        env: &Env,
        entry: &[u8],
        typed: &[Vec<u8>],
        paths: u64,
    ) {
        let entry = saved_lines(entry).collect::<Vec<_>>().join(&b'\n');
        let [key, directory] =
            [&entry, &env.directories.current].map(|it| Fingerprint::of(it).0);
        let mut line = format!("{key:x} {directory:x} {paths:x}");
        if typed.len() > 1 {
            let layout = Layout::new(&entry, typed);
            line += &format!(" {:x}", layout.first_line.0);
            for Row {
                skip,
                length,
                added,
            } in layout.rows
            {
                line += &format!(" {skip:x}:{length:x}:");
                line.extend(added.iter().map(|byte| format!("{byte:02x}")));
            }
        }
        self.all();
        self.table
            .get_mut()
            .and_then(|table| take_line(table, line.as_bytes()));
        if let Some(path) = notes_path(env) {
            let _ = SharedFile::lock(&path)
                .and_then(|mut it| it.append(&join!(line, "\n")));
        }
    }
}
