//! The tools that watch a script.

mod coverage;
mod profile;
