//! `type`, and `command -v`.

use std::rc::Rc;

use super::alias;
use crate::builtins::errors::{for_each, required};
use crate::builtins::options::Options;
use crate::env::{Env, Field, Opt, Outcome, Result, search_path};
use crate::exec::Shell;
use crate::syntax::ast::Function;
use crate::syntax::{is_reserved_word, print};
use crate::sys::fs::{self, Access};
use crate::text::join;

enum Found {
    Alias(Vec<u8>),
    Keyword,
    Function(Rc<Function>),
    Builtin { is_special: bool },
    File { path: Vec<u8>, is_hashed: bool },
}

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Sentence,
    /// `type -t`
    Kind,
    /// `type -p`
    Path,
    /// `command -v`
    Command,
}

pub struct Search<'a> {
    pub style: Style,
    pub finds_all: bool,
    pub skips_functions: bool,
    pub finds_only_files: bool,
    /// The directories to look in, if not those of `$PATH`.
    pub list: Option<&'a [u8]>,
}

impl Found {
    fn shown(&self, name: &[u8], style: Style) -> Vec<u8> {
        let (kind, sentence) = match self {
            Self::Alias(value) if style == Style::Command => {
                return alias::definition(name, value, true);
            }
            Self::File { path, .. }
                if matches!(style, Style::Command | Style::Path) =>
            {
                return join!(path, "\n");
            }
            Self::Alias(value) => ("alias", join!("aliased to `", value, "'")),
            Self::Keyword => ("keyword", join!("a shell keyword")),
            Self::Function(function) if style == Style::Sentence => {
                ("function", join!("a function\n", print::function(function)))
            }
            Self::Function(_) => ("function", Vec::new()),
            Self::Builtin { is_special } => (
                "builtin",
                join!(
                    "a ",
                    if *is_special { "special " } else { "" },
                    "shell builtin"
                ),
            ),
            Self::File {
                path,
                is_hashed: true,
            } => ("file", join!("hashed (", path, ")")),
            Self::File { path, .. } => ("file", path.clone()),
        };
        match style {
            Style::Sentence => join!(name, " is ", sentence, "\n"),
            Style::Kind => join!(kind, "\n"),
            Style::Path => Vec::new(),
            Style::Command => join!(name, "\n"),
        }
    }
}

fn is_program(path: &[u8]) -> bool {
    fs::can(Access::X_OK, path) && !fs::is_directory(path)
}

impl Search<'_> {
    fn files(&self, env: &Env, name: &[u8]) -> Vec<Found> {
        let file = |path, is_hashed| Found::File { path, is_hashed };
        if name.contains(&b'/') {
            return is_program(name)
                .then(|| file(name.to_vec(), false))
                .into_iter()
                .collect();
        }
        let hashed = env
            .paths
            .get(name)
            .filter(|_| {
                self.list.is_none()
                    && (!self.finds_all || self.finds_only_files)
            })
            .map(|path| file(path.to_vec(), true));
        if hashed.is_some() && !self.finds_all {
            return hashed.into_iter().collect();
        }
        let list = self.list.map_or_else(|| env.search_list(), <[u8]>::to_vec);
        if self.finds_all {
            let found =
                search_path(&list, name).filter(|path| is_program(path));
            return hashed
                .into_iter()
                .chain(found.map(|path| file(path, false)))
                .collect();
        }
        let found = env
            .search_program(&list, name)
            .filter(|path| !env.is_on(Opt::Posix) || is_program(path));
        let wants_absolute = env.is_on(Opt::Posix)
            || self.style == Style::Sentence
                && env.running.builtin == "command";
        let found = found.map(|path| {
            if wants_absolute {
                env.absolute_path(path)
            } else {
                path
            }
        });
        found.map(|path| file(path, false)).into_iter().collect()
    }

    fn meanings(&self, shell: &Shell, name: &[u8]) -> Vec<Found> {
        let env = &*shell.env;
        let mut in_shell = [
            env.aliases
                .get(name)
                .filter(|_| env.is_on(Opt::ExpandAliases))
                .cloned()
                .map(Found::Alias),
            is_reserved_word(name).then_some(Found::Keyword),
            env.functions
                .find(name)
                .filter(|_| !self.skips_functions)
                .map(|definition| Found::Function(definition.function.clone())),
            shell.rt.builtins.find(name).map(|builtin| Found::Builtin {
                is_special: env.is_on(Opt::Posix) && builtin.is_special(),
            }),
        ];
        // In POSIX mode a special builtin comes before a function.
        if let Some(Found::Builtin { is_special: true }) = in_shell[3] {
            in_shell.swap(2, 3);
        }
        let wanted = if self.finds_all { usize::MAX } else { 1 };
        let mut found: Vec<_> = in_shell
            .into_iter()
            .flatten()
            .filter(|_| !self.finds_only_files)
            .take(wanted)
            .collect();
        if found.len() < wanted {
            found.extend(self.files(env, name));
        }
        found
    }

    /// Says whether the name means anything.
    pub fn describe(&self, shell: &mut Shell, name: &[u8]) -> Result<bool> {
        let meanings = self.meanings(shell, name);
        if meanings.is_empty() && self.style == Style::Sentence {
            shell.env.complain(&join!(name, ": not found"));
        }
        if let [
            Found::File {
                is_hashed: true, ..
            },
        ] = meanings[..]
        {
            shell.env.paths.count_use(name);
        }
        let text: Vec<u8> = meanings
            .iter()
            .flat_map(|found| found.shown(name, self.style))
            .collect();
        Ok(shell.print(&text)? == 0 && !meanings.is_empty())
    }
}

pub fn type_of(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    let options = Options::parse(shell, arguments, "afptP")?;
    let style = match options.last_of(b"ptP") {
        Some(b't') => Style::Kind,
        Some(_) => Style::Path,
        None => Style::Sentence,
    };
    let search = Search {
        style,
        finds_all: options.has(b'a'),
        skips_functions: options.has(b'f'),
        finds_only_files: options.has(b'P'),
        list: None,
    };
    for_each(options.operands, |name| {
        required(search.describe(shell, name)?)
    })
}
