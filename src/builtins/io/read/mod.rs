//! `read`.
//!
//! Takes a line of input, and assigns its fields. Start at [`read`];
//! `descriptor` gets the line, and `line` splits it.

mod descriptor;
mod line;

use super::delimiter_of;
use crate::builtins::errors::{MISUSE, bad_operand, not_a_name, required};
use crate::builtins::options::Options;
use crate::env::vars::{Attributes, split_reference};
use crate::env::{Field, Flow, Outcome, Result, Status};
use crate::exec::Shell;
use crate::expand::Mode;
use crate::syntax::Name;
use crate::sys::bytes;
use crate::sys::read_line::{Stop, take_from};
use crate::text::{self};
use descriptor::read_descriptor;
use line::Line;

const END_OF_INPUT: Status = 1;

pub fn read(
    shell: &mut Shell,
    arguments: &[Field],
    heredoc: Option<Vec<u8>>,
) -> Outcome {
    let options = Options::parse(shell, arguments, "Eersa:d:i:n:N:p:t:u:")?;
    match heredoc {
        Some(text) if can_do_without_descriptor(shell, &options) => {
            read_text(shell, &options, text)
        }
        Some(text) => {
            shell.with_input(text, |shell| read_descriptor(shell, &options))
        }
        None => read_descriptor(shell, &options),
    }
}

/// Arithmetic on what is assigned could start a program that reads the rest.
fn can_do_without_descriptor(shell: &Shell, options: &Options) -> bool {
    let only_stores =
        |name: &[u8]| {
            text::is_name(name)
                && !shell.env.vars.get(&Name::new(name)).is_some_and(
                    |variable| {
                        variable.has(Attributes::INTEGER | Attributes::NAMEREF)
                    },
                )
        };
    options
        .given
        .iter()
        .all(|given| b"rad".contains(&given.letter))
        && options.operands.iter().all(|name| only_stores(name))
        && only_stores(options.value(b'a').unwrap_or(b"REPLY"))
}

fn read_text(shell: &mut Shell, options: &Options, text: Vec<u8>) -> Outcome {
    let (mut line, mut rest) = (Line::new(shell.env.pool.buffer()), &text[..]);
    let delimiter = delimiter_of(options);
    let status = fill_line(&mut line, delimiter, options.has(b'r'), |out| {
        let (length, stop) = take_from(rest, Some(delimiter), usize::MAX, out);
        rest = &rest[length..];
        Ok(stop)
    })?;
    shell.env.pool.recycle(text);
    assign(shell, options, &line, false)?;
    shell.env.pool.recycle(line.text);
    Ok(status)
}

/// `take` appends the input up to the next delimiter, or a piece of it.
#[inline]
fn fill_line(
    line: &mut Line,
    delimiter: u8,
    is_raw: bool,
    mut take: impl FnMut(&mut Vec<u8>) -> Result<Stop>,
) -> Outcome {
    loop {
        let start = line.text.len();
        // A piece at a time, so that NULs never pile up.
        let stop = loop {
            let piece = line.text.len();
            let stop = take(&mut line.text)?;
            if bytes::find(0, &line.text[piece..]).is_some() {
                let piece = line.text.split_off(piece);
                line.text
                    .extend(piece.into_iter().filter(|&byte| byte != 0));
            }
            if stop != Stop::Limit {
                break stop;
            }
        };
        let is_continued = !is_raw && line.unescape_from(start);
        match stop {
            Stop::Delimiter if !is_continued => return Ok(0),
            Stop::Delimiter if delimiter == 0 => {}
            Stop::Delimiter => line.push_escaped(delimiter),
            _ => return Ok(END_OF_INPUT),
        }
    }
}

fn assign(
    shell: &mut Shell,
    options: &Options,
    line: &Line,
    is_unsplit: bool,
) -> Result<()> {
    let ifs = if is_unsplit {
        std::rc::Rc::new(crate::env::Ifs::new(Some(b"")))
    } else {
        shell.env.ifs().clone()
    };
    let mut fields = line.fields(&ifs);
    if let Some(array) = options.value(b'a') {
        let name = indexed_array(shell, array)?;
        let mut items = shell.env.pool.fields();
        fields.for_each(|field| items.push(field));
        return required(shell.expander().assign_array(
            &name,
            None,
            items.into(),
            Mode::Replace,
        )?);
    }
    let Some((last, others)) = options.operands.split_last() else {
        let reply = shell.env.names.reply.clone();
        return shell
            .expander()
            .assign_text(&reply, &line.text)?
            .then_some(())
            .ok_or(Flow::BuiltinFailed(MISUSE));
    };
    for name in others {
        if !shell
            .expander()
            .assign_reference(name, fields.next().unwrap_or_default())?
        {
            // As in bash, only a name that is refused is the lesser error.
            return Err(Flow::BuiltinFailed(
                if split_reference(name).is_some() {
                    MISUSE
                } else {
                    1
                },
            ));
        }
    }
    required(shell.expander().assign_reference(last, fields.rest())?)
}

/// The array that a builtin is to fill.
pub fn indexed_array(shell: &mut Shell, text: &[u8]) -> Result<Name> {
    if !text::is_name(text) {
        return Err(not_a_name(shell, text));
    }
    let name = shell
        .expander()
        .array_name(&Name::new(text))
        .ok_or(Flow::BuiltinFailed(1))?;
    required(shell.expander().check_writable(&name, None)?)?;
    if shell.expander().is_assoc(&name) {
        return Err(bad_operand(shell, text, "not an indexed array"));
    }
    Ok(name)
}
