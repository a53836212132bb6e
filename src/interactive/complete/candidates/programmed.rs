//! The candidates of a command that `complete` has a specification for.

use std::collections::{BTreeSet, HashSet};
use std::rc::Rc;

use super::{Finder, word_breaks};
use crate::builtins::completion::{self, FileKind, Request};
use crate::env::Result;
use crate::interactive::complete::context::{Command, Context};
use crate::interactive::complete::found::Found;
use crate::interactive::complete::{loose, quoting};
use crate::keymap::compspec::{
    CompletionOptions, DEFAULT, EMPTY_LINE, FIRST_WORD, Running, Specification,
};
use crate::syntax::draft::Expected;
use crate::text;
use crate::text::units::unquote;

/// How often a function may answer that it has loaded another.
const MOST_RETRIES: usize = 32;
/// For how many directories a function is asked about loose matches.
const MOST_DIRECTORIES: usize = 8;
/// What bash-completion gives a command that it knows nothing of.
const MINIMAL: [&[u8]; 2] = [b"_minimal", b"_comp_complete_minimal"];

impl Finder<'_, '_> {
    fn specification(&self, name: &[u8]) -> Option<Rc<Specification>> {
        let known = &self.shell.rt.completions;
        if self.context.expected == Expected::Command {
            let for_empty = known
                .get(EMPTY_LINE)
                .filter(|_| self.context.is_line_empty());
            return for_empty.or_else(|| known.get(FIRST_WORD)).cloned();
        }
        let names = [name, text::base_name(name), DEFAULT].into_iter();
        names.filter_map(|name| known.get(name)).next().cloned()
    }

    /// `None` if nothing has been said of this command.
    pub(super) fn programmed(
        &mut self,
        command: &Command,
    ) -> Result<Option<Found>> {
        if self.context.expected == Expected::Argument {
            completion::load_package(self.shell)?;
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
                    ..Found::default()
                }));
            }
        }
        Ok(None)
    }

    /// What the specification offers for `start`, in the place of the word.
    fn programmed_for(&mut self, start: &[u8]) -> Result<Found> {
        let (typed, at) = (self.context.typed(), self.context.start);
        let (text, point) = self.context.with(
            at..at + typed.len(),
            &quoting::like_typed(start, typed, true),
        );
        let context = &Context::new(&text, point, word_breaks(self.shell));
        let mut finder = Finder {
            shell: self.shell,
            context,
            key: self.key,
            kind: self.kind,
        };
        Ok(finder.programmed(&context.command())?.unwrap_or_default())
    }

    /// A specification has offered nothing. It is asked again with less of the
    /// word, so that a loose match is always one of its own answers. A function
    /// may be slow, and is asked only about directories that have such a match.
    pub(super) fn programmed_loosely(
        &mut self,
        command: &Command,
        mut found: Found,
    ) -> Result<Found> {
        let given = self
            .specification(&unquote(&command.words[0]))
            .unwrap_or_default();
        let word = unquote(self.context.typed());
        if given
            .function
            .as_deref()
            .is_some_and(|it| MINIMAL.contains(&it))
            && let Some(flags) = self.flags(command)
        {
            return Ok(flags);
        }
        if word.is_empty() {
            return Ok(found);
        }
        found.is_loose = true;
        if given.function.is_none()
            && given.command.is_none()
            && !word.contains(&b'/')
        {
            let all = self.programmed_for(b"")?;
            (found.words, found.settings) =
                (loose::words(&all.words, &word), all.settings);
            return Ok(found);
        }
        // A file that matches better must not hide a directory from `cd`.
        let kinds = [FileKind::Any, FileKind::Directory];
        let paths = kinds
            .map(|kind| loose::paths(self.shell, &word, kind))
            .concat();
        let directories: BTreeSet<_> = paths
            .iter()
            .map(|it| &it[..it.len() - text::base_name(it).len()])
            .collect();
        let paths: HashSet<_> = paths.iter().map(Vec::as_slice).collect();
        for directory in directories.into_iter().take(MOST_DIRECTORIES) {
            let mut all = self.programmed_for(directory)?;
            all.words.retain(|it| {
                paths.contains(it.strip_suffix(b"/").unwrap_or(it))
            });
            found.words.append(&mut all.words);
            found.settings |= all.settings;
        }
        Ok(found)
    }
}
