//! The syntax tree. It holds enough to print the source again, and keeps
//! what is worked out at first use (compiled patterns, arithmetic) in place.

mod command;
mod condition;
mod parameter;
mod redirect;
mod word;

pub use command::*;
pub use condition::*;
pub use parameter::*;
pub use redirect::*;
pub use word::*;
