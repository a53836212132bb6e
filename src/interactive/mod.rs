//! Talking to a person at a terminal.

pub mod editor;
