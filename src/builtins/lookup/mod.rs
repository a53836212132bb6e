//! Builtins about what a command's name means.

mod alias;
mod describe;
mod hash;
mod run;

pub use alias::{alias, unalias};
pub use describe::type_of;
pub use hash::hash;
pub use run::{builtin, command, enable};
