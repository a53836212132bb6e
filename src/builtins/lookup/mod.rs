//! Builtins about what a command's name means.
//!
//! Each takes names and gives a status. Start at `describe` for `type` and
//! `command -v`, or at `run` for `command`, `builtin` and `enable`.

mod alias;
mod describe;
mod hash;
mod run;

pub use alias::{alias, unalias};
pub use describe::type_of;
pub use hash::hash;
pub use run::{builtin, command, enable};
