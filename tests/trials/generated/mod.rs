//! Tests on seeded, random input. `tests/README.md` says how to run them longer.

mod differential;
mod faults;
mod grammar;
mod properties;
pub mod settle;
mod utilities;

use std::ops::Range;

use libtest_mimic::Trial;

use crate::needs::test;

pub fn trials() -> Vec<Trial> {
    let mut trials = vec![
        test!(differential::builtins_do_what_they_do_in_bash, "bash 5.3"),
        test!(
            faults::signals_and_failures_do_what_they_do_in_bash,
            "bash 5.3"
        ),
        test!(properties::a_printed_tree_parses_as_the_same_tree),
        test!(properties::input_in_pieces_parses_as_it_does_whole),
        test!(properties::quoted_bytes_read_back),
    ];
    trials.extend(utilities::trials());
    trials
}

/// The seeds to try: `0..usual`, unless `SEEDS=FIRST..END` says otherwise.
fn seeds(usual: u64) -> Range<u64> {
    let Ok(range) = std::env::var("SEEDS") else {
        return 0..usual;
    };
    let (first, end) = range.split_once("..").expect("SEEDS=FIRST..END");
    first.parse().unwrap()..end.parse().unwrap()
}
