//! Which words of a line name a command or a file. Nothing is run or expanded.

use std::cell::RefCell;
use std::collections::HashMap;

use crate::env::{Functions, Opt, search_path};
use crate::exec::Shell;
use crate::syntax::Settings;
use crate::syntax::draft::Draft;
use crate::sys::fs;
use crate::text::join;
use crate::text::units::{unit_end, unquote};

/// A copy of the shell's names, and what the disk has said so far.
pub struct Vocabulary {
    settings: Settings,
    functions: Functions,
    builtins: Vec<&'static str>,
    search_list: Vec<u8>,
    home: Vec<u8>,
    enters_directories: bool,
    /// The disk is asked about a name once, not at every key.
    programs: RefCell<HashMap<Vec<u8>, bool>>,
    files: RefCell<HashMap<Vec<u8>, bool>>,
}

impl Vocabulary {
    pub fn of(shell: &Shell) -> Self {
        let builtins = shell.rt.builtins.all();
        Self {
            settings: shell.env.syntax_settings(),
            functions: shell.env.functions.clone(),
            builtins: builtins.filter(|it| it.1).map(|it| it.0.name).collect(),
            search_list: shell.env.search_list(),
            home: shell.env.text_of("HOME").unwrap_or_default(),
            enters_directories: shell.env.is_on(Opt::Autocd),
            programs: RefCell::default(),
            files: RefCell::default(),
        }
    }

    pub fn parse(&self, text: &[u8]) -> Draft {
        Draft::parse_with(text, &self.settings)
    }

    /// The path that a word names; `None` if only expanding it could tell.
    pub fn path_in(&self, word: &[u8]) -> Option<Vec<u8>> {
        let homes = ["~", "$HOME", "${HOME}"].iter();
        let after_home = homes
            .filter_map(|home| word.strip_prefix(home.as_bytes()))
            .find(|rest| matches!(rest, [] | [b'/', ..]));
        let rest = after_home.unwrap_or(word);
        let mut at = 0;
        while let Some(&byte) = rest.get(at) {
            let unit = &rest[at..unit_end(rest, at)];
            let expands = match byte {
                b'"' => unit.iter().any(|it| b"$`!".contains(it)),
                b'~' => at == 0,
                _ => b"$`!*?{(".contains(&byte),
            };
            if expands {
                return None;
            }
            at += unit.len();
        }
        Some(join!(
            after_home.map_or(&[][..], |_| &self.home),
            unquote(rest)
        ))
    }

    pub fn exists(&self, path: &[u8]) -> bool {
        let mut files = self.files.borrow_mut();
        *files
            .entry(path.to_vec())
            .or_insert_with(|| fs::link_status(path).is_ok())
    }

    /// Whether a word names a file that is there.
    pub fn is_file(&self, word: &[u8]) -> bool {
        self.path_in(word).is_some_and(|path| self.exists(&path))
    }

    fn is_program(&self, name: &[u8]) -> bool {
        let is_runnable = |path: &[u8]| fs::can(fs::Access::X_OK, path);
        match (fs::is_directory(name), name.contains(&b'/')) {
            (true, _) if self.enters_directories => true,
            (is_directory, true) => !is_directory && is_runnable(name),
            _ => search_path(&self.search_list, name)
                .any(|path| is_runnable(&path)),
        }
    }

    /// Whether a word would run something; `None` if that cannot be known.
    pub fn is_command(&self, word: &[u8]) -> Option<bool> {
        let name = self.path_in(word).filter(|_| !word.starts_with(b"%"))?;
        let aliases = self.settings.aliases.as_ref();
        let mut programs = self.programs.borrow_mut();
        Some(
            aliases.is_some_and(|it| it.contains_key(word))
                || self.functions.find(&name).is_some()
                || self.builtins.iter().any(|it| it.as_bytes() == name)
                || *programs
                    .entry(name)
                    .or_insert_with_key(|it| self.is_program(it)),
        )
    }
}
