//! A command whose text is expanded, and whose expressions are still to be
//! evaluated.

use super::lexer::Token;
use crate::lang::urql::expression::Expression;
use crate::lang::urql::text::Name;

#[derive(Debug)]
pub enum Command {
    /// Up to its `then`. The branches are the commands that follow.
    If(Expression),
    Print {
        text: String,
        ends_line: bool,
    },
    Button {
        label: String,
        caption: String,
    },
    Goto(String),
    Proc(String),
    End,
    ForgetProcs,
    Assign(Name, Expression),
    Input(Name),
    /// `inv+` and `inv-`, whose amount has the sign in it.
    AddItem(Name, Expression),
    RemoveItem(Name),
    RemoveItems,
    UnsetVariables,
    ClearScreen,
    ClearButtons,
    Pause(Expression),
    Quit,
    /// `save`, `music`, `play` and `image`, which the language gives no effect.
    Media(String),
}

/// What a command's text stops at.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ending {
    /// `&` or `then`.
    More,
    Else,
    Line,
}

impl Ending {
    pub(super) fn of(token: &Token) -> Option<Self> {
        match token {
            Token::Ampersand => Some(Self::More),
            Token::Else => Some(Self::Else),
            Token::End => Some(Self::Line),
            _ => None,
        }
    }
}

impl Command {
    /// Its open text, which has a limit on its length.
    pub fn texts(&self) -> [&str; 2] {
        match self {
            Self::Button { label, caption } => [label, caption],
            Self::Print { text, .. }
            | Self::Goto(text)
            | Self::Proc(text)
            | Self::Media(text) => [text, ""],
            Self::AddItem(item, _) | Self::RemoveItem(item) => {
                [&item.spelling, ""]
            }
            _ => ["", ""],
        }
    }
}
