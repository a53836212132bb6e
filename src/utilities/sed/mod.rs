//! `sed [-nEr] [-e SCRIPT] [-f FILE]`, with the commands in `script::Action`.
//!
//! Takes a call and gives its output, or declines. Start at [`sed`]; `script`
//! parses the commands, and `editor` runs them.

mod editor;
mod script;

use super::call::{Call, STDIN, Status, require};
use super::options::Options;
use super::regex::Syntax;

pub fn sed(call: &mut Call) -> Option<Status> {
    let mut options = Options::parse(call.arguments, "nEre:f:")?;
    let (mut pieces, mut syntax) = (Vec::new(), Syntax::Basic);
    for &(letter, value) in &options.given {
        match letter {
            b'e' => pieces.push(value.to_vec()),
            b'f' if value != STDIN => pieces.push(call.read(value)?),
            // It counts only for the scripts that follow it.
            b'E' | b'r' if pieces.is_empty() => syntax = Syntax::Extended,
            b'n' => {}
            _ => return None,
        }
    }
    if pieces.is_empty() {
        require(!options.operands.is_empty())?;
        pieces.push(options.operands.remove(0).to_vec());
    }
    let commands = script::parse(call, &pieces, syntax)?;
    let mut text = Vec::new();
    for operand in options.inputs() {
        require(matches!(text[..], [] | [.., b'\n']))?;
        require(*operand != STDIN || options.operands.len() <= 1)?;
        text.extend(call.read_text(operand)?);
    }
    let end = editor::run(call, &commands, &text, !options.has(b'n'))?;
    if end < text.len() {
        call.stop_early(options.inputs()[0], Some(end))?;
    }
    Some(0)
}
