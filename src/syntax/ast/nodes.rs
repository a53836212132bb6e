//! The types of the tree, from a command down to a parameter. They stand in one
//! file since they nest: a command has words, and a word can hold commands.

use std::cell::{Cell, LazyCell, OnceCell};
use std::rc::Rc;

use smallvec::SmallVec;

use super::operators::{
    ArmEnding, BinaryTest, Connector, Joining, RedirectOperator, ReplaceScope,
    Side, Test, Timing,
};
use crate::pattern::{Greed, PatternCache};
use crate::source::{Source, SourceMap, Span};
use crate::syntax::Name;
use crate::syntax::arith::Template;
use crate::sys::fd::Fd;
use crate::text::chars;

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
    /// Interned at first use, since most commands of a library never run.
    pub(super) name: OnceCell<Name>,
    /// The command is `declare` or its kin, whose arguments may be assignments.
    pub is_declaration: bool,
    /// What `name` meant when the command last ran.
    pub command_type: Memo,
}

#[derive(Debug, Default)]
pub struct Pipeline {
    pub stages: Vec<Node>,
    pub is_negated: bool,
    pub timing: Option<Timing>,
}

/// The commands of `( )` or `$( )`.
#[derive(Debug, Default)]
pub struct SubshellBody {
    pub commands: List,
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

#[derive(Debug)]
pub struct Coprocess {
    pub name: Option<Word>,
    pub body: Node,
}

#[derive(Debug)]
pub enum Condition {
    /// An operator's letter, and its operand. A lone word is `-n`.
    Unary(u8, Vec<Part>),
    Binary {
        left: Vec<Part>,
        operator: BinaryTest,
        spelling: Box<[u8]>,
        right: PatternWord,
    },
    Not(Box<Condition>),
    Parenthesized(Box<Condition>),
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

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

/// Most pieces of a script are short enough to need no allocation.
pub type Text = SmallVec<[u8; 16]>;

#[derive(Debug)]
pub struct Part {
    pub kind: PartKind,
    pub span: Span,
}

// With a tag of one byte, each move would copy the rest at odd addresses.
#[derive(Debug)]
#[repr(u32)]
pub enum PartKind {
    /// Characters with no quotes of their own.
    Literal(Text),
    /// A character after a backslash.
    Escaped(Text),
    /// `'…'`, or the value of `$'…'`.
    SingleQuoted(Text),
    DoubleQuoted(Vec<Part>),
    /// What follows a `~`, up to the slash.
    Tilde(Text),
    /// `$name` or `${name}`: the commonest parameter, without a detour.
    Variable {
        has_braces: bool,
        name: Name,
    },
    Parameter(Box<Parameter>),
    /// `$(…)`
    Command(Box<SubshellBody>),
    /// `${ …; }` or, if its value is that of `REPLY`, `${| …; }`.
    Funsub {
        yields_reply: bool,
        body: Box<SubshellBody>,
    },
    Backquoted(Box<Backquoted>),
    /// `$((…))`
    Arithmetic(Box<Arithmetic>),
    /// `<(…)` or, if the script writes to it, `>(…)`.
    Process {
        is_output: bool,
        body: Box<SubshellBody>,
    },
    /// `(…)` after the `=` of an assignment.
    Array(Rc<[ArrayElement]>),
    /// A `${…}` that makes no sense, which is an error only when expanded.
    BadSubstitution(Text),
    /// The `$(` of `"${name-'$('}"`, which is an error only when expanded.
    Unfinished(Text),
}

/// A command substitution in backquotes. Its syntax errors show only when it
/// is expanded.
#[derive(Debug)]
pub struct Backquoted {
    pub written: Vec<u8>,
    /// Without the backslashes that only the backquotes needed.
    pub script: Vec<u8>,
    pub map: SourceMap,
    /// `None` inside if the script does not parse as a whole.
    pub body: OnceCell<Option<SubshellBody>>,
}

/// An arithmetic expression or a subscript. It is kept as the parts of a word
/// since it expands as text first, and since a subscript may be a key.
#[derive(Debug, Default)]
pub struct Arithmetic {
    pub parts: Vec<Part>,
    pub(super) template: OnceCell<Option<Box<Template>>>,
}

#[derive(Debug, Default)]
pub struct Word {
    pub parts: Vec<Part>,
    pub span: Span,
    /// An unquoted `{` with a `}` after it.
    pub has_braces: bool,
    /// One literal that no expansion touches.
    pub is_plain: bool,
    /// It has the form `name=…`.
    pub is_assignment: bool,
}

/// A word that is matched against something.
#[derive(Debug)]
pub struct PatternWord {
    pub parts: Vec<Part>,
    pub is_constant: bool,
    pub cache: PatternCache,
}

#[derive(Debug)]
pub struct Assignment {
    pub name: Name,
    pub subscript: Option<Box<Arithmetic>>,
    pub appends: bool,
    pub value: Vec<Part>,
    /// It is `name=$name…` or `name="$name…"`.
    pub starts_with_itself: bool,
    pub span: Span,
}

#[derive(Debug)]
pub struct ArrayElement {
    /// The `[key]` of `[key]=value`.
    pub key: Option<Arithmetic>,
    pub appends: bool,
    pub value: Word,
}

#[derive(Debug)]
pub struct Parameter {
    pub subject: Subject,
    pub subscript: Option<Subscript>,
    /// `${!name}`
    pub is_indirect: bool,
    pub operation: Operation,
    pub has_braces: bool,
}

#[derive(Clone, Debug)]
pub enum Subject {
    Variable(Name),
    Positional(usize),
    /// `$@` or `$*`
    Arguments(Joining),
    /// One of `# ? - $ !`.
    Special(u8),
}

#[derive(Debug)]
pub enum Subscript {
    All(Joining),
    Index(Arithmetic),
}

#[derive(Debug)]
pub enum Operation {
    Value,
    /// `${#name}`
    Length,
    /// `${!name[@]}`
    Keys,
    /// `${!prefix@}`
    Names(Joining),
    /// `${name:-word}` and its kin. With the colon, empty counts as unset.
    Test {
        test: Test,
        has_colon: bool,
        word: Vec<Part>,
    },
    Remove {
        side: Side,
        greed: Greed,
        pattern: PatternWord,
    },
    Replace {
        scope: ReplaceScope,
        pattern: PatternWord,
        replacement: Option<Vec<Part>>,
    },
    Slice {
        offset: Arithmetic,
        length: Option<Arithmetic>,
    },
    ChangeCase {
        case: chars::Case,
        is_for_all: bool,
        pattern: PatternWord,
    },
    /// `${name@Q}` and its kin, with the letter.
    Transform(u8),
}
