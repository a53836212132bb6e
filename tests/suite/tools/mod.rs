//! The tools that watch a script.

mod coverage;
mod debugger;
mod mask;
mod profile;
