//! The syntax tree. What a program may repeat without limit (operators,
//! indices, `else if`) is a list, so the tree is only as deep as the nesting.

use std::cell::Cell;

use super::span::{Point, Span};
use super::types::{Signatures, Type};

pub struct Script {
    pub body: Block,
    pub signatures: Signatures,
}

pub type Block = Vec<Statement>;

/// An index into the table that `scope` builds.
pub type DefinitionId = usize;

pub struct Name {
    pub text: String,
    pub span: Span,
    /// Set by `scope`.
    pub definition: Cell<DefinitionId>,
}

impl Name {
    pub fn new(text: String, span: Span) -> Self {
        Self {
            text,
            span,
            definition: Cell::default(),
        }
    }

    pub fn id(&self) -> DefinitionId {
        self.definition.get()
    }
}

pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

pub enum StatementKind {
    Define(Define),
    Function(Function),
    Assign {
        target: Expr,
        value: Expr,
    },
    Return {
        value: Option<Expr>,
        /// Whether the value names the function itself. Set by `scope`.
        is_recursive: Cell<bool>,
    },
    If {
        arms: Vec<Arm>,
        otherwise: Option<Block>,
    },
    Switch {
        value: Expr,
        cases: Vec<Arm>,
        default: Option<Block>,
    },
    While {
        condition: Expr,
        body: Block,
    },
    For {
        name: Name,
        range: Expr,
        body: Block,
    },
    Break(usize),
    Continue(usize),
    Expr(Expr),
}

pub struct Define {
    pub name: Name,
    pub is_exported: bool,
    pub declared: Option<Type>,
    pub value: Expr,
}

pub struct Function {
    pub name: Name,
    pub is_exported: bool,
    pub parameters: Vec<Parameter>,
    pub result: Option<Type>,
    pub body: Block,
}

pub struct Parameter {
    pub name: Name,
    pub declared: Type,
    pub span: Span,
}

/// An `if`, an `else if` or a `case`.
pub struct Arm {
    pub test: Expr,
    pub body: Block,
    pub span: Span,
}

pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

pub enum ExprKind {
    Unit,
    Int(i64),
    Bool(bool),
    Char(char),
    Fd(Stream),
    Variable(Name),
    /// A lone name in parentheses: a copy, where the name would be shared.
    Paren(Box<Expr>),
    /// Also the empty `{}`, which may turn out to be a Map.
    Array(Vec<Expr>),
    Map(Vec<(Expr, Expr)>),
    Template(Template, Vec<Expr>),
    /// Literal text, as a part of a template.
    Text(String),
    Unary(UnaryOp, Box<Expr>),
    /// Operators of one precedence, which group left.
    Chain(Box<Expr>, Vec<Link>),
    Index(Box<Expr>, Vec<Subscript>),
    /// One stage or more.
    Pipe(Vec<Stage>),
}

/// The kinds of literal that interpolate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Template {
    String,
    Path,
    RelPath,
    Word,
}

impl Expr {
    /// The text of a command's word that has no quotes or interpolation.
    pub fn as_raw_word(&self) -> Option<&str> {
        match &self.kind {
            ExprKind::Template(Template::Word, parts) => match &parts[..] {
                [
                    Self {
                        kind: ExprKind::Text(text),
                        ..
                    },
                ] => Some(text),
                _ => None,
            },
            _ => None,
        }
    }
}

pub struct Link {
    pub op: BinaryOp,
    pub right: Expr,
    /// Includes any parentheses around `right`.
    pub end: Point,
}

pub struct Subscript {
    pub index: Expr,
    /// The closing bracket.
    pub end: Point,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum UnaryOp {
    Absolute,
    Negate,
    Not,
}

impl UnaryOp {
    pub const ALL: [Self; 3] = [Self::Absolute, Self::Negate, Self::Not];

    pub fn spelling(self) -> &'static str {
        match self {
            Self::Absolute => "+",
            Self::Negate => "-",
            Self::Not => "not",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BinaryOp {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

impl BinaryOp {
    /// Spellings and precedences, in the order of the variants.
    const TABLE: [(Self, &str, u8); 13] = [
        (Self::Or, "or", 0),
        (Self::And, "and", 0),
        (Self::Equal, "==", 1),
        (Self::NotEqual, "!=", 1),
        (Self::Less, "<", 2),
        (Self::Greater, ">", 2),
        (Self::LessOrEqual, "<=", 2),
        (Self::GreaterOrEqual, ">=", 2),
        (Self::Add, "+", 3),
        (Self::Subtract, "-", 3),
        (Self::Multiply, "*", 4),
        (Self::Divide, "//", 4),
        (Self::Remainder, "%", 4),
    ];

    pub fn spelled(spelling: &str) -> Option<Self> {
        let entry = Self::TABLE.iter().find(|entry| entry.1 == spelling);
        entry.map(|entry| entry.0)
    }

    pub fn spelling(self) -> &'static str {
        Self::TABLE[self as usize].1
    }

    /// Higher binds tighter.
    pub fn precedence(self) -> u8 {
        Self::TABLE[self as usize].2
    }
}

pub struct Stage {
    pub action: Action,
    pub redirects: Vec<Redirect>,
    pub span: Span,
}

pub enum Action {
    Call { name: Name, arguments: Vec<Expr> },
    Command(Vec<Word>),
}

pub struct Word {
    pub expr: Expr,
    /// The variable that this word of a `read` denotes. Set by `scope`.
    pub variable: Cell<Option<DefinitionId>>,
}

pub struct Redirect {
    pub stream: Stream,
    pub mode: RedirectMode,
    /// Absent for `to here`.
    pub target: Option<Expr>,
    /// Where the word `here` is.
    pub here: Option<Span>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RedirectMode {
    To,
    Append,
    From,
    Here,
}

/// Its value is the descriptor's number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stream {
    Stdin,
    Stdout,
    Stderr,
}

impl Stream {
    pub const ALL: [Self; 3] = [Self::Stdin, Self::Stdout, Self::Stderr];

    pub fn spelling(self) -> &'static str {
        ["stdin", "stdout", "stderr"][self as usize]
    }
}
