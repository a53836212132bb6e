//! The syntax tree. It holds enough to print the source again, and keeps
//! what is worked out at first use (compiled patterns, arithmetic) in place.
//!
//! The parser gives it, and expansion, the executor and the printers take it.
//! Start at [`Command`] in `nodes`.

mod command;
mod nodes;
mod operators;
mod word;

pub use nodes::{
    Arithmetic, ArithmeticFor, ArrayElement, Assignment, Backquoted, Case,
    CaseArm, Command, CommandKind, Condition, Coprocess, Descriptor, ForEach,
    Function, FunctionBody, Heredoc, If, List, Loop, Node, Operation,
    Parameter, Part, PartKind, PatternWord, Pipeline, Redirect, SimpleCommand,
    Subject, Subscript, SubshellBody, Text, Word,
};
pub use operators::{
    ArmEnding, BinaryTest, Connector, Joining, RedirectOperator, ReplaceScope,
    Side, Test, Timing, unary_test,
};
pub use word::{is_constant, only, span_of};
