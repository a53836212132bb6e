//! A fast shell that runs bash scripts unchanged. This library exists for the
//! binary, and has no interface of its own: see `docs/architecture.md`.

mod builtins;
mod cli;
mod diagnostic;
mod env;
mod exec;
mod expand;
mod history;
mod interactive;
mod keymap;
mod lang;
mod line_editor;
mod pattern;
mod request;
mod source;
mod syntax;
mod sys;
mod text;
mod tools;
mod utilities;

// Compiled with the tests too, so that a change which breaks it shows at once.
#[cfg(any(test, feature = "fuzzing"))]
#[doc(hidden)]
pub mod fuzzing;

#[doc(hidden)]
pub use {cli::run, sys::alloc::Allocator, sys::entry::c_list};
