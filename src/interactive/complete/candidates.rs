//! Finding what the word at the cursor could become.

use std::rc::Rc;

use super::context::{Command, Context};
use crate::builtins::completion::{
    self, FileKind, Request, names_by_sigil, names_of,
};
use crate::builtins::corrected_directory;
use crate::env::{Field, Opt, Result};
use crate::exec::Shell;
use crate::expand::glob;
use crate::keymap::compspec::{
    Action, CompletionOptions, DEFAULT, EMPTY_LINE, FIRST_WORD, Running,
    Specification,
};
use crate::keymap::function::Subject;
use crate::source::FileLines;
use crate::syntax::draft::Expected;
use crate::sys::fs;
use crate::text::units::unquote;
use crate::text::{self, join};

const BASH_COMPLETION: &str = "/usr/share/bash-completion/bash_completion";
/// How often a function may answer that it has loaded another.
const MOST_RETRIES: usize = 32;

#[derive(Default)]
pub struct Found {
    /// Where the text starts that one of the words would replace.
    pub start: usize,
    pub words: Vec<Field>,
    pub settings: CompletionOptions,
    /// They name programs, so a directory of the same name is beside the point.
    pub are_commands: bool,
}

pub struct Finder<'a, 'b> {
    pub shell: &'a mut Shell<'b>,
    pub context: &'a Context<'a>,
    /// `$COMP_KEY` and `$COMP_TYPE`.
    pub key: u8,
    pub kind: u8,
}

impl Finder<'_, '_> {
    pub fn find(&mut self, subject: Subject) -> Result<Found> {
        let typed = self.context.typed();
        let mut named = |action, sigil: &[u8]| {
            let kept = if typed.starts_with(sigil) { sigil } else { b"" };
            let names = names_of(self.shell, action, &typed[kept.len()..]);
            names.iter().map(|name| join!(kept, name)).collect()
        };
        let words = match subject {
            Subject::Any => return self.by_place(),
            Subject::Command => return Ok(self.commands()),
            Subject::File => return Ok(self.files(FileKind::Any)),
            Subject::Glob => return Ok(self.matching_paths()),
            Subject::Host => named(Action::Hostname, b"@"),
            Subject::User => named(Action::User, b"~"),
            Subject::Variable => named(Action::Variable, b"$"),
        };
        Ok(self.found(words, CompletionOptions::empty()))
    }

    fn found(&self, words: Vec<Field>, settings: CompletionOptions) -> Found {
        Found {
            start: self.context.start,
            words,
            settings,
            are_commands: false,
        }
    }

    fn by_place(&mut self) -> Result<Found> {
        if let Some(start) = self.context.variable {
            let words =
                names_by_sigil(self.shell, self.context.text_from(start))
                    .unwrap_or_default();
            return Ok(Found {
                start,
                words,
                settings: CompletionOptions::FILENAMES
                    | CompletionOptions::NOQUOTE,
                are_commands: false,
            });
        }
        let command = self.context.command();
        // Completion functions are known to pass words through `eval`.
        let could_run = command
            .text
            .windows(2)
            .any(|it| matches!(it, [b'$' | b'<' | b'>', b'('] | [b'`', _]));
        let is_programmable = self.shell.env.is_on(Opt::Progcomp)
            && !could_run
            && matches!(
                self.context.expected,
                Expected::Command | Expected::Argument
            );
        match is_programmable
            .then(|| self.programmed(&command))
            .transpose()?
            .flatten()
        {
            Some(found) if !found.words.is_empty() => Ok(found),
            Some(found)
                if found.settings.contains(CompletionOptions::BASHDEFAULT) =>
            {
                Ok(self.built_in(&command))
            }
            Some(found)
                if found.settings.contains(CompletionOptions::DEFAULT) =>
            {
                Ok(self.files(FileKind::Any))
            }
            Some(found) => Ok(found),
            None => Ok(self.built_in(&command)),
        }
    }

    fn built_in(&mut self, command: &Command) -> Found {
        let typed = self.context.typed();
        let found = match names_by_sigil(self.shell, typed) {
            Some(words) => self.found(
                words,
                CompletionOptions::FILENAMES | CompletionOptions::NOQUOTE,
            ),
            None if self.context.expected == Expected::Command => {
                return self.commands();
            }
            None if self.context.expected == Expected::Argument
                && matches!(
                    &command.words[0][..],
                    b"cd" | b"pushd" | b"rmdir"
                ) =>
            {
                return self.files(FileKind::Directory);
            }
            None => self.files(FileKind::Any),
        };
        match found.words.is_empty()
            && crate::pattern::has_wildcards(typed, false)
        {
            true => self.matching_paths(),
            false => found,
        }
    }

    fn commands(&mut self) -> Found {
        let word = unquote(self.context.typed());
        if word.contains(&b'/') {
            return self.files(FileKind::Runnable);
        }
        if word.is_empty() && self.shell.env.is_on(Opt::NoEmptyCmdCompletion) {
            return Found::default();
        }
        let words = names_of(self.shell, Action::Command, &word);
        let are_commands =
            words != completion::files(self.shell, &word, FileKind::Directory);
        Found {
            are_commands,
            ..self.found(words, CompletionOptions::FILENAMES)
        }
    }

    fn files(&mut self, kind: FileKind) -> Found {
        let mut word = unquote(self.context.typed());
        let stem = text::base_name(&word).to_vec();
        let directory = completion::expand_directory(
            self.shell,
            &word[..word.len() - stem.len()],
        );
        let is_misspelled = self.shell.env.is_on(Opt::Dirspell)
            && !directory.is_empty()
            && !fs::is_directory(&directory);
        if is_misspelled
            && let Some(directory) = corrected_directory(&directory)
        {
            word = join!(directory, stem);
        }
        let words = completion::files(self.shell, &word, kind);
        self.found(words, CompletionOptions::FILENAMES)
    }

    fn matching_paths(&mut self) -> Found {
        let pattern =
            completion::expand_directory(self.shell, self.context.typed());
        let mut paths = glob::paths(self.shell.env, &pattern);
        if paths.is_empty() {
            paths = glob::paths(self.shell.env, &join!(pattern, "*"));
        }
        self.found(paths, CompletionOptions::FILENAMES)
    }

    /// Loaded at the first Tab that could use it. What the user has said of a
    /// command's completion holds.
    fn load_bash_completion(&mut self) -> Result<()> {
        let shell = &mut *self.shell;
        if std::mem::replace(&mut shell.rt.completions.has_sought_package, true)
            || shell.env.text_of("BASH_COMPLETION_VERSINFO").is_some()
            || shell.env.is_on(Opt::Posix)
        {
            return Ok(());
        }
        let path = shell
            .env
            .text_of("SHELL_COMPLETION_FILE")
            .unwrap_or(join!(BASH_COMPLETION));
        let Ok(contents) = fs::read_file(&path) else {
            return Ok(());
        };
        let own = shell.rt.completions.listed();
        let outcome =
            shell.run_file(&path, &mut FileLines::whole(contents), None);
        for (name, specification) in own {
            shell.rt.completions.set(&name, specification);
        }
        outcome.map(drop)
    }

    fn specification(&self, name: &[u8]) -> Option<Rc<Specification>> {
        let (env, known) = (&self.shell.env, &self.shell.rt.completions);
        if self.context.expected == Expected::Command {
            let for_empty = known
                .get(EMPTY_LINE)
                .filter(|_| self.context.is_line_empty());
            return for_empty.or_else(|| known.get(FIRST_WORD)).cloned();
        }
        let alias = env
            .aliases
            .get(name)
            .filter(|_| env.is_on(Opt::ProgcompAlias));
        let aliased =
            alias.and_then(|value| value.split(u8::is_ascii_whitespace).next());
        let names = [name, text::base_name(name)]
            .into_iter()
            .chain(aliased)
            .chain([DEFAULT]);
        names.filter_map(|name| known.get(name)).next().cloned()
    }

    /// `None` if nothing has been said of this command.
    fn programmed(&mut self, command: &Command) -> Result<Option<Found>> {
        if self.context.expected == Expected::Argument {
            self.load_bash_completion()?;
        }
        let start = self.context.open_quote.unwrap_or(self.context.start);
        let request = Request {
            command: &command.words[0],
            word: self.context.text_from(
                start + usize::from(self.context.open_quote.is_some()),
            ),
            line: command.text,
            point: command.point,
            words: &command.words,
            index: Some(command.index),
            key: self.key,
            kind: self.kind,
        };
        for _ in 0..MOST_RETRIES {
            let Some(given) = self.specification(&unquote(request.command))
            else {
                break;
            };
            self.shell.rt.completions.running = Some(Running {
                command: request.command.to_vec(),
                word: self.context.text_from(start).to_vec(),
                settings: given.settings,
            });
            let generated = completion::generate(self.shell, &given, &request);
            let running = self.shell.rt.completions.running.take();
            let (generated, mut settings) =
                (generated?, running.map_or(given.settings, |it| it.settings));
            if generated.has_files {
                settings |= CompletionOptions::FILENAMES;
            }
            if !generated.wants_retry {
                return Ok(Some(Found {
                    start,
                    words: generated.words,
                    settings,
                    are_commands: false,
                }));
            }
        }
        Ok(None)
    }
}
