//! The prompt: keys in, a frame out.
//!
//! Takes a terminal and gives commands to the executor. Start at `session`, the
//! loop of an interactive shell; then `editing`, which passes keys to `keyboard`
//! and has `view` lay out what `screen` draws.

mod complete;
mod console;
mod editing;
mod highlight;
mod history_view;
mod hooks;
mod key_reader;
mod keyboard;
pub mod line_reader;
mod mail;
mod matching;
mod reports;
mod screen;
mod search_list;
pub mod session;
mod simple;
mod status;
mod suggest;
#[cfg(test)]
mod tests;
mod unfinished;
mod view;
mod vocabulary;

pub use status::DEFAULT_PROMPT;
