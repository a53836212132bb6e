//! Takes a loaded line, and gives one `Command` at a time. Start at `line`.
//!
//! The parser pulls tokens from the lexer, the lexer pulls characters from the
//! reader, and the reader evaluates a substitution only when its first
//! character is asked for. Nothing past a command's end is evaluated.

mod arguments;
mod command;
mod cursor;
mod lexer;
mod line;
mod operators;
mod parser;
mod reader;
mod skip;
mod substitution;
mod target;

pub use command::{Choice, Command};
pub use cursor::Code;
pub use line::{Reading, check};
