//! The files and programs whose names start with a word.

use crate::env::{Field, Opt};
use crate::exec::Shell;
use crate::expand::pattern_options;
use crate::pattern::Pattern;
use crate::sys::bytes;
use crate::sys::dir::{self, EntryKind};
use crate::sys::fs;
use crate::text::{self, join};

#[derive(Clone, Copy, PartialEq)]
pub enum FileKind {
    Any,
    Directory,
    /// A program, or a directory that may lead to one.
    Runnable,
}

/// A path with its `~` and its plain variables replaced. Nothing is run, and
/// a name that exists as it stands is left alone.
pub fn expand_directory(shell: &mut Shell, path: &[u8]) -> Vec<u8> {
    let (mut expanded, mut rest) = (Vec::new(), path);
    if let Some(after) = path.strip_prefix(b"~") {
        let end = bytes::find(b'/', after).unwrap_or(after.len());
        if let Some(home) = shell.expander().tilde_directory(&after[..end]) {
            (expanded, rest) = (home, &after[end..]);
        }
    }
    if rest.contains(&b'$') && fs::status(&join!(expanded, rest)).is_err() {
        while let Some((before, after)) = text::split_once(rest, b'$') {
            let braces = usize::from(after.starts_with(b"{"));
            let name = &after[braces..][..text::name_length(&after[braces..])];
            let value = str::from_utf8(name)
                .ok()
                .and_then(|name| shell.env.text_of(name));
            let Some(value) = value else { break };
            expanded = join!(expanded, before, value);
            rest = after.get(name.len() + 2 * braces..).unwrap_or_default();
        }
    }
    join!(expanded, rest)
}

/// `word` has no quotes. Its directory stays as it was written.
pub fn files(shell: &mut Shell, word: &[u8], kind: FileKind) -> Vec<Field> {
    let stem = text::base_name(word);
    let written = &word[..word.len() - stem.len()];
    if written.is_empty() && word.starts_with(b"~") && kind != FileKind::Any {
        let is_home = fs::is_directory(&expand_directory(shell, word));
        return Vec::from_iter(is_home.then(|| word.to_vec()));
    }
    let directory = match written {
        b"" => join!("./"),
        _ => expand_directory(shell, written),
    };
    let is_same = shell.rt.keys.as_ref().map(|keys| keys.letter_test());
    let mut found = Vec::new();
    let _ = dir::for_each_entry(&directory, |name, entry| {
        let is_shown = !stem.is_empty() || !matches!(name, b"." | b"..");
        let starts_alike = is_same.as_ref().is_some_and(|is_same| {
            name.len() >= stem.len()
                && name.iter().zip(stem).all(|(a, b)| is_same(a, b))
        });
        if !is_shown || !name.starts_with(stem) && !starts_alike {
            return;
        }
        let path = || join!(directory, name);
        let is_wanted = match (kind, entry) {
            (FileKind::Any, _) | (_, EntryKind::Directory) => true,
            (FileKind::Directory, EntryKind::Other) => false,
            (FileKind::Directory, _) => fs::is_directory(&path()),
            (FileKind::Runnable, _) => fs::can(fs::Access::X_OK, &path()),
        };
        if is_wanted {
            found.push(join!(written, name));
        }
    });
    found
}

/// The programs in `$PATH`, but for those that `$EXECIGNORE` hides.
pub fn programs(shell: &Shell, word: &[u8]) -> Vec<Field> {
    let options = pattern_options(shell.env, Some(Opt::Nocaseglob));
    let ignored = shell.env.text_of("EXECIGNORE").unwrap_or_default();
    let ignored: Vec<_> = ignored
        .split(|&byte| byte == b':')
        .map(|text| Pattern::new(text, options))
        .collect();
    let mut found = Vec::new();
    for directory in shell.env.search_list().split(|&byte| byte == b':') {
        let directory = if directory.is_empty() {
            b"."
        } else {
            directory
        };
        let _ = dir::for_each_entry(directory, |name, entry| {
            if !name.starts_with(word) || entry == EntryKind::Directory {
                return;
            }
            let path = join!(directory, "/", name);
            if fs::can(fs::Access::X_OK, &path)
                && (entry == EntryKind::Other || !fs::is_directory(&path))
                && !ignored.iter().any(|pattern| pattern.matches(&path))
            {
                found.push(name.to_vec());
            }
        });
    }
    found
}
