//! What a word may stand for when nothing starts with it: the same in another
//! case, a part of a name, or the start of each part of a path.

use crate::builtins::completion::{FileKind, files};
use crate::env::Field;
use crate::exec::Shell;
use crate::interactive::matching::{Needle, best};
use crate::text::{self, join};

/// How many directories one part of a path may lead to.
const MOST_DIRECTORIES: usize = 100;

pub fn words(all: &[Field], typed: &[u8]) -> Vec<Field> {
    best(all, |word| word, typed)
        .into_iter()
        .map(|at| all[at].clone())
        .collect()
}

/// Whether the common start of loose matches still has what was typed.
pub fn keeps(shared: &[u8], typed: &[u8]) -> bool {
    let depth = |path: &[u8]| memchr::memchr_iter(b'/', path).count();
    depth(shared) == depth(typed)
        && Needle::new(text::base_name(typed))
            .find_in(text::base_name(shared))
            .is_some()
}

/// The entries of these directories that match `stem` best.
fn entries(
    shell: &mut Shell,
    directories: &[Field],
    stem: &[u8],
    kind: FileKind,
) -> Vec<Field> {
    let mut all: Vec<_> = directories
        .iter()
        .flat_map(|it| files(shell, it, kind))
        .collect();
    all.retain(|path| {
        stem.starts_with(b".") || !text::base_name(path).starts_with(b".")
    });
    let found = best(&all, |path| text::base_name(path), stem);
    found
        .into_iter()
        .map(|at| std::mem::take(&mut all[at]))
        .collect()
}

/// `word` has no quotes.
pub fn paths(shell: &mut Shell, word: &[u8], kind: FileKind) -> Vec<Field> {
    let stem = text::base_name(word);
    let written = &word[..word.len() - stem.len()];
    let found = entries(shell, &[written.to_vec()], stem, kind);
    if !found.is_empty() || written.is_empty() {
        return found;
    }
    let mut directories = vec![Field::new()];
    for part in written[..written.len() - 1].split(|&byte| byte == b'/') {
        if matches!(part, b"" | b"." | b".." | [b'~' | b'$', ..]) {
            directories.iter_mut().for_each(|it| it.extend(part));
        } else {
            directories =
                entries(shell, &directories, part, FileKind::Directory);
            directories.sort();
            directories.truncate(MOST_DIRECTORIES);
        }
        directories.iter_mut().for_each(|it| *it = join!(it, "/"));
    }
    entries(shell, &directories, stem, kind)
}
