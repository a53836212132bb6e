//! Tools that watch a script run, each an [`Observer`](crate::exec::Observer)
//! of the executor.

mod coverage;
mod profile;
mod walk;

pub use coverage::Coverage;
pub use profile::Profiler;
