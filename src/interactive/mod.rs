//! Talking to a person at a terminal.

mod complete;
mod editing;
pub mod editor;
mod errands;
mod highlight;
mod key_bytes;
mod keyboard;
pub mod line_reader;
mod live;
mod mail;
pub mod session;
mod view;
