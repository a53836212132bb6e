//! Redirections.

use std::cell::OnceCell;
use std::rc::Rc;

use super::{Part, Word};
use crate::source::{SourceMap, Span};
use crate::sys::fd::{Fd, STDIN, STDOUT};

#[derive(Debug)]
pub struct Redirect {
    pub descriptor: Descriptor,
    pub operator: RedirectOperator,
    /// The file, descriptor or string; of a here-document, the delimiter.
    pub word: Word,
    pub span: Span,
    pub document: Option<Rc<Heredoc>>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Descriptor {
    Default,
    Number(Fd),
    /// `{name}` or `{name[index]}`: the shell picks the number.
    Variable(Box<[u8]>),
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

impl Redirect {
    /// Whether it is a here-document or a here-string.
    #[inline]
    pub fn is_text(&self) -> bool {
        self.document.is_some() || self.operator == RedirectOperator::HereString
    }

    /// The descriptor that changes, unless the shell is to pick one.
    pub fn fd(&self) -> Option<Fd> {
        match self.descriptor {
            Descriptor::Default => Some(self.operator.default_fd()),
            Descriptor::Number(fd) => Some(fd),
            Descriptor::Variable(_) => None,
        }
    }
}

#[derive(Debug)]
pub struct Heredoc {
    pub delimiter: Vec<u8>,
    /// Quotes in the delimiter turn expansion off.
    pub is_quoted: bool,
    pub strips_tabs: bool,
    /// The span of the delimiter after `<<`.
    pub span: Span,
    /// Filled at the end of the line that has the `<<`.
    pub body: OnceCell<(Vec<u8>, SourceMap)>,
    /// Parsed at first use, which is when its syntax errors show.
    pub parts: OnceCell<Vec<Part>>,
}

impl Heredoc {
    pub fn text(&self) -> &[u8] {
        self.body.get().map_or(&[], |body| &body.0)
    }
}
