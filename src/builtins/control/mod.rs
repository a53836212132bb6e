//! Builtins that decide what runs next.

mod leave;
mod run;

pub use leave::{break_loops, continue_loop, exit, logout, return_from, shift};
pub use run::{caller, eval, exec, source};
