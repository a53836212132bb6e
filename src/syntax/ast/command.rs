//! Commands.

use std::cell::{Cell, LazyCell};
use std::fmt;
use std::ops::Deref;
use std::rc::Rc;

use super::{
    Arithmetic, Assignment, Condition, PatternWord, Redirect, Word,
    constant_text,
};
use crate::source::{Position, Source, Span};
use crate::syntax::Name;
use crate::sys::stack;

pub type Node = Rc<Command>;

/// Commands that run one after the other.
pub type List = Vec<Node>;

#[derive(Debug)]
pub struct Command {
    pub kind: CommandKind,
    pub redirects: Vec<Redirect>,
    /// The text of its here-documents is outside it.
    pub span: Span,
    pub first_line: u32,
    pub last_line: u32,
    /// `$LINENO`, which for a command of several lines is not always its first.
    pub line: u32,
    /// The first of the counters that coverage keeps for it; 0 if it has none.
    pub counter: Cell<u32>,
    /// A newline, and no `;`, parts it from the next command of its list.
    pub ends_line: bool,
}

impl Command {
    pub fn start(&self) -> Position {
        Position {
            offset: self.span.start,
            line: self.first_line,
        }
    }

    /// Whether `name=…` stands before this simple command.
    pub fn assigns(&self, name: &Name) -> bool {
        matches!(&self.kind, CommandKind::Simple(simple) if simple.assignments.iter().any(|assignment| assignment.name == *name))
    }

    /// The span of a simple command's first word.
    pub fn name_span(&self) -> Option<Span> {
        match &self.kind {
            CommandKind::Simple(simple) => Some(simple.words.first()?.span),
            _ => None,
        }
    }

    /// The span of the word that gave a builtin this argument: the one that
    /// spells it, or else the only one that is expanded.
    pub fn word_of(&self, argument: &[u8]) -> Option<Span> {
        let CommandKind::Simple(simple) = &self.kind else {
            return None;
        };
        let words = simple.words.get(1..)?;
        let mut expanded = words.iter().filter(|word| !word.is_plain);
        let spelt = words.iter().find(|word| {
            constant_text(&word.parts).is_some_and(|text| text == argument)
        });
        spelt
            .or(expanded.next().filter(|_| expanded.next().is_none()))
            .map(|word| word.span)
    }
}

impl Drop for Command {
    #[inline]
    fn drop(&mut self) {
        if stack::is_low() {
            stack::on_new_segment(|| {
                self.kind = CommandKind::Group(List::new());
                self.redirects.clear();
            });
        }
    }
}

#[derive(Debug)]
pub enum CommandKind {
    Simple(SimpleCommand),
    Pipeline(Pipeline),
    AndOr(Node, Vec<(Connector, Node)>),
    Background(Node),
    Group(List),
    Subshell(SubshellBody),
    If(If),
    Loop(Loop),
    For(Box<ForEach>),
    Select(Box<ForEach>),
    ArithmeticFor(Box<ArithmeticFor>),
    Case(Box<Case>),
    Arithmetic(Box<Arithmetic>),
    Conditional(Box<Condition>),
    Function(Rc<Function>),
    Coprocess(Box<Coprocess>),
}

/// A number that the executor keeps beside a node to remember a decision,
/// with a stamp that tells whether it still holds.
pub type Memo = Cell<(u32, u8)>;

#[derive(Debug, Default)]
pub struct SimpleCommand {
    pub assignments: Vec<Assignment>,
    pub words: Vec<Word>,
    /// The first word, if expanding it cannot change it.
    pub name: Option<Name>,
    /// The command is `declare` or its kin, whose arguments may be assignments.
    pub is_declaration: bool,
    /// What `name` meant when the command last ran.
    pub command_type: Memo,
}

#[derive(Debug)]
pub struct Pipeline {
    pub stages: Vec<Node>,
    pub is_negated: bool,
    pub timing: Option<Timing>,
}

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

/// The commands of `( )` or `$( )`.
#[derive(Debug, Default)]
pub struct SubshellBody {
    pub commands: List,
}

impl From<List> for SubshellBody {
    fn from(commands: List) -> Self {
        Self { commands }
    }
}

#[derive(Debug)]
pub struct If {
    /// The condition and the body of `if` and of each `elif`.
    pub branches: Vec<(List, List)>,
    pub otherwise: Option<List>,
}

#[derive(Debug)]
pub struct Loop {
    pub is_until: bool,
    pub condition: List,
    pub body: List,
}

#[derive(Debug)]
pub struct ForEach {
    /// As written; whether it is a valid name is checked when the loop runs.
    pub variable: Name,
    /// `None` without `in`.
    pub words: Option<Vec<Word>>,
    pub body: List,
}

#[derive(Debug)]
pub struct ArithmeticFor {
    pub start: Arithmetic,
    pub test: Arithmetic,
    pub step: Arithmetic,
    pub body: List,
}

#[derive(Debug)]
pub struct Case {
    pub subject: Word,
    pub arms: Vec<CaseArm>,
}

#[derive(Debug)]
pub struct CaseArm {
    pub patterns: Vec<PatternWord>,
    pub body: List,
    pub ending: ArmEnding,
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

#[derive(Debug)]
pub struct Function {
    /// As written, quotes and all.
    pub name: Name,
    /// A name with quotes or expansions is refused when the definition runs.
    pub has_plain_name: bool,
    pub body: FunctionBody,
    pub source: Rc<Source>,
    pub first_line: u32,
}

/// It stands for the compound command, whichever way that is held.
pub enum FunctionBody {
    Kept(Node),
    /// Parsed again from the source at first use.
    Deferred(LazyCell<Node, Box<dyn FnOnce() -> Node>>),
}

impl Deref for FunctionBody {
    type Target = Node;

    #[inline]
    fn deref(&self) -> &Node {
        match self {
            Self::Kept(body) => body,
            Self::Deferred(body) => body,
        }
    }
}

impl fmt::Debug for FunctionBody {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        Node::fmt(self, formatter)
    }
}

#[derive(Debug)]
pub struct Coprocess {
    pub name: Option<Word>,
    pub body: Node,
}
