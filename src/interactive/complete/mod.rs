//! Tab: putting a candidate into the line, or showing them all.

mod candidates;
pub(super) mod context;
mod listing;
pub(super) mod quoting;

use std::collections::HashSet;

use super::editing::Editing;
use super::hooks::aside;
use super::keyboard::line::Line;
use crate::builtins::completion::expand_directory;
use crate::env::{Field, Opt, Result};
use crate::keymap::compspec::CompletionOptions;
use crate::keymap::function::{
    Direction, Function, Offer, ShellAction, Subject,
};
use crate::sys::{fs, locale};
use crate::text::units::unquote;
use crate::text::{self, join};
use candidates::{Finder, Found};
use context::Context;

/// What one Tab leaves for the next.
#[derive(Default)]
pub struct State {
    found: Found,
    /// What the candidates would replace, as it was typed.
    typed: Vec<u8>,
    /// The candidate that cycling has put into the line.
    cycled: Option<usize>,
    has_listed: bool,
}

/// In whole characters. If letter case does not count, it is the first word's.
fn common_start(words: &[Field], ignores_case: bool) -> &[u8] {
    let first = &words[0];
    let is_same = |(a, b): &(&u8, &u8)| {
        a == b || ignores_case && a.eq_ignore_ascii_case(b)
    };
    let shared = words
        .iter()
        .map(|word| word.iter().zip(first).take_while(is_same).count());
    let is_boundary =
        |&at: &usize| first.get(at).is_none_or(|byte| byte & 0xc0 != 0x80);
    &first[..(0..=shared.min().unwrap_or(0))
        .rfind(is_boundary)
        .unwrap_or(0)]
}

impl Editing<'_, '_> {
    /// `None` if there is nothing to offer.
    pub fn complete(
        &mut self,
        offer: Offer,
        subject: Subject,
        line: &mut Line,
    ) -> Result<Option<()>> {
        let keys = self.keyboard.keys.clone();
        if keys.is_on("disable-completion") {
            line.insert(&self.keyboard.pressed);
            return Ok(Some(()));
        }
        let is_again = matches!(
            self.keyboard.previous,
            Some(Function::ShellAction(ShellAction::Complete(..)))
        );
        match offer {
            Offer::Cycle(direction)
                if is_again && self.completion.cycled.is_some() =>
            {
                return Ok(self.cycle(direction, line));
            }
            // The second Tab that bash needs for a list is not held against anyone.
            Offer::Insert if is_again && self.completion.has_listed => {
                return Ok(Some(()));
            }
            _ => self.gather(offer, subject, line)?,
        }
        let (range, words) = (
            self.completion.found.start..line.point,
            self.completion.found.words.clone(),
        );
        match (offer, &words[..]) {
            (_, []) => return Ok(None),
            (Offer::List, _) => self.offer_list(),
            (Offer::InsertAll, _) => {
                let all: Vec<_> = words
                    .iter()
                    .flat_map(|word| self.finished(word, false))
                    .collect();
                line.replace(range, &all);
            }
            (_, [only]) => self.put_finished(only, line),
            (Offer::Cycle(direction), _) => {
                return Ok(self.cycle(direction, line));
            }
            (Offer::Insert, _) => {
                let shared =
                    common_start(&words, keys.is_on("completion-ignore-case"));
                let adds = shared.len() > unquote(&self.completion.typed).len();
                if adds {
                    line.replace(range, &self.written(shared));
                }
                let is_wanted =
                    is_again || keys.is_on("show-all-if-unmodified");
                if keys.is_on("show-all-if-ambiguous") || !adds && is_wanted {
                    self.offer_list();
                }
            }
        }
        Ok(Some(()))
    }

    fn gather(
        &mut self,
        offer: Offer,
        subject: Subject,
        line: &Line,
    ) -> Result<()> {
        let mut breaks = self
            .shell
            .env
            .text_of("COMP_WORDBREAKS")
            .unwrap_or_default();
        breaks.retain(|&byte| {
            byte != b'@' || self.shell.env.is_on(Opt::Hostcomplete)
        });
        let context = Context::new(&line.text, line.point, breaks);
        let key = self.keyboard.pressed.last().copied().unwrap_or(b'\t');
        let kind = match offer {
            Offer::Insert => b'\t',
            Offer::List => b'?',
            Offer::InsertAll => b'*',
            Offer::Cycle(_) => b'%',
        };
        let subject = if subject == Subject::Any && !self.question.is_command {
            Subject::File
        } else {
            subject
        };
        let _mode =
            crate::sys::typing::TypingMode::interruptible(self.question.input);
        let found = aside(self.shell, |shell| {
            Finder {
                shell,
                context: &context,
                key,
                kind,
            }
            .find(subject)
        })?;
        let mut found = found.unwrap_or_default();
        let typed = context.text_from(found.start).to_vec();
        if found.settings.contains(CompletionOptions::FILENAMES)
            && !found.are_commands
        {
            self.sift_files(&mut found.words, &typed);
        }
        if !found.settings.contains(CompletionOptions::NOSORT) {
            found.words.sort_by(|a, b| locale::compare(a, b));
        }
        let mut seen = HashSet::new();
        found.words.retain(|word| seen.insert(word.clone()));
        self.completion = State {
            found,
            typed,
            ..State::default()
        };
        Ok(())
    }

    /// Applies `$FIGNORE`, `match-hidden-files` and `direxpand`.
    fn sift_files(&mut self, paths: &mut Vec<Field>, typed: &[u8]) {
        let suffixes = self.shell.env.text_of("FIGNORE").unwrap_or_default();
        let is_kept = |path: &Field| {
            let mut suffixes = suffixes.split(|&byte| byte == b':');
            !suffixes.any(|it| {
                !it.is_empty() && path.len() > it.len() && path.ends_with(it)
            })
        };
        if self.shell.env.is_on(Opt::ForceFignore) || paths.iter().any(is_kept)
        {
            paths.retain(is_kept);
        }
        if !self.keyboard.keys.is_on("match-hidden-files")
            && text::base_name(typed).is_empty()
        {
            paths.retain(|path| !text::base_name(path).starts_with(b"."));
        }
        if self.shell.env.is_on(Opt::Direxpand) {
            for path in paths.iter_mut().filter(|path| path.contains(&b'/')) {
                *path = expand_directory(self.shell, path);
            }
        }
    }

    fn is_directory(&mut self, word: &[u8]) -> bool {
        let found = &self.completion.found;
        if !found.settings.contains(CompletionOptions::FILENAMES)
            || found.are_commands
        {
            return false;
        }
        let path = expand_directory(self.shell, word);
        let status =
            match self.keyboard.keys.is_on("mark-symlinked-directories") {
                true => fs::status(&path),
                false => fs::link_status(&path),
            };
        status.is_ok_and(|status| status.is_directory())
    }

    /// A candidate, or the start of one, as it goes into the line.
    fn written(&self, word: &[u8]) -> Vec<u8> {
        let State { found, typed, .. } = &self.completion;
        let is_keyword = found.are_commands
            && (crate::syntax::is_reserved_word(word)
                || matches!(word, b"[" | b":"));
        if found.settings
            & (CompletionOptions::FILENAMES | CompletionOptions::NOQUOTE)
            == CompletionOptions::FILENAMES
            && !is_keyword
        {
            return quoting::like_typed(
                word,
                typed,
                !self.shell.env.is_on(Opt::CompleteFullquote),
            );
        }
        let opener = quoting::open_quote(typed)
            .filter(|it| typed[0] == *it && word.first() != Some(it));
        join!(Vec::from_iter(opener), word)
    }

    /// With what follows a whole word: a slash, or a closing quote and a blank.
    fn finished(&mut self, word: &[u8], may_go_on: bool) -> Vec<u8> {
        let text = self.written(word);
        if may_go_on && self.is_directory(word) {
            let is_marked = self.keyboard.keys.is_on("mark-directories")
                && !word.ends_with(b"/");
            return join!(text, if is_marked { "/" } else { "" });
        }
        let has_blank = !may_go_on
            || !self
                .completion
                .found
                .settings
                .contains(CompletionOptions::NOSPACE);
        join!(
            text,
            Vec::from_iter(quoting::open_quote(&text)),
            if has_blank { " " } else { "" }
        )
    }

    /// What already stands after the cursor is not doubled.
    fn put_finished(&mut self, word: &[u8], line: &mut Line) {
        let text = self.finished(word, true);
        let (ending, after) =
            (&text[self.written(word).len()..], &line.text[line.point..]);
        let present =
            ending.iter().zip(after).take_while(|(a, b)| a == b).count();
        line.replace(self.completion.found.start..line.point + present, &text);
    }

    fn cycle(&mut self, direction: Direction, line: &mut Line) -> Option<()> {
        let count = self.completion.found.words.len();
        let index = match direction {
            Direction::Forward => {
                self.completion.cycled.map_or(0, |it| (it + 1) % count)
            }
            Direction::Backward => {
                (self.completion.cycled.unwrap_or(0) + count - 1) % count
            }
        };
        self.completion.cycled = Some(index);
        let text = self
            .finished(&self.completion.found.words.get(index)?.clone(), true);
        line.replace(
            self.completion.found.start.min(line.point)..line.point,
            &text,
        );
        Some(())
    }
}
