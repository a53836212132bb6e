//! The one grammar: from text to a syntax tree, and back.
//!
//! Takes lines and the options that change how they read, and gives the tree of
//! `ast`, with a span on every node and word part. It runs nothing. Start at
//! [`parse_next`], then `parser` and `lexer`; `print` and `dump` go the other way.
//! `draft` reads a line that is still being typed, with the same two.

pub mod arith;
pub mod ast;
pub mod draft;
pub mod dump;
mod error;
mod explain;
mod lexer;
mod name;
mod parser;
pub mod print;
mod reserved;
#[cfg(test)]
mod tests;
mod translation;

use std::collections::BTreeMap;
use std::rc::Rc;

use crate::source::{Lines, TextLines};
use crate::sys::stack;
use ast::{ArrayElement, List, Part, Word};
pub use error::{Problem, SyntaxError};
pub use explain::Warning;
use lexer::Lexer;
pub use lexer::{Input, mark_tildes};
pub use name::Name;
pub use reserved::is_reserved_word;
pub use translation::Translation;

/// How deep commands, substitutions and conditions may nest.
pub const DEEPEST_NESTING: u32 = 1000;

pub type Aliases = BTreeMap<Vec<u8>, Vec<u8>>;

/// Whether a word can be spelt so, without quotes or a slash.
pub fn is_alias_name(name: &[u8]) -> bool {
    !name
        .iter()
        .any(|byte| b" \t\n()<>;&|'\"\\`$/".contains(byte))
}

type Result<T> = std::result::Result<T, Box<SyntaxError>>;

/// The options that change how text is read.
#[derive(Clone, Default)]
pub struct Settings {
    /// `None` while aliases are not expanded.
    pub aliases: Option<Rc<Aliases>>,
    pub extglob: bool,
    pub posix: bool,
    /// `BASH_COMPAT=51`: extglob's groups are read inside any substitution.
    pub compat51: bool,
    /// `BASH_COMPAT=42`: single quotes in `"${…}"` count in POSIX mode too.
    pub compat42: bool,
    /// `BASH_COMPAT=41`: `time` takes `-p` in POSIX mode too.
    pub compat41: bool,
    /// `#` starts no comment.
    pub no_comments: bool,
    /// `$'…'` is not special inside `"${…}"`.
    pub no_extquote: bool,
    /// Lines are copied to standard error as they are read.
    pub verbose: Option<crate::diagnostic::Mask>,
    /// `None` while `$"…"` is the same as `"…"`.
    pub translation: Option<Rc<Translation>>,
}

/// Reads the commands up to the end of a line, and not a line more. Returns
/// `None` at the end of the input.
pub fn parse_next(
    input: &mut Input,
    lines: &mut dyn Lines,
    settings: &Settings,
) -> Result<Option<List>> {
    input.begin_command();
    let result = stack::with_room(|| {
        parser::complete_command(&mut Lexer::new(
            input,
            lines,
            settings,
            parser::substitution,
        ))
    });
    if result.is_err() {
        input.discard();
    }
    input.take_read_error().map_or(result, Err)
}

/// Parses a whole text at once.
pub fn parse_all(
    text: &[u8],
    mut input: Input,
    settings: &Settings,
) -> Result<List> {
    let mut lines = TextLines(text);
    let mut commands = List::new();
    while let Some(list) = parse_next(&mut input, &mut lines, settings)? {
        commands.extend(list);
    }
    Ok(commands)
}

/// Parses pieces of words that turn up as text while a script runs.
pub struct Fragment<'a> {
    pub text: &'a [u8],
    pub input: Input,
    pub settings: &'a Settings,
}

impl Fragment<'_> {
    fn scan<T>(
        mut self,
        scan: impl FnOnce(&mut Lexer) -> Result<T>,
    ) -> Result<T> {
        let settings = Settings {
            verbose: None,
            ..self.settings.clone()
        };
        scan(&mut Lexer::new(
            &mut self.input,
            &mut TextLines(self.text),
            &settings,
            parser::substitution,
        ))
    }

    /// As the body of a here-document: quotes are ordinary characters.
    pub fn heredoc(self) -> Result<Vec<Part>> {
        self.scan(|lexer| lexer.heredoc_parts())
    }

    /// As one word, in which blanks and operators are ordinary characters.
    pub fn word(self) -> Result<Word> {
        self.scan(|lexer| lexer.whole_word())
    }

    /// As what stands between the parentheses of `name=(…)`.
    pub fn array(self) -> Result<Vec<ArrayElement>> {
        self.scan(|lexer| lexer.array_elements(false))
    }
}
