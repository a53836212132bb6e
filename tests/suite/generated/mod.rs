//! Tests on seeded, random input. `tests/README.md` says how to run them longer.

mod differential;
mod grammar;
mod properties;

use std::ops::Range;

/// The seeds to try: `0..usual`, unless `SEEDS=FIRST..END` says otherwise.
fn seeds(usual: u64) -> Range<u64> {
    let Ok(range) = std::env::var("SEEDS") else {
        return 0..usual;
    };
    let (first, end) = range.split_once("..").expect("SEEDS=FIRST..END");
    first.parse().unwrap()..end.parse().unwrap()
}
