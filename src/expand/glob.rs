//! Pathname expansion.

use super::glob_order::sort;
use super::pattern_options;
use crate::env::{Env, Opt};
use crate::pattern::{self, Pattern};
use crate::sys::dir::{EntryKind, for_each_entry};
use crate::sys::fs;

/// The paths that match a pattern, sorted.
pub fn paths(env: &Env, text: &[u8]) -> Vec<Vec<u8>> {
    let walker = Walker {
        env,
        options: pattern_options(env, Some(Opt::Nocaseglob)),
    };
    let mut paths = walker.walk(text);
    if let Some(ignored) =
        env.text_of("GLOBIGNORE").filter(|list| !list.is_empty())
    {
        walker.drop_ignored(&ignored, &mut paths);
    }
    sort(&mut paths, &env.text_of("GLOBSORT").unwrap_or_default());
    paths
}

struct Walker<'a> {
    env: &'a Env,
    options: pattern::Options,
}

fn list(directory: &[u8], visit: impl FnMut(&[u8], EntryKind)) {
    // A directory that cannot be read has no matches.
    let _ = for_each_entry(
        if directory.is_empty() {
            b"."
        } else {
            directory
        },
        visit,
    );
}

fn leads_to_directory(path: &[u8], kind: EntryKind) -> bool {
    kind == EntryKind::Directory
        || kind != EntryKind::Other && fs::is_directory(path)
}

/// Splits at `separator`, but not inside brackets.
fn split_list(text: &[u8], separator: u8) -> impl Iterator<Item = &[u8]> {
    let mut depth = 0_u32;
    text.split(move |&byte| {
        depth = if byte == b'[' {
            depth + 1
        } else {
            depth.saturating_sub((byte == b']').into())
        };
        byte == separator && depth == 0
    })
}

/// Splits at slashes, but not inside an extglob group.
fn steps(text: &[u8], extglob: bool) -> impl Iterator<Item = &[u8]> {
    let has_groups = extglob && text.contains(&b')');
    let (mut depth, mut previous) = (0_u32, 0);
    text.split(move |&byte| {
        match (previous, byte) {
            (b'\\', _) => {}
            (b'@' | b'?' | b'*' | b'+' | b'!', b'(') if has_groups => {
                depth += 1
            }
            (_, b')') => depth = depth.saturating_sub(1),
            _ => {}
        }
        previous = if previous == b'\\' { 0 } else { byte };
        byte == b'/' && depth == 0
    })
}

impl Walker<'_> {
    /// Between steps, each path found so far is empty or ends in a slash.
    fn walk(&self, text: &[u8]) -> Vec<Vec<u8>> {
        let mut found = vec![Vec::new()];
        let mut steps = steps(text, self.options.extglob).peekable();
        let (mut has_matched, mut is_checked, mut is_repeated) =
            (false, true, false);
        while let Some(step) = steps.next() {
            let is_last = steps.peek().is_none();
            if step == b"**" && self.env.is_on(Opt::Globstar) {
                if steps.peek() == Some(&step) {
                    is_repeated = true;
                    continue;
                }
                let takes_links =
                    steps.peek().is_some_and(|next| next.is_empty());
                found.retain(|path| path.is_empty() || fs::is_directory(path));
                found = found
                    .into_iter()
                    .flat_map(|path| {
                        self.enter_call(path, is_last, takes_links)
                    })
                    .collect();
                // `a/**` starts with `a/`, but `*/**` and `a/**/**` with `a`.
                for path in found
                    .iter_mut()
                    .filter(|_| is_last && (has_matched || is_repeated))
                {
                    path.pop_if(|last| *last == b'/');
                }
            } else if pattern::has_wildcards(step, self.options.extglob) {
                found = self.matches(
                    &found,
                    &Pattern::new(step, self.options),
                    is_last,
                );
            } else {
                if !(step.is_empty() && has_matched) {
                    // A backslash may stand before the slash.
                    let backslashes = step
                        .iter()
                        .rev()
                        .take_while(|&&byte| byte == b'\\')
                        .count();
                    let step = &step[..step.len()
                        - usize::from(!is_last && backslashes % 2 == 1)];
                    let name = [
                        &pattern::unescape(step)[..],
                        if is_last { b"" } else { b"/" },
                    ]
                    .concat();
                    found.iter_mut().for_each(|path| path.extend(&name));
                    is_checked = false;
                }
                continue;
            }
            (has_matched, is_checked) = (true, true);
        }
        found.retain(|path| {
            !path.is_empty() && (is_checked || fs::link_status(path).is_ok())
        });
        found
    }

    fn matches(
        &self,
        directories: &[Vec<u8>],
        pattern: &Pattern,
        is_last: bool,
    ) -> Vec<Vec<u8>> {
        let (shows_hidden, skips_dots) = (
            self.env.is_on(Opt::Dotglob),
            self.env.is_on(Opt::Globskipdots),
        );
        let mut found = Vec::new();
        for directory in directories {
            list(directory, |name, kind| {
                let is_match = match name {
                    b"." | b".." => !skips_dots && pattern.matches_hidden(name),
                    [b'.', ..] if !shows_hidden => pattern.matches_hidden(name),
                    _ => pattern.matches(name),
                };
                if is_match {
                    let path = [
                        &directory[..],
                        name,
                        if is_last { b"" } else { b"/" },
                    ]
                    .concat();
                    if is_last || leads_to_directory(&path, kind) {
                        found.push(path);
                    }
                }
            });
        }
        found
    }

    /// `**`: the directory and all below it, without following links.
    fn enter_call(
        &self,
        top: Vec<u8>,
        takes_files: bool,
        takes_links: bool,
    ) -> Vec<Vec<u8>> {
        let (mut found, mut unvisited) = (vec![top.clone()], vec![top]);
        while let Some(directory) = unvisited.pop() {
            list(&directory, |name, kind| {
                if matches!(name, b"." | b"..")
                    || name[0] == b'.' && !self.env.is_on(Opt::Dotglob)
                {
                    return;
                }
                let path = [&directory, name].concat();
                let is_directory = kind == EntryKind::Directory
                    || kind == EntryKind::Unknown
                        && fs::link_status(&path)
                            .is_ok_and(|status| status.is_directory());
                let with_slash = [&path[..], b"/"].concat();
                if takes_files {
                    found.push(path);
                } else if is_directory
                    || takes_links && leads_to_directory(&path, kind)
                {
                    found.push(with_slash.clone());
                }
                unvisited.extend(is_directory.then_some(with_slash));
            });
        }
        found
    }

    /// In `GLOBIGNORE` too, only a slash matches a slash.
    fn drop_ignored(&self, patterns: &[u8], paths: &mut Vec<Vec<u8>>) {
        let compile = |text| {
            split_list(text, b'/')
                .map(|step| Pattern::new(step, self.options))
                .collect()
        };
        let patterns: Vec<Vec<Pattern>> =
            split_list(patterns, b':').map(compile).collect();
        paths.retain(|path| {
            let names: Vec<_> = path.split(|&byte| byte == b'/').collect();
            let is_match = |steps: &Vec<Pattern>| {
                steps.len() == names.len()
                    && steps
                        .iter()
                        .zip(&names)
                        .all(|(step, name)| step.matches(name))
            };
            !matches!(names[names.len() - 1], b"." | b"..")
                && !patterns.iter().any(is_match)
        });
    }
}
