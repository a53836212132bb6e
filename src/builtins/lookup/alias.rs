//! `alias` and `unalias`.

use std::rc::Rc;

use crate::builtins::errors::{bad_operand, fail, for_each, required, usage};
use crate::builtins::options::Options;
use crate::env::{Field, Opt, Outcome};
use crate::exec::Shell;
use crate::syntax::is_alias_name;
use crate::text::{self, join, quote};

pub(super) fn definition(
    name: &[u8],
    value: &[u8],
    is_command: bool,
) -> Vec<u8> {
    let start = match is_command {
        true if name.starts_with(b"-") => "alias -- ",
        true => "alias ",
        false => "",
    };
    join!(start, name, "=", quote::single(value), "\n")
}

pub fn alias(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    let options = Options::parse(shell, arguments, "p")?;
    let is_command = options.has(b'p') || !shell.env.is_on(Opt::Posix);
    if options.operands.is_empty() || options.has(b'p') {
        let all: Vec<u8> = shell
            .env
            .aliases
            .iter()
            .flat_map(|(name, value)| definition(name, value, is_command))
            .collect();
        required(shell.print(&all)? == 0)?;
    }
    for_each(options.operands, |operand| {
        match text::split_once(operand, b'=')
            .filter(|split| !split.0.is_empty())
        {
            Some((name, _)) if !is_alias_name(name) => {
                Err(fail(shell, &join!("`", name, "': invalid alias name")))
            }
            Some((name, value)) => {
                Rc::make_mut(&mut shell.env.aliases)
                    .insert(name.to_vec(), value.to_vec());
                Ok(())
            }
            None => match shell.env.aliases.get(operand) {
                Some(value) => required(
                    shell.print(&definition(operand, value, is_command))? == 0,
                ),
                None => Err(bad_operand(shell, operand, "not found")),
            },
        }
    })
}

pub fn unalias(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    let options = Options::parse(shell, arguments, "a")?;
    if options.has(b'a') {
        shell.env.aliases = Rc::default();
        return Ok(0);
    }
    if options.operands.is_empty() {
        return Err(usage(shell));
    }
    for_each(options.operands, |name| {
        Rc::make_mut(&mut shell.env.aliases)
            .remove(name)
            .map(drop)
            .ok_or_else(|| bad_operand(shell, name, "not found"))
    })
}
