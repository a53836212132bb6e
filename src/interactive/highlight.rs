//! Colours for a line of shell. Nothing in it is run.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use crate::env::{Functions, Opt, search_path};
use crate::exec::Shell;
use crate::syntax::Aliases;
use crate::syntax::draft::{Draft, Role};
use crate::sys::fs;
use crate::text::join;
use crate::text::units::unquote;

/// The parameters of an SGR sequence; empty for plain text.
pub type Style = &'static str;

pub const FAINT: Style = "90";
const KNOWN_COMMAND: Style = "32";
const UNKNOWN_COMMAND: Style = "31";

/// The names that would run something.
pub struct Vocabulary {
    aliases: Rc<Aliases>,
    functions: Functions,
    builtins: Vec<&'static str>,
    search_list: Vec<u8>,
    home: Vec<u8>,
    enters_directories: bool,
    /// The disk is asked about a name once, not at every key.
    programs: RefCell<HashMap<Vec<u8>, bool>>,
}

impl Vocabulary {
    pub fn of(shell: &Shell) -> Self {
        let builtins = shell.rt.builtins.all();
        Self {
            aliases: shell.env.aliases.clone(),
            functions: shell.env.functions.clone(),
            builtins: builtins.filter(|it| it.1).map(|it| it.0.name).collect(),
            search_list: shell.env.search_list(),
            home: shell.env.text_of("HOME").unwrap_or_default(),
            enters_directories: shell.env.is_on(Opt::Autocd),
            programs: RefCell::default(),
        }
    }

    fn is_program(&self, name: &[u8]) -> bool {
        let is_runnable = |path: &[u8]| fs::can(fs::Access::X_OK, path);
        let path = name
            .strip_prefix(b"~/")
            .map_or(name.to_vec(), |rest| join!(self.home, "/", rest));
        match (fs::is_directory(&path), name.contains(&b'/')) {
            (true, _) if self.enters_directories => true,
            (is_directory, true) => !is_directory && is_runnable(&path),
            _ => search_path(&self.search_list, name)
                .any(|path| is_runnable(&path)),
        }
    }

    fn knows(&self, word: &[u8]) -> bool {
        let name = unquote(word);
        self.aliases.contains_key(word)
            || self.functions.find(&name).is_some()
            || self
                .builtins
                .iter()
                .any(|builtin| builtin.as_bytes() == name)
            || *self
                .programs
                .borrow_mut()
                .entry(name)
                .or_insert_with_key(|name| self.is_program(name))
    }

    /// One for each byte.
    pub fn styles(&self, text: &[u8]) -> Vec<Style> {
        let draft = Draft::parse(text);
        let style = |role: &Role| match role {
            Role::Plain => "",
            Role::Keyword => "1;34",
            Role::Operator => "35",
            Role::Literal | Role::DoubleQuoted | Role::Heredoc => "33",
            Role::Variable => "36",
            Role::Comment => FAINT,
        };
        let mut styles: Vec<_> = draft.roles.iter().map(style).collect();
        for range in draft.commands {
            let word = &text[range.clone()];
            // What an expansion would yield cannot be known.
            if !word.iter().any(|byte| b"$`!%*?{".contains(byte)) {
                styles[range].fill(if self.knows(word) {
                    KNOWN_COMMAND
                } else {
                    UNKNOWN_COMMAND
                });
            }
        }
        styles
    }
}
