//! `pushd`, `popd` and `dirs`.

use super::change::change_to;
use crate::builtins::errors::{fail, misuse};
use crate::env::{Env, Field, Opt, Outcome, Result};
use crate::exec::Shell;
use crate::text::{append, join, number};

/// The stack as it is shown: the working directory first.
fn entries(env: &Env) -> Vec<Vec<u8>> {
    [&env.directories.current]
        .into_iter()
        .chain(env.directories.stack.iter().rev())
        .cloned()
        .collect()
}

/// Makes these the entries, going to the first if asked to, and shows them.
fn replace(
    shell: &mut Shell,
    mut entries: Vec<Vec<u8>>,
    goes: bool,
) -> Outcome {
    let top = entries.remove(0);
    if goes {
        change_to(shell, &top, shell.env.is_on(Opt::Physical))?;
    }
    entries.reverse();
    shell.env.directories.stack = entries;
    dirs(shell, &[])
}

/// The entry that `+N` or `-N` means; `None` for another kind of word.
fn index_of(shell: &Shell, word: &[u8]) -> Result<Option<usize>> {
    let [sign @ (b'+' | b'-'), digits @ ..] = word else {
        return Ok(None);
    };
    let last = shell.env.directories.stack.len();
    match number::parse_digits::<usize>(digits) {
        None => Err(misuse(shell, &join!(word, ": invalid number"))),
        Some(count) if count <= last => {
            Ok(Some(if *sign == b'+' { count } else { last - count }))
        }
        Some(_) if last == 0 => Err(fail(shell, b"directory stack empty")),
        Some(_) => Err(fail(
            shell,
            &join!(
                if shell.env.running.builtin == "dirs" {
                    digits
                } else {
                    word
                },
                ": directory stack index out of range"
            ),
        )),
    }
}

struct Arguments<'a> {
    /// Without `-n`.
    goes: bool,
    index: Option<usize>,
    names: &'a [Field],
}

fn parse<'a>(shell: &Shell, mut words: &'a [Field]) -> Result<Arguments<'a>> {
    let (mut goes, mut index) = (true, None);
    while let Some((word, rest)) = words.split_first() {
        match &word[..] {
            b"-n" => goes = false,
            b"--" => {
                return Ok(Arguments {
                    goes,
                    index,
                    names: rest,
                });
            }
            b"-" => break,
            _ if let Some(given) = index_of(shell, word)? => {
                index = Some(given)
            }
            _ => break,
        }
        words = rest;
    }
    Ok(Arguments {
        goes,
        index,
        names: words,
    })
}

pub fn pushd(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    let Arguments { goes, index, names } = parse(shell, arguments)?;
    let mut entries = entries(shell.env);
    match (index, names) {
        (Some(index), _) if !goes => {
            entries.rotate_left(index);
            shell.env.directories.stack = entries.drain(1..).rev().collect();
            return Ok(0);
        }
        (Some(index), _) => entries.rotate_left(index),
        (None, []) if !goes => return Ok(0),
        (None, []) if entries.len() < 2 => {
            return Err(fail(shell, b"no other directory"));
        }
        (None, []) => entries.swap(0, 1),
        (None, [dash]) if dash == b"-" && goes => {
            entries.insert(
                0,
                shell
                    .env
                    .text_of("OLDPWD")
                    .ok_or_else(|| fail(shell, b"OLDPWD not set"))?,
            );
            shell.print(&join!(entries[0], "\n"))?;
        }
        (None, [name]) => entries.insert(usize::from(!goes), name.clone()),
        _ => return Err(fail(shell, b"too many arguments")),
    }
    replace(shell, entries, goes)
}

pub fn popd(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    let Arguments { goes, index, names } = parse(shell, arguments)?;
    if let Some(name) =
        names.first().filter(|_| !arguments.contains(&join!("--")))
    {
        return Err(misuse(shell, &join!(name, ": invalid argument")));
    }
    let mut entries = entries(shell.env);
    if entries.len() < 2 {
        return Err(fail(shell, b"directory stack empty"));
    }
    let index = index.unwrap_or(0).max(usize::from(!goes));
    entries.remove(index);
    replace(shell, entries, index == 0)
}

pub fn dirs(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    let (mut letters, mut only) = (Vec::new(), None);
    for word in arguments.iter().take_while(|word| *word != b"--") {
        match word[..] {
            [b'-', letter @ (b'c' | b'l' | b'p' | b'v')] => {
                letters.push(letter)
            }
            _ => {
                only = Some(index_of(shell, word)?.ok_or_else(|| {
                    misuse(shell, &join!(word, ": invalid option"))
                })?)
            }
        }
    }
    if letters.contains(&b'c') {
        shell.env.directories.stack.clear();
        return Ok(0);
    }
    let (is_numbered, mut text) = (letters.contains(&b'v'), Vec::new());
    for (index, path) in entries(shell.env)
        .into_iter()
        .enumerate()
        .filter(|entry| only.is_none_or(|only| only == entry.0))
    {
        let number = if is_numbered {
            format!("{index:2}  ")
        } else {
            String::new()
        };
        let path = if letters.contains(&b'l') {
            path
        } else {
            shell.env.abbreviate_home(&path)
        };
        append!(
            &mut text,
            number,
            path,
            if is_numbered || letters.contains(&b'p') {
                "\n"
            } else {
                " "
            }
        );
    }
    text.pop();
    shell.print(&join!(text, "\n"))
}
