//! The working directory, and the stack of earlier ones.
//!
//! Each builtin takes a path or a place in the stack, and gives a status. Start
//! at `change` for `cd`, or at `stack` for `pushd`.

mod change;
pub mod spelling;
mod stack;

pub use change::{cd, pwd};
pub use stack::{dirs, popd, pushd};
