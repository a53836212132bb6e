//! `wc` with one of `-c`, `-l`, `-m` and `-w`, on one input.

use super::call::{Call, Status, require};
use super::options::Options;
use crate::text::append;

pub fn wc(call: &mut Call) -> Option<Status> {
    let options = Options::parse(call.arguments, "clmw")?;
    let ([(unit, _)], operand) = (&options.given[..], options.only_input()?)
    else {
        return None;
    };
    let text = call.read(operand)?;
    // Some versions count a file's bytes without moving its offset.
    require(!(b"cm".contains(unit) && call.shares_offset()))?;
    let is_space = |byte: &u8| matches!(byte, b' ' | b'\t'..=b'\r');
    let count = match unit {
        b'c' => text.len(),
        b'l' => text.iter().filter(|&&byte| byte == b'\n').count(),
        b'm' if call.is_text(&text) => text.len(),
        // Versions differ on whether other bytes make a word.
        b'w' if text.iter().all(|it| it.is_ascii_graphic() || is_space(it)) => {
            text.split(is_space).filter(|word| !word.is_empty()).count()
        }
        _ => return None,
    };
    append!(&mut call.output, count);
    if !options.operands.is_empty() {
        require(!operand.contains(&b'\n'))?;
        append!(&mut call.output, " ", operand);
    }
    call.output.push(b'\n');
    Some(0)
}
