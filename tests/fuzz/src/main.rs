//! The fuzz targets, in one binary: `FUZZ_TARGET` names the one to run.

#![no_main]
// The targets reach only a part of the shell.
#![allow(dead_code, unused_imports, unexpected_cfgs)]

#[path = "../../../src/builtins/mod.rs"]
mod builtins;
#[path = "../../../src/env/mod.rs"]
mod env;
#[path = "../../../src/exec/mod.rs"]
mod exec;
#[path = "../../../src/expand/mod.rs"]
mod expand;
#[path = "../../../src/interactive/mod.rs"]
mod interactive;
#[path = "../../../src/lang/mod.rs"]
mod lang;
#[path = "../../../src/line_editor.rs"]
mod line_editor;
#[path = "../../../src/pattern/mod.rs"]
mod pattern;
#[path = "../../../src/source/mod.rs"]
mod source;
#[path = "../../../src/syntax/mod.rs"]
mod syntax;
#[path = "../../../src/sys/mod.rs"]
mod sys;
#[path = "../../../src/text/mod.rs"]
mod text;

mod evaluators;
mod parsers;

use std::sync::LazyLock;

use lang::Language;
use sys::locale::{self, Category};

static TARGET: LazyLock<fn(&[u8])> = LazyLock::new(|| {
    sys::stack::measure();
    locale::select(Category::Characters, b"C.UTF-8");
    match std::env::var("FUZZ_TARGET").unwrap_or_default().as_str() {
        "shell" => parsers::shell,
        "sushi" => parsers::sushi,
        "basic" => |input| parsers::check_and_dump(Language::Basic, input),
        "urql" => |input| parsers::check_and_dump(Language::Urql, input),
        "arithmetic" => evaluators::arithmetic,
        "pattern" => evaluators::pattern,
        "printf" => evaluators::printf,
        other => panic!("no target is named {other:?}"),
    }
});

libfuzzer_sys::fuzz_target!(|input: &[u8]| TARGET(input));
