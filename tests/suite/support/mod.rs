//! What the tests share.

pub mod language;
pub mod reference;
pub mod sandbox;
pub mod terminal;
