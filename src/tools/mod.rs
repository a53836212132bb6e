//! Tools that watch a script run, each an [`Observer`](crate::exec::Observer)
//! of the executor: the profiler, coverage and the debugger.
//!
//! Takes the executor's events, and gives reports or a prompt. Start at the
//! `impl Observer` in each folder's `mod.rs`.

mod coverage;
mod debugger;
mod profile;
mod walk;

pub use coverage::Coverage;
pub use debugger::Debugger;
pub use profile::Profiler;
