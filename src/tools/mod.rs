//! Tools that watch a script run, each an [`Observer`](crate::exec::Observer)
//! of the executor.

mod profile;

pub use profile::Profiler;
