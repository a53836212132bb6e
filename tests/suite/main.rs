//! Tests that drive the real binary and need more than a script. The cases of
//! `tests/cases` run with `cargo test --test trials`: see `tests/README.md`.

mod basic;
mod layout;
mod nesting;
mod prompt;
mod shell;
mod support;
mod sushi;
mod tools;
mod urql;
