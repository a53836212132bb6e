//! The grey text after the cursor: an earlier command that could work here, or
//! else a file's name. Nothing is run, and the search gives way to the next key.

use std::ffi::OsStr;
use std::ops::Range;
use std::os::unix::ffi::{OsStrExt, OsStringExt};

use super::complete::quoting;
use super::history_view::HistoryView;
use super::vocabulary::Vocabulary;
use crate::history::notes::{Fingerprint, KEPT_NOTES};
use crate::syntax::draft::{Draft, Expected};
use crate::sys::fs;
use crate::text::units::unquote;
use crate::text::{self, join};

/// How many entries are tried against the disk for one text.
const MOST_TRIES: usize = 300;
/// How many names are read between two looks at the keyboard.
const BATCH: usize = 256;
/// Commands whose operands must be there, and those whose operands need not be.
const READERS: [&str; 9] = [
    "cd", "pushd", "cat", "less", "more", "source", ".", "ls", "rm",
];
const CREATORS: [&str; 9] = [
    "mkdir", "touch", "tee", "cp", "mv", "ln", "echo", "ssh", "grep",
];

/// A key has come, and matters more.
pub struct Interrupted;

/// A bit for each argument of a command that names a file, as notes keep them.
pub fn paths_in(vocabulary: &Vocabulary, text: &[u8]) -> u64 {
    let arguments = vocabulary.parse(text).arguments.into_iter().take(64);
    let is_path = |word: Range<usize>| {
        !is_output(text, &word) && vocabulary.is_file(&text[word])
    };
    (0..)
        .zip(arguments)
        .map(|(bit, word)| u64::from(is_path(word)) << bit)
        .sum()
}

fn is_output(text: &[u8], word: &Range<usize>) -> bool {
    text[..word.start].trim_ascii_end().ends_with(b">")
}

/// A guess at whether an argument is a file that must be there. Its form counts
/// only where no note tells what was there.
fn seems_path(
    text: &[u8],
    draft: &Draft,
    word: &Range<usize>,
    has_note: bool,
) -> bool {
    let command = draft.commands.iter().rfind(|it| it.end <= word.start);
    // After another command, it may have been made or be in another directory.
    let Some(command) =
        command.filter(|&it| Some(it) == draft.commands.first())
    else {
        return false;
    };
    let is_among = |names: &[&str]| {
        names
            .iter()
            .any(|it| *it.as_bytes() == text[command.clone()])
    };
    let follows_operator = matches!(
        text[..word.start].trim_ascii_end(),
        [.., b'>' | b'&'] | [.., b'<', b'<']
    );
    match &text[word.clone()] {
        _ if follows_operator || is_among(&CREATORS) => false,
        [b'-' | b'+', ..] => false,
        [b'/', ..] | [b'.' | b'~', b'/', ..] | [b'.', b'.', b'/', ..]
            if !has_note =>
        {
            true
        }
        _ => is_among(&READERS),
    }
}

pub struct Query<'a> {
    pub text: &'a [u8],
    pub past: &'a HistoryView,
    pub vocabulary: &'a Vocabulary,
    pub directory: &'a [u8],
    pub is_key_waiting: &'a dyn Fn() -> bool,
}

impl Query<'_> {
    fn go_on(&self) -> Result<(), Interrupted> {
        if (self.is_key_waiting)() {
            Err(Interrupted)
        } else {
            Ok(())
        }
    }

    /// Whether its first command can be found, and its files are still there.
    fn could_work(&self, entry: &[u8]) -> bool {
        let (vocabulary, draft) =
            (self.vocabulary, self.vocabulary.parse(entry));
        let noted = self.past.note_on(entry).map(|note| note.paths);
        let is_gone = |(bit, word): (u32, &Range<usize>)| {
            let is_path = noted.is_some_and(|paths| paths >> bit & 1 == 1)
                || seems_path(entry, &draft, word, noted.is_some());
            is_path
                && vocabulary
                    .path_in(&entry[word.clone()])
                    .is_some_and(|it| !vocabulary.exists(&it))
        };
        // A later command may have been built, or defined, by those before it.
        let is_missing = |(index, word): (usize, &Range<usize>)| {
            let is_piped = match entry[..word.start].trim_ascii_end() {
                [.., before, b'|'] => *before != b'|',
                _ => false,
            };
            let name = &entry[word.clone()];
            (index == 0 || is_piped && !name.contains(&b'/'))
                && vocabulary.is_command(name) == Some(false)
        };
        draft.errors.is_empty()
            && !draft.commands.iter().enumerate().any(is_missing)
            && !(0..64).zip(&draft.arguments).any(is_gone)
    }

    /// The latest entry that fits, of those run in this directory if there is one.
    pub fn earlier_command(&self) -> Result<Option<Vec<u8>>, Interrupted> {
        let here = Fingerprint::of(self.directory);
        let fits = |entry: &&[u8]| {
            entry.starts_with(self.text)
                && !entry[self.text.len()..].contains(&b'\n')
        };
        let was_run_here = |entry: &&[u8]| {
            self.past
                .note_on(entry)
                .is_some_and(|it| it.directories.contains(&here))
        };
        let local = self
            .past
            .latest_first()
            .take(KEPT_NOTES)
            .filter(fits)
            .filter(was_run_here);
        let others = self.past.latest_first().filter(fits);
        for entry in local.take(MOST_TRIES).chain(others.take(MOST_TRIES)) {
            self.go_on()?;
            if self.could_work(entry) {
                return Ok(Some(entry.to_vec()));
            }
        }
        Ok(None)
    }

    /// The text with its last word completed to the first name that fits.
    pub fn file_name(
        &self,
        listing: &mut Listing,
    ) -> Result<Option<Vec<u8>>, Interrupted> {
        let end = self.vocabulary.parse(self.text).end;
        let (before, typed) = self.text.split_at(end.word_start);
        let is_file =
            matches!(end.expected, Expected::Argument | Expected::Target)
                || end.expected == Expected::Command && typed.contains(&b'/');
        let word = unquote(typed);
        let stem = text::base_name(&word);
        let path = self.vocabulary.path_in(typed);
        let Some(path) = path.filter(|it| {
            is_file
                && !stem.is_empty()
                && it.ends_with(stem)
                && !self.vocabulary.exists(it)
        }) else {
            return Ok(None);
        };
        let directory = &path[..path.len() - stem.len()];
        listing.read(directory, self)?;
        let needs_directory = before
            .get(end.command_start..)
            .is_some_and(|it| it.starts_with(b"cd "));
        let fitting =
            listing.names.iter().filter(|(name, may_be_directory)| {
                name.starts_with(stem)
                    && (*may_be_directory || !needs_directory)
            });
        Ok(fitting.min().and_then(|(name, _)| {
            let slash = if fs::is_directory(&join!(directory, name)) {
                "/"
            } else {
                ""
            };
            let mut written = quoting::like_typed(
                &join!(word, name[stem.len()..], slash),
                typed,
                false,
            );
            written.extend(
                quoting::open_quote(&written).filter(|_| slash.is_empty()),
            );
            written.starts_with(typed).then(|| join!(before, written))
        }))
    }
}

/// The names in the directory that was looked into last.
#[derive(Default)]
pub struct Listing {
    directory: Option<Vec<u8>>,
    /// Each with whether it may be a directory.
    names: Vec<(Vec<u8>, bool)>,
}

impl Listing {
    fn read(
        &mut self,
        directory: &[u8],
        query: &Query,
    ) -> Result<(), Interrupted> {
        if self.directory.as_deref() == Some(directory) {
            return Ok(());
        }
        *self = Self::default();
        let entries =
            std::fs::read_dir(OsStr::from_bytes(&join!(directory, ".")));
        for entry in entries.into_iter().flatten().map_while(Result::ok) {
            if self.names.len().is_multiple_of(BATCH) {
                query.go_on()?;
            }
            let may_be_directory =
                !entry.file_type().is_ok_and(|it| it.is_file());
            self.names
                .push((entry.file_name().into_vec(), may_be_directory));
        }
        self.directory = Some(directory.to_vec());
        Ok(())
    }
}
