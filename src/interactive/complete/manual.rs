//! Finding and reading manual pages, without running `man`.

use std::ffi::OsStr;
use std::fs::File;
use std::io::Read;
use std::os::unix::ffi::OsStrExt;

use flate2::read::GzDecoder;

use super::roff::{self, Flag};
use crate::env::{Env, Field};
use crate::sys::fs;
use crate::text::{self, join};

/// How much of a page is read for its summary, and for its options.
const HEAD: u64 = 8 << 10;
const WHOLE: u64 = 2 << 20;

pub struct Manual {
    roots: Vec<Vec<u8>>,
}

impl Manual {
    /// `$MANPATH`, in which an empty part stands for the pages beside `$PATH`.
    pub fn of(env: &Env) -> Self {
        let (search_list, mut roots) = (env.search_list(), Vec::new());
        let prefixes = search_list
            .split(|&byte| byte == b':')
            .filter_map(|it| it.strip_suffix(b"/bin"));
        let usual: Vec<_> = prefixes
            .chain([&b"/usr/local"[..], b"/usr"])
            .map(|it| join!(it, "/share/man"))
            .collect();
        for part in env
            .text_of("MANPATH")
            .unwrap_or_default()
            .split(|&it| it == b':')
        {
            match part {
                [] => roots.extend(usual.iter().cloned()),
                _ => roots.push(part.to_vec()),
            }
        }
        Self { roots }
    }

    fn page(&self, name: &[u8], length: u64) -> Option<String> {
        let in_root = |root: &[u8]| {
            let text = ["1", "8", "6"].into_iter().find_map(|section| {
                read(
                    &join!(root, "/man", section, "/", name, ".", section),
                    length,
                )
            })?;
            // A page may be only a pointer to another.
            match text.strip_prefix(".so ").and_then(|it| it.lines().next()) {
                Some(target) => read(&join!(root, "/", target), length),
                None => Some(text),
            }
        };
        self.roots
            .iter()
            .filter(|it| fs::is_directory(it))
            .find_map(|it| in_root(it))
    }

    pub fn summary(&self, name: &[u8]) -> Option<String> {
        roff::summary(&self.page(name, HEAD)?)
    }

    /// The options of a command, or of its subcommand if that has a page.
    pub fn flags(&self, words: &[Field]) -> Vec<Flag> {
        let command = words.first().map_or(&[][..], |it| text::base_name(it));
        let page = words
            .get(1)
            .and_then(|it| self.page(&join!(command, "-", it), WHOLE));
        let page = page.or_else(|| self.page(command, WHOLE));
        page.map(|it| roff::flags(&it)).unwrap_or_default()
    }
}

/// The start of a regular file, which may be compressed with gzip.
fn read(path: &[u8], length: u64) -> Option<String> {
    let open = |path: &[u8]| {
        fs::status(path).ok().filter(|it| it.is_regular())?;
        File::open(OsStr::from_bytes(path)).ok()
    };
    let source: Box<dyn Read> = match open(&join!(path, ".gz")) {
        Some(file) => Box::new(GzDecoder::new(file)),
        None => Box::new(open(path)?),
    };
    let mut text = Vec::new();
    source.take(length).read_to_end(&mut text).ok()?;
    Some(String::from_utf8_lossy(&text).into_owned())
}
