//! `command`, `builtin` and `enable`.

use super::describe::{Search, Style};
use crate::builtins::errors::{
    bad_operand, check_unrestricted, fail, for_each,
};
use crate::builtins::options::{Options, operands};
use crate::env::{Field, Flow, Outcome, Status};
use crate::exec::Shell;
use crate::sys::stack;
use crate::text::{append, join};

/// Where the standard utilities are.
const STANDARD_PATH: &[u8] = b"/bin:/usr/bin";

pub fn command(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    let options = Options::parse(shell, arguments, "pvV")?;
    let Some((name, rest)) = options.operands.split_first() else {
        return Ok(0);
    };
    let list = options.has(b'p').then_some(STANDARD_PATH);
    if list.is_some() {
        check_unrestricted(shell, b"-p")?;
    }
    if let Some(letter) = options.last_of(b"vV") {
        let style = if letter == b'v' {
            Style::Command
        } else {
            Style::Sentence
        };
        let search = Search {
            style,
            finds_all: false,
            skips_functions: false,
            finds_only_files: false,
            list,
        };
        let mut is_any_found = false;
        for name in options.operands {
            is_any_found |= search.describe(shell, name)?;
        }
        return Ok(Status::from(!is_any_found));
    }
    match shell.rt.builtins.find(name) {
        Some(builtin) => {
            stack::with_room(|| shell.call_builtin(builtin, rest, false))
        }
        None => shell.run_program(options.operands, list),
    }
}

pub fn builtin(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    let Some((name, rest)) = operands(shell, arguments)?.split_first() else {
        return Ok(0);
    };
    let builtin = shell
        .rt
        .builtins
        .find(name)
        .ok_or_else(|| not_a_builtin(shell, name))?;
    stack::with_room(|| shell.call_builtin(builtin, rest, false))
}

fn not_a_builtin(shell: &Shell, name: &[u8]) -> Flow {
    bad_operand(shell, name, "not a shell builtin")
}

pub fn enable(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    let options = Options::parse(shell, arguments, "adnpsf:")?;
    if let Some(file) = options.value(b'f') {
        return Err(fail(
            shell,
            &join!(
                "cannot open shared object ",
                file,
                ": this shell loads no builtins"
            ),
        ));
    }
    let enables = !options.has(b'n');
    if options.operands.is_empty() || options.has(b'p') {
        let mut text = Vec::new();
        for (builtin, is_enabled) in shell.rt.builtins.all() {
            if (options.has(b'a') || is_enabled == enables)
                && (!options.has(b's') || builtin.is_special())
            {
                append!(
                    &mut text,
                    if is_enabled { "enable " } else { "enable -n " },
                    builtin.name,
                    "\n"
                );
            }
        }
        return shell.print(&text);
    }
    shell.env.functions.note_change();
    for_each(options.operands, |name| {
        if options.has(b'd')
            && shell
                .rt
                .builtins
                .all()
                .any(|(it, _)| it.name.as_bytes() == name)
        {
            return Err(bad_operand(shell, name, "not dynamically loaded"));
        }
        if enables && shell.rt.builtins.find(name).is_none() {
            check_unrestricted(shell, name)?;
        }
        if shell.rt.builtins.set_enabled(name, enables) {
            Ok(())
        } else {
            Err(not_a_builtin(shell, name))
        }
    })
}
