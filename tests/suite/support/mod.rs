//! What the tests share.

pub mod case_file;
pub mod language;
pub mod sandbox;
pub mod terminal;
