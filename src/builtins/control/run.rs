//! `eval`, `source`, `exec` and `caller`.

use crate::builtins::errors::{check_unrestricted, fail, misuse};
use crate::builtins::options::{Options, operands};
use crate::env::traps::EXIT;
use crate::env::{Field, Flow, FrameKind, Opt, Outcome, search_path};
use crate::exec::{Environment, Replacement, Shell};
use crate::source::FileLines;
use crate::sys::Errno;
use crate::sys::fs::{self, Access};
use crate::text::{join, number};

pub fn eval(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    match operands(shell, arguments)? {
        [only] => shell.run_text(only, "eval"),
        words => shell.run_text(&words.join(&b' '), "eval"),
    }
}

/// `None` if `-p` or POSIX mode forbids falling back on the working directory.
fn find_source(
    shell: &Shell,
    name: &[u8],
    given_list: Option<&[u8]>,
) -> Option<Vec<u8>> {
    let is_searched = !name.contains(&b'/')
        && (given_list.is_some() || shell.env.is_on(Opt::Sourcepath));
    let list =
        given_list.map_or_else(|| shell.env.search_list(), <[u8]>::to_vec);
    let found = is_searched
        .then(|| {
            search_path(&list, name).find(|path| fs::can(Access::R_OK, path))
        })
        .flatten();
    found.or_else(|| {
        (!is_searched || given_list.is_none() && !shell.env.is_on(Opt::Posix))
            .then(|| name.to_vec())
    })
}

pub fn source(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    let options = Options::parse(shell, arguments, "p:")?;
    let Some((name, arguments)) = options.operands.split_first() else {
        return Err(misuse(shell, b"filename argument required"));
    };
    if name.contains(&b'/') || options.has(b'p') {
        check_unrestricted(shell, name)?;
    }
    let Some(path) = find_source(shell, name, options.value(b'p')) else {
        shell.env.complain(&join!(name, ": file not found"));
        return Err(shell.builtin_error(1));
    };
    let mut lines = match fs::read_file(&path) {
        Ok(contents) => FileLines::whole(contents),
        Err(Errno::EISDIR) => {
            return Err(fail(shell, &join!(path, ": is a directory")));
        }
        Err(error) => {
            shell.env.report(&join!(path, ": ", error));
            return Err(shell.builtin_error(1));
        }
    };
    if lines.has_many_nuls() {
        shell
            .env
            .complain(&join!(path, ": cannot execute binary file"));
        return Ok(126);
    }
    shell.run_file(
        &path,
        &mut lines,
        (!arguments.is_empty()).then(|| arguments.iter().cloned().collect()),
    )
}

pub fn exec(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    let options = Options::parse(shell, arguments, "cla:")?;
    let Some(name) = options.operands.first() else {
        return Err(Flow::KeepRedirections);
    };
    check_unrestricted(shell, b"")?;
    let goes_on = shell.env.running.subshell_depth == 0
        && (shell.env.is_on(Opt::Interactive)
            || shell.env.is_on(Opt::Execfail));
    let status = match shell.env.find_program(name) {
        Some(path) => {
            // A script gets this as its `$0`.
            let path = shell.env.absolute_path(path);
            let mut words = options.operands.to_vec();
            words[0] = join!(
                if options.has(b'l') { "-" } else { "" },
                options.value(b'a').unwrap_or(name)
            );
            let step = i64::from(shell.env.running.subshell_depth == 0);
            shell.env.change_shell_level(-step);
            shell.before_exec();
            let status = shell.replace_process(&Replacement {
                path: &path,
                words: &words,
                environment: if options.has(b'c') {
                    Environment::Empty
                } else {
                    Environment::OnlyExported
                },
            })?;
            shell.env.change_shell_level(step);
            shell.retake_terminal();
            // Like the program, its failure to start leaves no shell to run the trap.
            if !goes_on {
                shell.env.traps.set(EXIT, None);
            }
            status
        }
        None => {
            shell.env.complain(&join!(name, ": not found"));
            127
        }
    };
    if goes_on {
        Ok(status)
    } else {
        Err(Flow::Exit(status))
    }
}

pub fn caller(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    let depth = match operands(shell, arguments)?.first() {
        Some(text) => {
            Some(number::parse_digits(text).ok_or_else(|| {
                misuse(shell, &join!(text, ": invalid number"))
            })?)
        }
        None => None,
    };
    let mut frames = shell.env.calls.iter().rev().skip(depth.unwrap_or(0));
    let call_line = shell.env.line_at(frames.len().saturating_sub(1));
    let line = match (frames.next(), frames.next(), depth) {
        (Some(_), outer, None) => join!(
            call_line,
            " ",
            outer.map_or(&b"NULL"[..], |outer| &outer.source.name),
            "\n"
        ),
        (Some(frame), Some(outer), _)
            if !matches!(frame.kind, FrameKind::Script) =>
        {
            join!(call_line, " ", outer.name(), " ", outer.source.name, "\n")
        }
        _ => return Ok(1),
    };
    shell.print(&line)
}
