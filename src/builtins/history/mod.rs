//! `history` and `fc`.
//!
//! They take arguments, and work on the list in `crate::history`. Start at
//! [`history`].

mod fc;

use super::errors::{MISUSE, bad_operand, check_unrestricted, fail, for_each};
use super::options::Options;
use crate::env::{Field, Flow, Outcome};
use crate::exec::Shell;
use crate::sys::time;
use crate::text::{append, join, number};
pub use fc::{edit_text, fc};

pub fn history(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    let options = Options::parse(shell, arguments, "acd:npsrw")?;
    let operands = options.operands;
    if b"anrw".iter().filter(|&&it| options.has(it)).count() > 1 {
        return Err(fail(shell, b"cannot use more than one of -anrw"));
    }
    shell.rt.history.trim(shell.env);
    if options.has(b'c') {
        shell.rt.history.clear();
    }
    if options.has(b's') {
        if !operands.is_empty() {
            shell.rt.history.forget_current();
            shell.rt.history.remember(shell.env, &operands.join(&b' '));
        }
        Ok(0)
    } else if options.has(b'p') {
        print_expanded(shell, operands)
    } else if let Some(position) = options.value(b'd') {
        delete(shell, position)
    } else if let Some(letter) = options.last_of(b"anrw") {
        use_file(shell, letter, operands.first())
    } else if options.has(b'c') {
        Ok(0)
    } else {
        list(shell, operands)
    }
}

fn print_expanded(shell: &mut Shell, words: &[Field]) -> Outcome {
    if !words.is_empty() {
        shell.rt.history.forget_current();
    }
    for_each(words, |word| {
        let expanded =
            shell.rt.history.expand_argument(shell.env, word).map_err(
                |_| bad_operand(shell, word, "history expansion failed"),
            )?;
        let text = expanded.as_ref().map_or(word, |new| &new.text);
        shell.print(&join!(text, "\n")).map(drop)
    })
}

/// One position, or two with a `-` between. Negative ones count from the end.
fn delete(shell: &mut Shell, positions: &[u8]) -> Outcome {
    let history = &shell.rt.history;
    let dash = positions.iter().skip(1).position(|&byte| byte == b'-');
    let index = |text: &[u8]| {
        let number = number::parse(text).ok_or_else(|| {
            let problem = if dash.is_some() {
                "history position out of range"
            } else {
                "invalid number"
            };
            fail(shell, &join!(positions, ": ", problem))
        })?;
        let found = match number {
            ..0 => history.entries().len().checked_add_signed(number as isize),
            _ => history.index_of(number),
        };
        found.ok_or_else(|| {
            bad_operand(shell, text, "history position out of range")
        })
    };

    let range = match dash {
        Some(at) => index(&positions[..=at])?..index(&positions[at + 2..])? + 1,
        None => index(positions).map(|index| index..index + 1)?,
    };
    if range.is_empty() {
        return Ok(1);
    }
    shell.rt.history.remove(range);
    Ok(0)
}

fn use_file(shell: &mut Shell, letter: u8, given: Option<&Field>) -> Outcome {
    if let Some(path) = given.filter(|path| path.contains(&b'/')) {
        check_unrestricted(shell, path)?;
    }
    let path = given
        .cloned()
        .or_else(|| crate::history::history_path(shell.env));
    let path = path
        .ok_or_else(|| fail(shell, b"HISTFILE: parameter null or not set"))?;
    let done = match letter {
        b'a' => shell.rt.history.append_to_file(shell.env, &path),
        b'w' => shell.rt.history.write_file(shell.env, &path),
        // As in bash, the status alone tells of a file that is not there.
        _ => {
            return Ok(shell
                .rt
                .history
                .read_file(shell.env, &path, letter == b'n')
                .is_err()
                .into());
        }
    };
    done.map(|()| 0)
        .map_err(|error| fail(shell, &join!(path, ": cannot create: ", error)))
}

fn list(shell: &mut Shell, operands: &[Field]) -> Outcome {
    let count = match operands.first() {
        Some(text) => number::parse(text)
            .ok_or_else(|| {
                shell
                    .env
                    .complain(&join!(text, ": numeric argument required"));
                Flow::BuiltinFailed(MISUSE)
            })?
            .unsigned_abs() as usize,
        None => usize::MAX,
    };
    if operands.len() > 1 {
        shell.env.complain(b"too many arguments");
        return Err(Flow::DiscardToTopLevel(MISUSE));
    }
    let (history, zone) = (&shell.rt.history, shell.env.time_zone());
    let format = shell.env.text_of("HISTTIMEFORMAT").unwrap_or_default();
    let entries = history.entries().iter().enumerate();
    let mut text = Vec::new();
    for (index, entry) in
        entries.skip(history.entries().len().saturating_sub(count))
    {
        append!(&mut text, format!("{:5}  ", history.number_of(index)));
        if !format.is_empty() {
            text.extend(time::format(&format, entry.time, zone.as_deref()));
        }
        append!(&mut text, entry.text, "\n");
    }
    shell.print(&text)
}
