//! The candidates for a word, and how one of them goes into the line.

use super::quoting;
use crate::builtins::completion::expand_directory;
use crate::env::{Field, Opt};
use crate::exec::Shell;
use crate::interactive::keyboard::line::Line;
use crate::keymap::Keys;
use crate::keymap::compspec::CompletionOptions;
use crate::sys::fs;
use crate::text::{self, join};

/// What the candidates are, which says where their descriptions are.
#[derive(Clone, Default, PartialEq)]
pub enum Topic {
    #[default]
    Other,
    /// A directory of the same name as one of them is beside the point.
    Commands,
    /// What may follow these words: a command, and perhaps its subcommand.
    Arguments(Vec<Field>),
}

#[derive(Default)]
pub struct Found {
    /// Where the text starts that one of the words would replace.
    pub start: usize,
    /// That text, with its quotes.
    pub typed: Vec<u8>,
    pub words: Vec<Field>,
    pub settings: CompletionOptions,
    pub topic: Topic,
    /// The words do not start with what was typed, but resemble it.
    pub is_loose: bool,
}

/// In whole characters. Where two bytes count as the same, it is the first word's.
pub fn common_start<T: AsRef<[u8]>>(
    words: &[T],
    is_same: impl Fn(&u8, &u8) -> bool,
) -> &[u8] {
    let first = words.first().map_or(&[][..], T::as_ref);
    let shared = words.iter().map(|word| {
        word.as_ref()
            .iter()
            .zip(first)
            .take_while(|(a, b)| is_same(a, b))
            .count()
    });
    let is_boundary =
        |&at: &usize| first.get(at).is_none_or(|byte| byte & 0xc0 != 0x80);
    &first[..(0..=shared.min().unwrap_or(0))
        .rfind(is_boundary)
        .unwrap_or(0)]
}

impl Found {
    pub fn are_files(&self) -> bool {
        self.settings.contains(CompletionOptions::FILENAMES)
            && self.topic != Topic::Commands
    }

    /// The part of a word that tells it from the others.
    pub fn name<'w>(&self, word: &'w [u8]) -> &'w [u8] {
        match self.are_files() {
            true => text::base_name(word.strip_suffix(b"/").unwrap_or(word)),
            false => word.trim_ascii_end(),
        }
    }

    pub fn is_directory(
        &self,
        shell: &mut Shell,
        keys: &Keys,
        word: &[u8],
    ) -> bool {
        if !self.are_files() {
            return false;
        }
        let path = expand_directory(shell, word);
        let status = match keys.is_on("mark-symlinked-directories") {
            true => fs::status(&path),
            false => fs::link_status(&path),
        };
        status.is_ok_and(|status| status.is_directory())
    }

    /// A candidate, or the start of one, as it goes into the line.
    pub fn written(&self, shell: &Shell, word: &[u8]) -> Vec<u8> {
        let is_keyword = self.topic == Topic::Commands
            && (crate::syntax::is_reserved_word(word)
                || matches!(word, b"[" | b":"));
        let quoting =
            CompletionOptions::FILENAMES | CompletionOptions::FULLQUOTE;
        if self.settings.intersects(quoting)
            && !self.settings.contains(CompletionOptions::NOQUOTE)
            && !is_keyword
        {
            return quoting::like_typed(
                word,
                &self.typed,
                !shell.env.is_on(Opt::CompleteFullquote),
            );
        }
        let opener = quoting::open_quote(&self.typed)
            .filter(|it| self.typed[0] == *it && word.first() != Some(it));
        join!(Vec::from_iter(opener), word)
    }

    /// A candidate with its closing quote, if it has an opening one.
    pub fn closed(
        &self,
        shell: &Shell,
        word: &[u8],
        has_blank: bool,
    ) -> Vec<u8> {
        let text = self.written(shell, word);
        join!(
            text,
            Vec::from_iter(quoting::open_quote(&text)),
            if has_blank { " " } else { "" }
        )
    }

    /// A candidate with what follows it: a slash, or a closing quote and a blank.
    pub fn finished(
        &self,
        shell: &mut Shell,
        keys: &Keys,
        word: &[u8],
    ) -> Vec<u8> {
        if self.is_directory(shell, keys, word) {
            let is_marked =
                keys.is_on("mark-directories") && !word.ends_with(b"/");
            return join!(
                self.written(shell, word),
                if is_marked { "/" } else { "" }
            );
        }
        self.closed(
            shell,
            word,
            !self.settings.contains(CompletionOptions::NOSPACE),
        )
    }

    /// The ending is not doubled if it already stands after the cursor, and
    /// with `skip-completed-text` neither is the rest of the word.
    pub fn put_finished(
        &self,
        shell: &mut Shell,
        keys: &Keys,
        word: &[u8],
        line: &mut Line,
    ) {
        let (text, length) = (
            self.finished(shell, keys, word),
            self.written(shell, word).len(),
        );
        let mut end = line.point;
        let mut skip = |part: &[u8]| {
            end += common_start(&[part, &line.text[end..]], u8::eq).len()
        };
        if keys.is_on("skip-completed-text") {
            skip(text.get(self.typed.len()..length).unwrap_or_default());
        }
        skip(&text[length..]);
        line.replace(self.start..end, &text);
    }
}
