//! What the tests share.

pub mod case_file;
pub mod sandbox;
pub mod terminal;
