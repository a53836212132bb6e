//! `declare`, `local`, `export` and `readonly`: their options.

use super::declaration::{Request, Scope};
use super::listing;
use crate::builtins::errors::{
    bad_operand, fail, for_each, not_a_name, required,
};
use crate::builtins::options::Options;
use crate::env::vars::Attributes;
use crate::env::{Field, Flow, Opt, Outcome, Result};
use crate::exec::Shell;
use crate::expand::ArrayItems;
use crate::syntax::Name;
use crate::text::{is_name, join, split_once};

const DECLARE_LETTERS: &str = "+aAcfFgiIlnprtux";

fn request_of(options: &Options, scope: Scope) -> Request {
    let mut request = Request::new(scope);
    for given in &options.given {
        match (given.letter, given.is_on) {
            (b'a', true) => request.is_indexed = true,
            (b'A', true) => request.is_assoc = true,
            (b'a', false) => request.removes_indexed = true,
            (b'A', false) => request.removes_assoc = true,
            (b'I', _) => request.inherits = true,
            (letter, true) => {
                request.added |=
                    Attributes::of_letter(letter).unwrap_or_default()
            }
            (letter, false) => {
                request.removed |=
                    Attributes::of_letter(letter).unwrap_or_default()
            }
        }
    }
    // One case replaces the others, and two cancel out.
    match (request.added & Attributes::CASES).bits().count_ones() {
        0 => {}
        1 => request.removed |= Attributes::CASES - request.added,
        _ => request.removed |= Attributes::CASES,
    }
    if request.is_indexed || request.is_assoc {
        request.added -= Attributes::NAMEREF;
    }
    request
}

pub fn declare(
    shell: &mut Shell,
    arguments: &[Field],
    array: Option<ArrayItems>,
) -> Outcome {
    let options = Options::parse(shell, arguments, DECLARE_LETTERS)?;
    declare_with(shell, array, &options)
}

pub fn local(
    shell: &mut Shell,
    arguments: &[Field],
    array: Option<ArrayItems>,
) -> Outcome {
    let options = Options::parse(shell, arguments, DECLARE_LETTERS)?;
    let Some(scope) = shell.env.vars.function_scope() else {
        return Err(fail(shell, b"can only be used in a function"));
    };
    if options.operands.is_empty() && !options.has(b'f') {
        return listing::list_locals(shell, scope);
    }
    if options.has(b'p') && options.last_of(b"fF").is_none() {
        return for_each(options.operands, |name| {
            listing::show_local(shell, name, scope)
        });
    }
    declare_with(shell, array, &options)
}

#[inline]
fn declare_with(
    shell: &mut Shell,
    array: Option<ArrayItems>,
    options: &Options,
) -> Outcome {
    let scope = shell
        .env
        .vars
        .function_scope()
        .filter(|_| !options.has(b'g'));
    let request =
        request_of(options, scope.map_or(Scope::Global, Scope::Local));
    if options.has(b'f') || options.has(b'F') {
        return declare_functions(shell, options, &request);
    }
    match options.operands {
        [] if !options.has(b'p') && !request.selects() => {
            listing::list_all(shell)
        }
        [] => listing::list_matching(shell, &request),
        names if options.has(b'p') => {
            for_each(names, |name| listing::show_variable(shell, name))
        }
        operands => request.apply_to_all(shell, array, operands),
    }
}

fn declare_functions(
    shell: &mut Shell,
    options: &Options,
    request: &Request,
) -> Outcome {
    let is_brief = options.has(b'F');
    if let Some(letter) = b"aAin".iter().find(|&&letter| options.has(letter))
        && !options.operands.is_empty()
    {
        return Err(fail(shell, &join!("-", letter, ": invalid option")));
    }
    if options.operands.is_empty() {
        return listing::list_functions(shell, request.added, is_brief);
    }
    let changes =
        !(request.added | request.removed).is_empty() && !options.has(b'p');
    for_each(options.operands, |name| {
        match shell.env.functions.find(name).cloned() {
            _ if shell.env.is_on(Opt::Posix)
                && !is_name(name)
                && !name.contains(&b'=') =>
            {
                Err(not_a_name(shell, name))
            }
            _ if split_once(name, b'=')
                .is_some_and(|split| is_name(split.0))
                && !options.has(b'p') =>
            {
                Err(fail(shell, b"cannot use `-f' to make functions"))
            }
            None if options.has(b'p') => {
                Err(bad_operand(shell, name, "not found"))
            }
            None => Err(Flow::BuiltinFailed(1)),
            Some(_) if changes => change_function(shell, name, request),
            Some(definition) => required(
                shell.print(&listing::named_function(
                    shell.env,
                    &definition,
                    is_brief,
                    options.has(b'p'),
                ))? == 0,
            ),
        }
    })
}

fn change_function(
    shell: &mut Shell,
    name: &[u8],
    request: &Request,
) -> Result<()> {
    let Some(definition) = shell.env.functions.find(name) else {
        return Err(bad_operand(shell, name, "not a function"));
    };
    if (definition.attributes & request.removed).contains(Attributes::READONLY)
    {
        return Err(bad_operand(shell, name, "readonly function"));
    }
    if request.added.contains(Attributes::EXPORT)
        && name.iter().any(|byte| b"/=".contains(byte))
    {
        return Err(bad_operand(shell, name, "cannot export"));
    }
    shell.env.functions.change_attributes(
        &Name::new(name),
        request.added,
        request.removed,
    );
    Ok(())
}

pub fn export(
    shell: &mut Shell,
    arguments: &[Field],
    array: Option<ArrayItems>,
) -> Outcome {
    mark(shell, arguments, array, Attributes::EXPORT)
}

pub fn readonly(
    shell: &mut Shell,
    arguments: &[Field],
    array: Option<ArrayItems>,
) -> Outcome {
    mark(shell, arguments, array, Attributes::READONLY)
}

fn mark(
    shell: &mut Shell,
    arguments: &[Field],
    array: Option<ArrayItems>,
    attribute: Attributes,
) -> Outcome {
    let options = Options::parse(shell, arguments, "aAfnp")?;
    let mut request = Request {
        is_indexed: options.has(b'a'),
        is_assoc: options.has(b'A'),
        ..Request::new(Scope::Visible)
    };
    match options.has(b'n') && !options.operands.is_empty() {
        true => request.removed = attribute - Attributes::READONLY,
        false => request.added = attribute,
    }
    match options.operands {
        [] if options.has(b'f') => {
            listing::list_functions(shell, attribute, false)
        }
        [] if shell.env.is_on(Opt::Posix) => {
            listing::list_for_posix(shell, &request)
        }
        [] => listing::list_matching(shell, &request),
        names if options.has(b'f') => {
            for_each(names, |name| change_function(shell, name, &request))
        }
        operands if shell.env.is_on(Opt::Posix) => {
            let mut array = array;
            for operand in operands {
                let status = request.apply_to_all(
                    shell,
                    array.take(),
                    std::slice::from_ref(operand),
                )?;
                if status != 0 {
                    return Err(shell.builtin_error(status));
                }
            }
            Ok(0)
        }
        operands => request.apply_to_all(shell, array, operands),
    }
}
