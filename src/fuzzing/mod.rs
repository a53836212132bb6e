//! What the package in `tests/fuzz` calls, with the feature `fuzzing`.
//!
//! A target takes any bytes, starts no program, and panics at a fault. Start at
//! [`target`].

mod evaluators;
mod parsers;
mod utilities;

use crate::lang;
use crate::sys::locale::{self, Category};
use crate::sys::stack;

/// Prepares the process, and gives the fuzz target of that name.
pub fn target(name: &str) -> Option<fn(&[u8])> {
    stack::measure();
    locale::select(Category::Characters, b"C.UTF-8");
    Some(match name {
        "shell" => parsers::shell,
        "sushi" => parsers::sushi,
        "basic" => |input| parsers::check_and_dump(lang::serve_basic, input),
        "urql" => |input| parsers::check_and_dump(lang::serve_urql, input),
        "arithmetic" => evaluators::arithmetic,
        "pattern" => evaluators::pattern,
        "printf" => evaluators::printf,
        "utilities" => utilities::call,
        _ => return None,
    })
}
