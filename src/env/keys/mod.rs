//! What the keys do at the prompt.

pub mod function;
