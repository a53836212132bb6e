//! The working directory, and the stack of earlier ones.

mod change;
pub mod spelling;
mod stack;

pub use change::{cd, pwd};
pub use stack::{dirs, popd, pushd};
