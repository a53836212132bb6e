//! Talking to a person at a terminal.

mod complete;
mod display;
mod editing;
mod highlight;
mod intake;
mod keyboard;
pub mod line_reader;
mod mail;
pub mod session;
mod shell_actions;
#[cfg(test)]
mod tests;
mod view;
