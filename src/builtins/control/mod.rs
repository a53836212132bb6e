//! Builtins that decide what runs next.
//!
//! They take arguments, and often give a `Flow`. Start at `leave` for `exit`,
//! `return` and `break`, or at `run` for `eval`, `source` and `exec`.

mod leave;
mod run;

pub use leave::{break_loops, continue_loop, exit, logout, return_from, shift};
pub use run::{caller, eval, exec, source};
