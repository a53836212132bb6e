//! The three other languages. No shell code refers to them.
//!
//! Takes a request from the command line and gives a status, or shell code to
//! run. Start at the `serve` of a language.

mod basic;
mod common;
mod sushi;
mod urql;

use crate::env::Status;
pub use basic::serve as serve_basic;
pub use common::{LOAD_ERROR, print_json, read_program};
pub use sushi::serve as serve_sushi;
pub use urql::serve as serve_urql;

/// How a request ended.
pub enum Reply {
    Finished(Status),
    /// Shell code that is now to be run, with the script's arguments.
    Translated(Vec<u8>),
}
