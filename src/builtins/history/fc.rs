//! `fc`: listing, editing and running earlier commands.

use crate::builtins::errors::fail;
use crate::builtins::options::Options;
use crate::env::{Field, Flow, Opt, Outcome, Result};
use crate::exec::Shell;
use crate::sys::{Errno, fd, fs, user};
use crate::text::{self, append, join, number, quote};

/// How many entries `fc -l` shows by default.
const LISTED: usize = 16;

pub fn fc(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    // A negative number is an operand.
    let is_number = |word: &Field| number::parse(word).is_some();
    let split = arguments
        .iter()
        .position(is_number)
        .unwrap_or(arguments.len());
    let options = Options::parse(shell, &arguments[..split], "e:lnrs")?;
    let operands = [options.operands, &arguments[split..]].concat();
    shell.rt.history.trim(shell.env);
    let history = &shell.rt.history;
    let own = 1 + usize::from(history.ends_with_current);
    let latest = history.entries().len().checked_sub(own);
    if options.has(b's') || options.value(b'e') == Some(b"-") {
        return run_again(shell, &operands, latest);
    }
    let Some(latest) = latest else { return Ok(0) };
    let is_listing = options.has(b'l');
    let find = |index: usize| {
        let word = operands.get(index);
        word.map(|word| locate(shell, word, latest, is_listing, index == 0))
            .transpose()
    };
    let (first, last) = match (find(0)?, find(1)?) {
        (Some(first), Some(last)) => (first, last),
        (Some(first), None) if is_listing => (first, latest.max(first)),
        (Some(first), None) => (first, first),
        _ if is_listing => (latest.saturating_sub(LISTED - 1), latest),
        _ => (latest, latest),
    };
    let mut indexes: Vec<_> = (first.min(last)..=first.max(last)).collect();
    if options.has(b'r') || first > last {
        indexes.reverse();
    }
    let mut text = Vec::new();
    for index in indexes {
        if is_listing && !options.has(b'n') {
            append!(&mut text, history.number_of(index));
        }
        if is_listing {
            append!(
                &mut text,
                if shell.env.is_on(Opt::Posix) {
                    "\t"
                } else {
                    "\t "
                }
            );
        }
        append!(&mut text, history.entries()[index].text, "\n");
    }
    if is_listing {
        return shell.print(&text);
    }
    let editor = options.value(b'e').unwrap_or(b"${FCEDIT:-${EDITOR:-vi}}");
    let edited = edit_text(shell, editor, &text)?;
    run(shell, edited.trim_ascii_end())
}

/// The index of the entry that a number or a command's start stands for.
fn locate(
    shell: &Shell,
    word: &[u8],
    latest: usize,
    is_listing: bool,
    is_first: bool,
) -> Result<usize> {
    let history = &shell.rt.history;
    match number::parse(word) {
        Some(0) if word == b"-0" && is_listing => {
            Ok(history.entries().len() - 1)
        }
        Some(0) if word == b"-0" => {
            Err(fail(shell, b"history specification out of range"))
        }
        Some(0) => Ok(latest),
        Some(back @ ..0) => {
            Ok((latest + 1).saturating_add_signed(back as isize))
        }
        Some(number) => Ok(history
            .index_of(number)
            // For a listing, bash counts the latest number as out of range.
            .filter(|&index| index + usize::from(is_listing) <= latest)
            .unwrap_or(if is_first { 0 } else { latest })),
        None => (0..=latest)
            .rfind(|&index| history.entries()[index].text.starts_with(word))
            .ok_or_else(|| fail(shell, b"no command found")),
    }
}

/// `fc -s`
fn run_again(
    shell: &mut Shell,
    operands: &[Field],
    latest: Option<usize>,
) -> Outcome {
    let changes: Vec<_> = operands
        .iter()
        .map_while(|word| text::split_once(word, b'='))
        .collect();
    let latest = latest.ok_or_else(|| fail(shell, b"no command found"))?;
    let index = match operands.get(changes.len()) {
        Some(word) if word == b"-0" => {
            return Err(fail(shell, b"no command found"));
        }
        Some(word) => locate(shell, word, latest, false, false)?,
        None => latest,
    };
    let mut command = shell.rt.history.entries()[index].text.to_vec();
    for (old, new) in changes.into_iter().filter(|change| !change.0.is_empty())
    {
        let places: Vec<_> = memchr::memmem::find_iter(&command, old).collect();
        for at in places.into_iter().rev() {
            command.splice(at..at + old.len(), new.iter().copied());
        }
    }
    run(shell, &command)
}

/// Shows the commands, which take the place of `fc` in the history.
fn run(shell: &mut Shell, commands: &[u8]) -> Outcome {
    shell.rt.history.forget_current();
    if commands.is_empty() {
        return Ok(0);
    }
    let _ = fd::write_all(fd::STDERR, &join!(commands, "\n"));
    shell.rt.history.ends_with_current =
        shell.rt.history.remember(shell.env, commands);
    shell.run_text(commands, "fc")
}

/// Lets a person change `text` with the command `editor`.
pub fn edit_text(
    shell: &mut Shell,
    editor: &[u8],
    text: &[u8],
) -> Result<Vec<u8>> {
    let directory = shell
        .env
        .text_of("TMPDIR")
        .filter(|it| fs::is_directory(it));
    let name = format!("/shell-edit-{:08x}.sh", user::random());
    let path = join!(directory.unwrap_or(join!("/tmp")), name);
    let refuse = |shell: &Shell, error: Errno| {
        fail(shell, &join!(path, ": cannot open temp file: ", error))
    };
    fs::create_private(&path, text).map_err(|it| refuse(shell, it))?;
    let command = join!(editor, " ", quote::single(&path));
    let edited =
        shell
            .run_text(&command, "fc")
            .and_then(|status| match status {
                0 => fs::read_file(&path).map_err(|it| refuse(shell, it)),
                _ => Err(Flow::BuiltinFailed(1)),
            });
    let _ = fs::remove(&path);
    edited
}
