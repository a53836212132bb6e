//! `cat [FILE…]`

use super::call::{Call, Status};
use super::options::Options;

pub fn cat(call: &mut Call) -> Option<Status> {
    for operand in Options::parse(call.arguments, "")?.inputs() {
        let text = call.read(operand)?;
        call.output.extend(text);
    }
    Some(0)
}
