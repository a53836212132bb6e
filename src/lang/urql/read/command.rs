//! A command whose text is expanded, and whose expressions are still to be
//! evaluated.

use super::cursor::Code;
use super::lexer::Token;
use crate::lang::urql::expression::Expression;
use crate::lang::urql::open_text::OpenText;
use crate::lang::urql::text::Name;

/// Where a choice leads: to the label if it exists, or else to the code.
#[derive(Debug)]
pub struct Target<'a> {
    pub label: String,
    pub code: Option<Code<'a>>,
}

/// A button or a link.
#[derive(Debug)]
pub struct Choice<'a> {
    pub target: Target<'a>,
    pub caption: OpenText,
}

#[derive(Debug)]
pub enum Command<'a> {
    /// Up to its `then`. The branches are the commands that follow.
    If(Expression),
    Print {
        text: OpenText,
        links: Vec<Choice<'a>>,
        ends_line: bool,
    },
    Button(Choice<'a>),
    Goto(String),
    Proc(String),
    End,
    ForgetProcs,
    Assign(Name, Expression),
    Input(Name),
    AnyKey(Option<Name>),
    Tokens(Expression),
    /// `inv+` and `inv-`, whose amount has the sign in it.
    AddItem(Name, Expression),
    RemoveItem(Name),
    RemoveItems,
    UnsetVariables,
    ClearScreen,
    ClearButtons,
    ClearLinks,
    Pause(Expression),
    Quit,
    /// `save`, `music`, `play` and `image`, which the language gives no effect.
    Media(String),
    Javascript,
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

impl Command<'_> {
    /// Its open text, which has a limit on its length.
    pub fn texts(&self) -> [&str; 2] {
        match self {
            Self::Button(it) => [&it.target.label, it.caption.text()],
            Self::Print { text, .. } => [text.text(), ""],
            Self::Goto(text) | Self::Proc(text) | Self::Media(text) => {
                [text, ""]
            }
            Self::AddItem(item, _) | Self::RemoveItem(item) => {
                [&item.spelling, ""]
            }
            _ => ["", ""],
        }
    }
}
