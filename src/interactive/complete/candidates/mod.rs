//! Finding what the word at the cursor could become.
//!
//! Takes the word and its context, and gives candidates. Start at
//! [`Finder::find`]; `programmed` follows a compspec.

mod programmed;

use super::context::{Command, Context};
use super::found::{Found, Topic};
use super::loose;
use super::manual::Manual;
use crate::builtins::completion::{self, FileKind, names_by_sigil, names_of};
use crate::builtins::corrected_directory;
use crate::env::{Field, Opt, Result};
use crate::exec::Shell;
use crate::expand::glob;
use crate::history::words::words;
use crate::interactive::keyboard::line::Line;
use crate::keymap::compspec::{Action, CompletionOptions};
use crate::keymap::function::Subject;
use crate::syntax::draft::Expected;
use crate::sys::fs;
use crate::text::units::unquote;
use crate::text::{self, join};

pub struct Finder<'a, 'b> {
    shell: &'a mut Shell<'b>,
    context: &'a Context<'a>,
    /// `$COMP_KEY` and `$COMP_TYPE`.
    key: u8,
    kind: u8,
}

fn word_breaks(shell: &Shell) -> Vec<u8> {
    let mut breaks = shell.env.text_of("COMP_WORDBREAKS").unwrap_or_default();
    breaks.retain(|&byte| byte != b'@' || shell.env.is_on(Opt::Hostcomplete));
    breaks
}

/// The line and the cursor with the command's alias expanded, unless the alias
/// has a completion of its own.
fn with_alias_expanded(shell: &Shell, line: &Line) -> (Vec<u8>, usize) {
    let (mut text, mut point, mut seen) =
        (line.text.clone(), line.point, Vec::new());
    loop {
        let context = Context::new(&text, point, word_breaks(shell));
        let Command {
            mut words, index, ..
        } = context.command();
        let (start, name) = (context.command_start, words.swap_remove(0));
        let is_wanted = context.expected == Expected::Argument
            && index > 0
            && text[start..].starts_with(&name)
            && !seen.contains(&name)
            && shell.rt.completions.get(&name).is_none();
        let Some(value) = shell.env.aliases.get(&name).filter(|_| is_wanted)
        else {
            return (text, point);
        };
        (text, point) = context.with(start..start + name.len(), value);
        seen.push(name);
    }
}

impl Finder<'_, '_> {
    pub fn find(
        shell: &mut Shell,
        line: &Line,
        subject: Subject,
        key: u8,
        kind: u8,
    ) -> Result<Found> {
        let (text, point) = with_alias_expanded(shell, line);
        let context = &Context::new(&text, point, word_breaks(shell));
        let mut found = Finder {
            shell,
            context,
            key,
            kind,
        }
        .by_subject(subject)?;
        found.start = line.point.saturating_sub(point - found.start);
        Ok(found)
    }

    fn by_subject(&mut self, subject: Subject) -> Result<Found> {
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
            Subject::History => self.earlier_words(),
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
            ..Found::default()
        }
    }

    /// The latest first.
    fn earlier_words(&self) -> Vec<Field> {
        let typed = self.context.typed();
        let finder = memchr::memmem::Finder::new(typed);
        let entries = self.shell.rt.history.entries().iter().rev();
        let entries = entries.filter(|it| finder.find(&it.text).is_some());
        let all = entries.flat_map(|it| words(&it.text).into_iter().rev());
        all.filter(|it| it.starts_with(typed))
            .map(<[u8]>::to_vec)
            .collect()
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
                ..Found::default()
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
        let programmed = is_programmable
            .then(|| self.programmed(&command))
            .transpose()?;
        let mut found = match programmed.flatten() {
            Some(found) if !found.words.is_empty() => found,
            Some(found)
                if found.settings.contains(CompletionOptions::BASHDEFAULT) =>
            {
                self.built_in(&command)
            }
            Some(found)
                if found.settings.contains(CompletionOptions::DEFAULT) =>
            {
                self.flags(&command)
                    .unwrap_or_else(|| self.files(FileKind::Any))
            }
            Some(found) => self.programmed_loosely(&command, found)?,
            None => self.built_in(&command),
        };
        if self.context.expected == Expected::Argument && !found.are_files() {
            found.topic = Topic::Arguments(leading_words(&command));
        }
        Ok(found)
    }

    /// The options that the command's manual page lists, after a dash.
    fn flags(&self, command: &Command) -> Option<Found> {
        let typed = self.context.typed();
        if self.context.expected != Expected::Argument
            || !typed.starts_with(b"-")
        {
            return None;
        }
        let flags = Manual::of(self.shell.env).flags(&leading_words(command));
        let names = flags.into_iter().map(|it| it.name.into_bytes());
        let names: Vec<_> = names.filter(|it| it.starts_with(typed)).collect();
        let mut settings = CompletionOptions::empty();
        settings.set(
            CompletionOptions::NOSPACE,
            names.iter().all(|it| it.ends_with(b"=")),
        );
        (!names.is_empty()).then(|| self.found(names, settings))
    }

    fn built_in(&mut self, command: &Command) -> Found {
        if let Some(found) = self.flags(command) {
            return found;
        }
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
        let are_directories =
            words == completion::files(self.shell, &word, FileKind::Directory);
        let mut found = self.found(words, CompletionOptions::FILENAMES);
        if found.words.is_empty() {
            found.words = loose::words(
                &names_of(self.shell, Action::Command, b""),
                &word,
            );
            found.is_loose = true;
        }
        if found.is_loose || !are_directories {
            found.topic = Topic::Commands;
        }
        found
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
        let mut found = self.found(words, CompletionOptions::FILENAMES);
        if found.words.is_empty() && !word.is_empty() {
            (found.words, found.is_loose) =
                (loose::paths(self.shell, &word, kind), true);
        }
        found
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
}

/// The command's name, and its subcommand if one stands before the cursor.
fn leading_words(command: &Command) -> Vec<Field> {
    let words = command.words.iter().take(command.index.min(2));
    words
        .take_while(|it| !it.starts_with(b"-"))
        .map(|it| unquote(it))
        .collect()
}
