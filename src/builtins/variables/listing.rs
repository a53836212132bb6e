//! Showing variables and functions, in forms that read back.

use super::declaration::Request;
use crate::builtins::errors::{bad_operand, required};
use crate::env::vars::{Attributes, Value, Variable};
use crate::env::{
    Definition, Env, Opt, Outcome, Result, is_listed_as_last_read,
};
use crate::exec::Shell;
use crate::syntax::{Name, print};
use crate::text::{append, join, quote};

/// A line for each variable that `line` has one for.
fn lines(
    env: &mut Env,
    line: impl Fn(&Name, &Variable) -> Option<Vec<u8>>,
) -> Vec<u8> {
    let mut text = Vec::new();
    for name in env.vars.names() {
        let variable = if is_listed_as_last_read(&name)
            && !(matches!(name.bytes(), b"BASH_ARGC" | b"BASH_ARGV")
                && env.is_on(Opt::Extdebug))
        {
            env.vars.get(&name)
        } else {
            env.variable(&name)
        };
        if let Some(line) = variable.and_then(|variable| line(&name, variable))
        {
            append!(&mut text, line, "\n");
        }
    }
    text
}

/// What `set` alone prints.
pub fn list_all(shell: &mut Shell) -> Outcome {
    let quoted = |text: &[u8]| match text {
        [] => Vec::new(),

        _ => quote::if_needed(text),
    };
    let is_posix = shell.env.is_on(Opt::Posix);
    let plainly_quoted = |text: &[u8]| {
        if quote::has_special(text) {
            quote::single(text)
        } else {
            text.to_vec()
        }
    };
    let mut text = lines(shell.env, |name, variable| {
        variable.is_assigned().then(|| {
            variable.assignment(
                name,
                if is_posix { plainly_quoted } else { quoted },
            )
        })
    });
    for definition in shell.env.functions.sorted().iter().filter(|_| !is_posix)
    {
        append!(&mut text, print::function(&definition.function), "\n");
    }
    shell.print(&text)
}

fn matches(request: &Request, variable: &Variable) -> bool {
    let is_of_kind = match variable.value {
        Value::Indexed(_) => !request.is_assoc,
        Value::Assoc(_) => !request.is_indexed,
        _ => !request.is_indexed && !request.is_assoc,
    };
    is_of_kind && (request.added.is_empty() || variable.has(request.added))
}

pub fn list_matching(shell: &mut Shell, request: &Request) -> Outcome {
    let text = lines(shell.env, |name, variable| {
        matches(request, variable).then(|| variable.declaration(name))
    });
    shell.print(&text)
}

/// `export -p` and `readonly -p` in POSIX mode.
pub fn list_for_posix(shell: &mut Shell, request: &Request) -> Outcome {
    let builtin = shell.env.running.builtin;
    let text = lines(shell.env, |name, variable| {
        let kind = if variable.value.is_array() {
            join!("-", variable.letters()[0], " ")
        } else {
            Vec::new()
        };
        matches(request, variable).then(|| {
            join!(builtin, " ", kind, variable.assignment(name, quote::double))
        })
    });
    shell.print(&text)
}

/// Whether `local -` has run in this scope.
fn saves_options(shell: &Shell, scope: u32) -> bool {
    shell
        .rt
        .context
        .saved_options
        .last()
        .is_some_and(|saved| saved.0 == scope)
}

pub fn show_local(shell: &mut Shell, name: &[u8], scope: u32) -> Result<()> {
    match Name::existing(name)
        .and_then(|name| shell.env.vars.get_in(&name, scope))
    {
        Some(_) => show_variable(shell, name),
        None if name == b"-" && saves_options(shell, scope) => {
            required(shell.print(b"local -\n")? == 0)
        }
        None => Err(bad_operand(shell, name, "not found")),
    }
}

pub fn list_locals(shell: &mut Shell, scope: u32) -> Outcome {
    let mut text = join!(if saves_options(shell, scope) {
        "local -\n"
    } else {
        ""
    });
    for name in shell.env.vars.names_in(scope) {
        text.extend(
            shell
                .env
                .vars
                .get_in(&name, scope)
                .into_iter()
                .flat_map(|variable| join!(variable.declaration(&name), "\n")),
        );
    }
    shell.print(&text)
}

pub fn show_variable(shell: &mut Shell, name: &[u8]) -> Result<()> {
    let line = Name::existing(name).and_then(|name| {
        Some(join!(shell.env.variable(&name)?.declaration(&name), "\n"))
    });
    let line = line.ok_or_else(|| bad_operand(shell, name, "not found"))?;
    required(shell.print(&line)? == 0)
}

fn declaration(definition: &Definition) -> Vec<u8> {
    let is_set = |letter: &u8| {
        Attributes::of_letter(*letter)
            .is_some_and(|attribute| definition.attributes.contains(attribute))
    };
    join!(
        "declare -f",
        b"rtx".iter().copied().filter(is_set).collect::<Vec<u8>>(),
        " ",
        definition.function.name,
        "\n"
    )
}

fn function_with_attributes(
    definition: &Definition,
    is_brief: bool,
) -> Vec<u8> {
    match is_brief {
        true => declaration(definition),
        false if definition.attributes.is_empty() => {
            join!(print::function(&definition.function), "\n")
        }
        false => join!(
            print::function(&definition.function),
            "\n",
            declaration(definition)
        ),
    }
}

/// Lists the functions with any `wanted` attribute, or all if none is wanted.
pub fn list_functions(
    shell: &mut Shell,
    wanted: Attributes,
    is_brief: bool,
) -> Outcome {
    let all = shell.env.functions.sorted();
    let listed = all.iter().filter(|definition| {
        wanted.is_empty() || definition.attributes.intersects(wanted)
    });
    shell.print(
        &listed
            .flat_map(|definition| {
                function_with_attributes(definition, is_brief)
            })
            .collect::<Vec<u8>>(),
    )
}

pub fn named_function(
    env: &Env,
    definition: &Definition,
    is_brief: bool,
    has_attributes: bool,
) -> Vec<u8> {
    let function = &definition.function;
    match is_brief {
        _ if has_attributes => function_with_attributes(definition, is_brief),
        true if env.is_on(Opt::Extdebug) => join!(
            function.name,
            " ",
            function.first_line,
            " ",
            function.source.name,
            "\n"
        ),
        true => join!(function.name, "\n"),
        false => join!(print::function(function), "\n"),
    }
}
