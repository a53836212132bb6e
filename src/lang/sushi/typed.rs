//! A checked program: names are bound, every expression has its type, and
//! conversions are spelled out.

use std::collections::{BTreeMap, BTreeSet};

use super::ast::{BinaryOp, DefinitionId, RedirectMode, Stream, UnaryOp};
use super::definition::Definition;
use super::predefined::Predefined;
use super::span::Point;
use super::types::Type;

pub struct Program {
    pub body: Block,
    pub definitions: Vec<Definition>,
    /// Predefined functions that are used as ordinary ones.
    pub wrappers: Vec<Function>,
    pub exports: BTreeMap<DefinitionId, Export>,
}

/// What a child gets under the name of an exported function.
pub enum Export {
    /// The function, with these functions and variables, itself among them.
    Callable(BTreeSet<DefinitionId>),
    /// This error message.
    Refused(String),
}

pub type Block = Vec<Statement>;

#[derive(Clone, Copy)]
pub struct Variable {
    pub id: DefinitionId,
    pub ty: Type,
}

pub struct Statement {
    pub kind: StatementKind,
    pub place: Point,
}

pub enum StatementKind {
    Define(Variable, Expr),
    Function(Function),
    Assign(Target, Expr),
    Return(Expr),
    /// A `switch` too becomes this, after a `Define` of its value.
    If(Vec<(Expr, Block)>, Block),
    While(Expr, Block),
    For(Variable, Expr, Block),
    Break(usize),
    Continue(usize),
    Discard(Expr),
}

pub struct Function {
    pub id: DefinitionId,
    pub parameters: Vec<Variable>,
    pub result: Type,
    pub body: Block,
}

/// What an assignment changes.
pub struct Target {
    pub variable: Variable,
    /// An index or key into an Array or Map.
    pub element: Option<Expr>,
    /// An index into the String that the variable or element is.
    pub character: Option<Expr>,
}

pub struct Expr {
    pub kind: ExprKind,
    pub ty: Type,
    /// Whether it holds a call or a command.
    pub has_effects: bool,
}

pub enum ExprKind {
    /// An Int, a Bool, an FD or the unit.
    Number(i64),
    Text(String),
    Home,
    /// The arguments that the script was started with.
    Arguments,
    Variable(DefinitionId),
    Function(DefinitionId),
    /// The `${ }` forms of the parts, joined.
    Interpolation(Vec<Expr>),
    Array(Vec<Expr>),
    Map(Vec<(Expr, Expr)>),
    /// ExitCode to Bool.
    Succeeded(Box<Expr>),
    /// RelPath to Path.
    FromCurrentDirectory(Box<Expr>),
    Unary(UnaryOp, Box<Expr>),
    Chain(Point, Box<Expr>, Vec<Step>),
    Index(Point, Box<Expr>, Box<Expr>),
    Predefined(Point, Predefined, Vec<Expr>),
    Pipe(Vec<Stage>),
}

impl Expr {
    pub fn new(kind: ExprKind, ty: Type) -> Self {
        let has_effects = match &kind {
            ExprKind::Number(_)
            | ExprKind::Text(_)
            | ExprKind::Home
            | ExprKind::Arguments
            | ExprKind::Variable(_)
            | ExprKind::Function(_) => false,
            ExprKind::Interpolation(parts)
            | ExprKind::Array(parts)
            | ExprKind::Predefined(_, _, parts) => {
                parts.iter().any(|part| part.has_effects)
            }
            ExprKind::Map(entries) => entries
                .iter()
                .any(|(key, value)| key.has_effects || value.has_effects),
            ExprKind::Succeeded(inner)
            | ExprKind::FromCurrentDirectory(inner)
            | ExprKind::Unary(_, inner) => inner.has_effects,
            ExprKind::Chain(_, first, steps) => {
                first.has_effects
                    || steps.iter().any(|step| step.right.has_effects)
            }
            ExprKind::Index(_, target, index) => {
                target.has_effects || index.has_effects
            }
            ExprKind::Pipe(_) => true,
        };
        Self {
            kind,
            ty,
            has_effects,
        }
    }

    pub fn unit() -> Self {
        Self::new(ExprKind::Number(0), Type::UNIT)
    }
}

/// One operator of a chain, applied to the result so far.
pub struct Step {
    pub op: BinaryOp,
    pub left: Type,
    pub right: Expr,
}

pub struct Stage {
    pub place: Point,
    pub action: Action,
    pub redirects: Vec<Redirect>,
}

pub enum Action {
    Call(Expr, Vec<Argument>),
    Command(Vec<Argument>),
}

pub enum Argument {
    /// The variable itself, which the function or `read` may change.
    Shared(Variable),
    Value(Expr),
}

pub struct Redirect {
    pub stream: Stream,
    pub mode: RedirectMode,
    pub target: Option<Expr>,
}
