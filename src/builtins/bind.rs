//! `bind`.

use std::rc::Rc;

use super::errors::fail;
use super::options::Options;
use crate::env::{Field, Opt, Outcome, Result};
use crate::exec::Shell;
use crate::keymap::function::{FUNCTIONS, Function};
use crate::keymap::inputrc::{self, Reader, Target};
use crate::keymap::{Binding, Keymap, Keys, notation};
use crate::text::{append, join};

/// The bindings, which are set up when they are first needed.
pub fn keys(shell: &mut Shell) -> Rc<Keys> {
    let keys = shell.rt.keys.get_or_insert_with(|| {
        let mut keys = Rc::default();
        let mut reader = Reader::new(shell.env, &mut keys);
        reader.read_defaults();
        reader.read_own_file();
        keys
    });
    keys.clone()
}

fn reader<'a>(shell: &'a mut Shell, target: Option<Target>) -> Reader<'a> {
    keys(shell);
    let mut reader =
        Reader::new(shell.env, shell.rt.keys.get_or_insert_default());
    reader.target = target.unwrap_or(reader.target);
    reader
}

pub fn read_inputrc(shell: &mut Shell) {
    reader(shell, None).read_own_file();
}

pub fn bind(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    if !shell.env.is_on(Opt::Emacs) && !shell.env.is_on(Opt::Vi) {
        shell.env.complain(b"warning: line editing not enabled");
    }
    let options = Options::parse(shell, arguments, "lpPsSvVXf:q:u:m:r:x:")?;
    let named = |name| {
        Target::named(name).ok_or_else(|| {
            fail(shell, &join!("`", name, "': invalid keymap name"))
        })
    };
    let target = options.value(b'm').map(named).transpose()?;
    let takes_names = (options.has(b'p') || options.has(b'P'))
        && !shell.env.options.is_compatible_with(Opt::Compat52);
    let (names, lines) = match takes_names {
        true => (options.operands, &[][..]),
        false => (&[][..], options.operands),
    };
    let mut status = 0;
    for given in &options.given {
        status |= match given.letter {
            letter @ (b'p' | b'P') if !names.is_empty() => {
                list_named(shell, target, letter, names)?
            }
            letter => apply(shell, target, letter, given.value)?,
        };
    }
    let mut reader = reader(shell, target);
    for line in lines {
        if let Err(problem) = reader.read_line(line) {
            reader.env.complain(&problem);
        }
    }
    Ok(status)
}

/// `bind -p NAME…` and `bind -P NAME…`
fn list_named(
    shell: &mut Shell,
    target: Option<Target>,
    letter: u8,
    names: &[Field],
) -> Outcome {
    let (keymap, keys) = (reader(shell, target).target.0, keys(shell));
    let mut text = Vec::new();
    for name in names {
        let bound = Function::named(name).map(|it| keys_of(&keys, keymap, it));
        describe(&mut text, letter, name, &bound.unwrap_or_default());
    }
    shell.print(&text)
}

/// Adds what `-l`, `-p` or `-P` says of one function.
fn describe(text: &mut Vec<u8>, letter: u8, name: &[u8], bound: &[Vec<u8>]) {
    match (letter, bound) {
        (b'p', []) => append!(text, "# ", name, " (not bound)\n"),
        (b'p', _) => bound.iter().for_each(|it| {
            append!(text, notation::encode(it), ": ", name, "\n")
        }),
        (b'P', []) => append!(text, name, " is not bound to any keys\n"),
        (b'P', _) => {
            append!(text, name, " can be found on ", enumeration(bound))
        }
        _ => append!(text, name, "\n"),
    }
}

fn function_named(shell: &Shell, name: &[u8]) -> Result<Function> {
    Function::named(name).ok_or_else(|| {
        fail(shell, &join!("`", name, "': unknown function name"))
    })
}

fn keys_of(keys: &Keys, keymap: Keymap, function: Function) -> Vec<Vec<u8>> {
    let bound = keys.map(keymap).iter();
    bound
        .filter(|it| *it.1 == Binding::Function(function))
        .map(|it| it.0.clone())
        .collect()
}

/// A few of them, for a sentence.
fn enumeration(sequences: &[Vec<u8>]) -> Vec<u8> {
    const MOST: usize = 5;
    let shown: Vec<_> = sequences
        .iter()
        .take(MOST)
        .map(|it| notation::encode(it))
        .collect();
    join!(
        shown.join(&b", "[..]),
        if sequences.len() > MOST {
            ", ...\n"
        } else {
            ".\n"
        }
    )
}

fn apply(
    shell: &mut Shell,
    target: Option<Target>,
    letter: u8,
    value: &[u8],
) -> Outcome {
    let keymap = reader(shell, target).target.0;
    match letter {
        b'm' => {}
        b'f' => reader(shell, target).read_file(value).map_err(|error| {
            fail(shell, &join!(value, ": cannot read: ", error))
        })?,
        b'r' => reader(shell, target).bind(&notation::decode(value), None),
        b'u' => {
            let function = function_named(shell, value)?;
            for sequence in keys_of(&keys(shell), keymap, function) {
                reader(shell, target).keys.set(keymap, &sequence, None);
            }
        }
        b'q' => {
            let bound =
                keys_of(&keys(shell), keymap, function_named(shell, value)?);
            shell.print(&match bound.is_empty() {
                true => join!(value, " is not bound to any keys.\n"),
                false => {
                    join!(value, " can be invoked via ", enumeration(&bound))
                }
            })?;
            return Ok(bound.is_empty().into());
        }
        b'x' => {
            let line = value.trim_ascii_start();
            if !line.starts_with(b"\"") {
                return Err(fail(
                    shell,
                    &join!(
                        line,
                        ": first non-whitespace character is not `\"'"
                    ),
                ));
            }
            let (sequence, action) =
                inputrc::split_binding(line).map_err(|it| fail(shell, &it))?;
            let command =
                inputrc::split_quoted(action).map_or(action, |it| it.0);
            reader(shell, target)
                .bind(&sequence, Some(Binding::Command(command.into())));
        }
        _ => {
            let text = listing(&keys(shell), keymap, letter);
            return shell.print(&text);
        }
    }
    Ok(0)
}

/// A small letter asks for lines that can be read back, a capital for prose.
pub fn listing(keys: &Keys, keymap: Keymap, letter: u8) -> Vec<u8> {
    let mut text = Vec::new();
    for &(name, function) in
        FUNCTIONS.iter().filter(|_| b"lpP".contains(&letter))
    {
        let bound = keys_of(keys, keymap, function);
        describe(&mut text, letter, name.as_bytes(), &bound);
    }
    for (sequence, binding) in keys.map(keymap) {
        let bare = |quoted: Vec<u8>| quoted[1..quoted.len() - 1].to_vec();
        match (letter, binding) {
            (b's', Binding::Macro(action))
            | (b'X', Binding::Command(action)) => {
                append!(
                    &mut text,
                    notation::encode(sequence),
                    ": ",
                    notation::encode(action),
                    "\n"
                )
            }
            (b'S', Binding::Macro(action)) => {
                append!(
                    &mut text,
                    bare(notation::encode(sequence)),
                    " outputs ",
                    bare(notation::encode(action)),
                    "\n"
                )
            }
            _ => {}
        }
    }
    let (mode, map) = match keymap {
        Keymap::Emacs => ("emacs", "emacs"),
        Keymap::ViInsert => ("vi", "vi-insert"),
        Keymap::ViCommand => ("vi", "vi"),
    };
    let mut settings = keys.settings.clone();
    settings.extend([
        ("editing-mode".into(), mode.into()),
        ("keymap".into(), map.into()),
    ]);
    for (name, value) in settings {
        match letter {
            b'v' => append!(&mut text, "set ", name, " ", value, "\n"),
            b'V' => append!(&mut text, name, " is set to `", value, "'\n"),
            _ => break,
        }
    }
    text
}
