//! Tools that watch a script run, each an [`Observer`](crate::exec::Observer)
//! of the executor.

mod coverage;
mod debugger;
mod profile;
mod walk;

pub use coverage::Coverage;
pub use debugger::Debugger;
pub use profile::Profiler;
