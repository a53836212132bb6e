//! `seq [-s TEXT] [FIRST [STEP]] LAST`, for integers.

use super::call::{Call, Status, require};
use crate::text::{append, number};

pub fn seq(call: &mut Call) -> Option<Status> {
    let (separator, operands) = match call.arguments {
        [option, text, rest @ ..] if option == b"-s" => (&text[..], rest),
        [option, rest @ ..] if let [b'-', b's', text @ ..] = &option[..] => {
            (text, rest)
        }
        operands => (&b"\n"[..], operands),
    };
    // These are exact even where the program has only `double`.
    let integer = |text: &Vec<u8>| {
        number::parse_canonical(text).filter(|it| it.abs() < 1 << 52)
    };
    let numbers: Vec<_> =
        operands.iter().map(integer).collect::<Option<_>>()?;
    let (first, step, last) = match numbers[..] {
        [last] => (1, 1, last),
        [first, last] => (first, 1, last),
        [first, step, last] if step != 0 => (first, step, last),
        _ => return None,
    };
    if (last - first).signum() == -step.signum() {
        return Some(0);
    }
    let steps = (last - first) / step;
    require(steps < 50_000)?;
    append!(&mut call.output, first);
    for index in 1..=steps {
        call.spend(8)?;
        append!(&mut call.output, separator, first + index * step);
    }
    call.output.push(b'\n');
    Some(0)
}
