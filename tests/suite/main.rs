//! Tests that drive the real binary. `tests/README.md` says how to add one.

mod basic;
mod cases;
mod generated;
mod nesting;
mod prompt;
mod shell;
mod support;
mod sushi;
mod urql;
