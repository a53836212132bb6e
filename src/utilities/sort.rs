//! `sort [-nru]` on whole lines in the order of their bytes, and `uniq [-cdu]`.

use super::call::{Call, Status, lines, require};
use super::environment::Locale;
use super::options::Options;
use crate::text::{append, number};

pub fn sort(call: &mut Call) -> Option<Status> {
    let options = Options::parse(call.arguments, "nru")?;
    let operand = options.only_input()?;
    // `+1` is an old way to name a key.
    require(!operand.starts_with(b"+"))?;
    let text = call.read_text(operand)?;
    let mut sorted: Vec<_> = lines(&text).collect();
    call.spend(sorted.len() * 128)?;
    if options.has(b'n') {
        // Such lines are equal as numbers only if they are as text.
        require(
            sorted
                .iter()
                .all(|it| number::parse_canonical(it).is_some()),
        )?;
        require(call.environment.number_locale <= Locale::English)?;
        sorted.sort_unstable_by_key(|line| number::parse_canonical(line));
    } else {
        require(sorted.len() < 2 || call.environment.locale <= Locale::Plain)?;
        sorted.sort_unstable();
    }
    if options.has(b'u') {
        sorted.dedup();
    }
    if options.has(b'r') {
        sorted.reverse();
    }
    sorted.iter().for_each(|line| call.print_line(line));
    Some(0)
}

pub fn uniq(call: &mut Call) -> Option<Status> {
    let options = Options::parse(call.arguments, "cdu")?;
    let operand = options.only_input()?;
    require(!operand.starts_with(b"+"))?;
    // Older versions compare lines by the locale's order.
    require(call.environment.locale <= Locale::Plain)?;
    let text = call.read_text(operand)?;
    let all: Vec<_> = lines(&text).collect();
    for run in all.chunk_by(|first, second| first == second) {
        if options.has(if run.len() == 1 { b'd' } else { b'u' }) {
            continue;
        }
        if options.has(b'c') {
            append!(&mut call.output, format!("{:7} ", run.len()));
        }
        call.print_line(run[0]);
    }
    Some(0)
}
