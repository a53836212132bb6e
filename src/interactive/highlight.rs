//! Colours for a line of shell. They are the terminal's own sixteen, so they
//! suit a light theme as well as a dark one.

use super::screen::Style;
use super::vocabulary::Vocabulary;
use crate::syntax::draft::Role;

pub const FAINT: Style = "90";
const KNOWN_COMMAND: Style = "32";
const UNKNOWN_COMMAND: Style = "31";
const QUOTED: Style = "33";
const PATH: Style = "4";
const QUOTED_PATH: Style = "4;33";
const ERROR: Style = "1;7;31";

/// So many words are looked up on the disk; a long paste must not stall.
const MOST_WORDS: usize = 200;

/// One for each byte.
pub fn styles(vocabulary: &Vocabulary, text: &[u8]) -> Vec<Style> {
    let draft = vocabulary.parse(text);
    let style = |role: &Role| match role {
        Role::Plain => "",
        Role::Keyword => "1;34",
        Role::Operator => "35",
        Role::Literal | Role::DoubleQuoted | Role::Heredoc => QUOTED,
        Role::Variable => "36",
        Role::Comment => FAINT,
    };
    let mut styles: Vec<_> = draft.roles.iter().map(style).collect();
    for range in draft.commands.into_iter().take(MOST_WORDS) {
        match vocabulary.is_command(&text[range.clone()]) {
            Some(true) => styles[range].fill(KNOWN_COMMAND),
            Some(false) => styles[range].fill(UNKNOWN_COMMAND),
            None => {}
        }
    }
    for range in draft.arguments.into_iter().take(MOST_WORDS) {
        if vocabulary.is_file(&text[range.clone()]) {
            for style in &mut styles[range] {
                *style = if *style == QUOTED { QUOTED_PATH } else { PATH };
            }
        }
    }
    // A later error may only follow from the first.
    if let Some(error) = draft.errors.into_iter().next() {
        styles[error].fill(ERROR);
    }
    styles
}
