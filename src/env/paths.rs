//! Finding programs, and the cache of where they were.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::{Env, Opt};
use crate::pattern::{self, Pattern};
use crate::sys::fs::{self, Access};
use crate::text::join;

pub const DEFAULT_PATH: &str =
    "/usr/local/bin:/usr/local/sbin:/usr/bin:/usr/sbin:/bin:/sbin";

/// For each name its path, and how often that was used.
type Table = BTreeMap<Vec<u8>, (Vec<u8>, u32)>;

#[derive(Clone, Default)]
pub struct PathCache(Option<Rc<Table>>);

impl PathCache {
    fn table(&mut self) -> &mut Table {
        Rc::make_mut(self.0.get_or_insert_default())
    }

    pub fn clear(&mut self) {
        self.0 = None;
    }

    pub fn get(&self, name: &[u8]) -> Option<&[u8]> {
        Some(&self.0.as_ref()?.get(name)?.0)
    }

    pub fn remember(&mut self, name: &[u8], path: &[u8]) {
        if self.get(name) != Some(path) {
            self.table().insert(name.to_vec(), (path.to_vec(), 0));
        }
    }

    /// Says whether the name was known.
    pub fn forget(&mut self, name: &[u8]) -> bool {
        self.table().remove(name).is_some()
    }

    pub fn count_use(&mut self, name: &[u8]) {
        if let Some(entry) = self.table().get_mut(name) {
            entry.1 += 1;
        }
    }

    /// Names, paths and counts of use.
    pub fn entries(&self) -> impl Iterator<Item = (&[u8], &[u8], u32)> {
        self.0
            .iter()
            .flat_map(|table| table.iter())
            .map(|(name, (path, uses))| (&name[..], &path[..], *uses))
    }
}

/// The files, other than directories, called `name` in a list such as `$PATH`.
pub fn search_path<'a>(
    list: &'a [u8],
    name: &'a [u8],
) -> impl Iterator<Item = Vec<u8>> + 'a {
    let candidates =
        list.split(|&byte| byte == b':').map(
            move |directory| match directory {
                [] => join!("./", name),
                [.., b'/'] => join!(directory, name),
                _ => join!(directory, "/", name),
            },
        );
    candidates.filter(|path| {
        fs::status(path).is_ok_and(|status| !status.is_directory())
    })
}

impl Env {
    /// `$PATH`; without one, only the working directory is searched.
    pub fn search_list(&self) -> Vec<u8> {
        self.text(&self.names.path)
            .map(|list| list.to_vec())
            .unwrap_or_default()
    }

    /// The first executable match in `list`; failing that, the first match.
    pub fn search_program(&self, list: &[u8], name: &[u8]) -> Option<Vec<u8>> {
        let ignored = self.text_of("EXECIGNORE").unwrap_or_default();
        let options = pattern::Options {
            extglob: self.is_on(Opt::Extglob),
            ..Default::default()
        };
        let is_ignored = |path: &[u8]| {
            !ignored.is_empty()
                && ignored
                    .split(|&byte| byte == b':')
                    .any(|text| Pattern::new(text, options).matches(path))
        };
        let mut first = None;
        for path in search_path(list, name).filter(|path| !is_ignored(path)) {
            if fs::can(Access::X_OK, &path) {
                return Some(path);
            }
            first.get_or_insert(path);
        }
        first
    }

    /// A path from the root, if the working directory is still where it was.
    pub fn absolute_path(&self, path: Vec<u8>) -> Vec<u8> {
        let here = &self.directories.current;
        if path.starts_with(b"/") || !fs::is_same_file(here, b".") {
            return path;
        }
        join!(
            here.strip_suffix(b"/").unwrap_or(here),
            "/",
            path.strip_prefix(b"./").unwrap_or(&path)
        )
    }

    /// Why a restricted shell does not let a name stand for `path`.
    pub fn objection_to_hashing(&self, path: &[u8]) -> Option<Vec<u8>> {
        let problem = match self.is_on(Opt::Restricted) {
            true if path.contains(&b'/') => "restricted",
            true if self
                .search_program(&self.search_list(), path)
                .is_none() =>
            {
                "not found"
            }
            _ => return None,
        };
        Some(join!(path, ": ", problem))
    }

    /// The file that a command's name stands for, through the cache.
    pub fn find_program(&mut self, name: &[u8]) -> Option<Vec<u8>> {
        if name.contains(&b'/')
            || self
                .text(&self.names.path)
                .is_none_or(|list| list.is_empty())
        {
            return Some(name.to_vec());
        }
        let is_caching = self.is_on(Opt::Hashall);
        let must_check = self.is_on(Opt::Checkhash) || self.is_on(Opt::Posix);
        let cached = self.paths.get(name).filter(|path| {
            // What was found in `.` may have been left behind by `cd`.
            is_caching
                && (!must_check && !path.starts_with(b"./")
                    || fs::can(Access::X_OK, path))
        });
        let path = cached
            .map(<[u8]>::to_vec)
            .or_else(|| self.search_program(&self.search_list(), name))?;
        if is_caching {
            self.paths.remember(name, &path);
            self.paths.count_use(name);
        }
        Some(path)
    }
}
