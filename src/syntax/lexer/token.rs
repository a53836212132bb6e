//! What the lexer gives the parser, and what the parser tells it.

use crate::source::Position;
use crate::syntax::ast::{Assignment, Descriptor, RedirectOperator, Word};
use crate::syntax::print;
use crate::syntax::reserved::is_reserved_word;
use crate::text::join;

/// Where in the grammar the next token stands.
#[derive(Clone, Copy, PartialEq)]
pub enum Context {
    /// Before a command's name: aliases expand and assignments are tokens.
    Command,
    Argument,
    /// After `declare` and its kin, where `name=(…)` is a word.
    Declaration,
    /// After a redirection's operator.
    Target,
    /// After `<&` or `>&`: in `2>&1>file` the 1 is no descriptor.
    CopyTarget,
    /// After `for`, `select`, `case` or `function`, on the same line. Here `in`
    /// and `do` are no aliases.
    Heading,
    /// Where `in` or a body may follow a heading: aliases expand.
    AfterHeading,
    CasePattern,
    /// After the word or the parenthesis that closes a compound command: aliases
    /// expand.
    AfterCompound,
    /// Inside `[[ ]]`, where a number before `<` is no descriptor.
    Condition,
    /// After `==` in `[[ ]]`, where extglob is always on.
    Pattern,
    /// After `=~`.
    Regex,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Semicolon,
    Ampersand,
    Pipe,
    PipeBoth,
    And,
    Or,
    Open,
    Close,
    EndArm,
    FallThrough,
    TestNext,
    Newline,
    End,
}

#[derive(Debug)]
pub enum TokenKind {
    Word(Word),
    Assignment(Box<Assignment>),
    Operator(Operator),
    Redirect(Descriptor, RedirectOperator),
}

#[derive(Debug)]
pub struct Token {
    pub kind: TokenKind,
    pub position: Position,
    /// It is spelt like a reserved word.
    pub is_reserved: bool,
}

impl Token {
    #[inline(always)]
    pub fn new(kind: TokenKind, position: Position) -> Self {
        let is_reserved = match &kind {
            TokenKind::Word(word) => {
                word.literal().is_some_and(is_reserved_word)
            }
            _ => false,
        };
        Self {
            kind,
            position,
            is_reserved,
        }
    }

    /// The text of what may be a reserved word, or else nothing.
    #[inline(always)]
    pub fn reserved(&self) -> &[u8] {
        if self.is_reserved {
            self.literal()
        } else {
            &[]
        }
    }

    #[inline]
    pub fn operator(&self) -> Option<Operator> {
        match self.kind {
            TokenKind::Operator(operator) => Some(operator),
            _ => None,
        }
    }

    /// The text of a word without quotes or expansions, or else nothing.
    #[inline]
    pub fn literal(&self) -> &[u8] {
        match &self.kind {
            TokenKind::Word(word) => word.literal().unwrap_or_default(),
            _ => &[],
        }
    }

    /// How a message shows it.
    pub fn text(&self) -> Vec<u8> {
        match &self.kind {
            TokenKind::Word(word) => print::parts(&word.parts),
            TokenKind::Assignment(assignment) => print::assignment(assignment),
            TokenKind::Redirect(Descriptor::Number(fd), _) => join!(fd),
            TokenKind::Redirect(_, operator) => join!(operator.text()),
            TokenKind::Operator(operator) => join!(match operator {
                Operator::Semicolon => ";",
                Operator::Ampersand => "&",
                Operator::Pipe => "|",
                Operator::PipeBoth => "|&",
                Operator::And => "&&",
                Operator::Or => "||",
                Operator::Open => "(",
                Operator::Close => ")",
                Operator::EndArm => ";;",
                Operator::FallThrough => ";&",
                Operator::TestNext => ";;&",
                Operator::Newline | Operator::End => "newline",
            }),
        }
    }
}
