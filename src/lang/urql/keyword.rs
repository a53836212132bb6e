//! The words that start a command, and when such a word is a variable instead.

use super::text::{INERT, is_space, is_word_character};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Keyword {
    If,
    /// One that is followed by open text.
    Text(TextKeyword),
    /// `inv+` and `inv-`.
    Inv,
    Instr,
    Input,
    Anykey,
    Tokens,
    Pause,
    End,
    ForgetProcs,
    Perkill,
    Cls,
    Clsb,
    Clsl,
    Quit,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TextKeyword {
    P,
    Pln,
    Btn,
    Goto,
    Proc,
    Invkill,
    Media,
    Javascript,
}

impl Keyword {
    /// What `word` is at the start of a command, where `rest` follows it.
    pub fn of(
        word: &str,
        rest: impl Iterator<Item = char> + Clone,
    ) -> Option<Self> {
        let keyword = Self::spelled(word)?;
        let mut ahead = rest.clone();
        let adjacent = ahead.next();
        let next = match adjacent {
            Some(blank) if is_space(blank) => ahead.find(|&c| !is_space(c)),
            other => other,
        };
        let is_variable = match keyword {
            Self::Inv => !matches!(next, Some('+' | '-')),
            _ if matches!(adjacent, Some('=' | '.')) => {
                is_name_and_equals(rest)
            }
            Self::Text(TextKeyword::P | TextKeyword::Pln) => false,
            Self::If | Self::Text(_) | Self::Instr | Self::Pause => {
                next == Some('=')
            }
            // These have no use for an `=`, so `end time = 5` assigns.
            _ => is_name_and_equals(rest),
        };
        (!is_variable).then_some(keyword)
    }

    /// The keyword that `text` starts with, and its length.
    pub fn at_start_of(
        text: impl Iterator<Item = char> + Clone,
    ) -> Option<(Self, usize)> {
        let letters = text.clone().take_while(|&c| is_word_character(c));
        let word: String = letters.collect();
        Some((Self::of(&word, text.skip(word.len()))?, word.len()))
    }

    fn spelled(word: &str) -> Option<Self> {
        use TextKeyword::*;
        Some(match word.to_ascii_lowercase().as_str() {
            "if" => Self::If,
            "p" | "print" => Self::Text(P),
            "pln" | "println" => Self::Text(Pln),
            "btn" => Self::Text(Btn),
            "goto" => Self::Text(Goto),
            "proc" => Self::Text(Proc),
            "invkill" => Self::Text(Invkill),
            "save" | "music" | "play" | "image" => Self::Text(Media),
            "javascript" => Self::Text(Javascript),
            "inv" => Self::Inv,
            "instr" => Self::Instr,
            "input" => Self::Input,
            "anykey" => Self::Anykey,
            "tokens" => Self::Tokens,
            "pause" => Self::Pause,
            "end" => Self::End,
            "forget_procs" => Self::ForgetProcs,
            "perkill" | "varkill" => Self::Perkill,
            "cls" => Self::Cls,
            "clsb" => Self::Clsb,
            "clsl" => Self::Clsl,
            "quit" => Self::Quit,
            _ => return None,
        })
    }
}

/// Whether only words, points and substitutions come before an `=`.
pub fn is_name_and_equals(mut text: impl Iterator<Item = char>) -> bool {
    let is_of_name = |character| {
        is_word_character(character)
            || is_space(character)
            || matches!(character, '.' | '#' | '%' | '$' | INERT)
    };
    text.find(|&character| !is_of_name(character)) == Some('=')
}
