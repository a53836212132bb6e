//! Hands libFuzzer the target of `src/fuzzing` that `FUZZ_TARGET` names.

#![no_main]

use std::sync::LazyLock;

static TARGET: LazyLock<fn(&[u8])> = LazyLock::new(|| {
    let name = std::env::var("FUZZ_TARGET").unwrap_or_default();
    shell::fuzzing::target(&name)
        .unwrap_or_else(|| panic!("no target is named {name:?}"))
});

libfuzzer_sys::fuzz_target!(|input: &[u8]| TARGET(input));
