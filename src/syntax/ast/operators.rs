//! The operators of commands, redirections, `${…}` and `test`.

use std::cmp::Ordering;

use crate::sys::fd::{Fd, STDIN, STDOUT};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Timing {
    Default,
    /// `time -p`
    Portable,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Connector {
    And,
    Or,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ArmEnding {
    /// `;;`
    Stop,
    /// `;&`
    FallThrough,
    /// `;;&`
    TestNext,
}

/// The letter of a unary operator such as `-f`.
#[inline]
pub fn unary_test(text: &[u8]) -> Option<u8> {
    match *text {
        [
            b'-',
            letter @ (b'a'..=b'h'
            | b'k'
            | b'n'..=b'p'
            | b'r'..=b'x'
            | b'z'
            | b'G'
            | b'L'
            | b'N'
            | b'O'
            | b'R'
            | b'S'),
        ] => Some(letter),
        _ => None,
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BinaryTest {
    Equal,
    NotEqual,
    Sorts(Ordering),
    Regex,
    /// Holds if the numbers compare that way, or else if they do not.
    Numeric(Ordering, bool),
    Newer,
    Older,
    SameFile,
}

impl BinaryTest {
    #[inline]
    pub fn from_text(text: &[u8]) -> Option<Self> {
        Some(match text {
            b"=" | b"==" => Self::Equal,
            b"!=" => Self::NotEqual,
            b"<" => Self::Sorts(Ordering::Less),
            b">" => Self::Sorts(Ordering::Greater),
            b"=~" => Self::Regex,
            b"-eq" => Self::Numeric(Ordering::Equal, true),
            b"-ne" => Self::Numeric(Ordering::Equal, false),
            b"-lt" => Self::Numeric(Ordering::Less, true),
            b"-ge" => Self::Numeric(Ordering::Less, false),
            b"-gt" => Self::Numeric(Ordering::Greater, true),
            b"-le" => Self::Numeric(Ordering::Greater, false),
            b"-nt" => Self::Newer,
            b"-ot" => Self::Older,
            b"-ef" => Self::SameFile,
            _ => return None,
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RedirectOperator {
    Read,
    Write,
    Append,
    Clobber,
    ReadWrite,
    CopyInput,
    CopyOutput,
    WriteBoth,
    AppendBoth,
    Heredoc,
    HeredocWithoutTabs,
    HereString,
}

impl RedirectOperator {
    pub fn text(self) -> &'static str {
        match self {
            Self::Read => "<",
            Self::Write => ">",
            Self::Append => ">>",
            Self::Clobber => ">|",
            Self::ReadWrite => "<>",
            Self::CopyInput => "<&",
            Self::CopyOutput => ">&",
            Self::WriteBoth => "&>",
            Self::AppendBoth => "&>>",
            Self::Heredoc => "<<",
            Self::HeredocWithoutTabs => "<<-",
            Self::HereString => "<<<",
        }
    }

    pub fn default_fd(self) -> Fd {
        if self.text().starts_with('<') {
            STDIN
        } else {
            STDOUT
        }
    }
}

/// What double quotes make of a list.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Joining {
    /// `@`
    Separate,
    /// `*`
    Joined,
}

impl Joining {
    pub fn from_text(text: &[u8]) -> Option<Self> {
        match text {
            b"@" => Some(Self::Separate),
            b"*" => Some(Self::Joined),
            _ => None,
        }
    }

    pub fn symbol(self) -> u8 {
        if self == Self::Separate { b'@' } else { b'*' }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(u8)]
pub enum Test {
    Default = b'-',
    Assign = b'=',
    Require = b'?',
    Alternative = b'+',
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Side {
    Start,
    End,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ReplaceScope {
    First,
    All,
    Anchored(Side),
}
