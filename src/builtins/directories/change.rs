//! `cd` and `pwd`.

use crate::builtins::errors::{MISUSE, check_unrestricted, fail, required};
use crate::builtins::options::Options;
use crate::diagnostic::Message;
use crate::env::{Field, NO_DIRECTORY, Opt, Outcome, Result};
use crate::exec::Shell;
use crate::syntax::Name;
use crate::sys::{self, Errno, bytes, fs};
use crate::text::{self, join, quote};

/// An absolute path without `.` and `..`; `None` if a `..` follows what is
/// no directory.
fn normalized(path: &[u8]) -> Option<Vec<u8>> {
    // Exactly two leading slashes may mean something else than one.
    let root = if path.starts_with(b"//") && !path.starts_with(b"///") {
        2
    } else {
        1
    };
    let mut result = path[..root].to_vec();
    for step in path.split(|&byte| byte == b'/') {
        match step {
            b"" | b"." => {}
            b".." if !fs::is_directory(&result) => return None,
            b".." => result.truncate(
                bytes::find_last(b'/', &result).unwrap_or(0).max(root),
            ),
            _ if result.len() == root => result.extend_from_slice(step),
            _ => result.extend_from_slice(&join!("/", step)),
        }
    }
    Some(result)
}

/// Goes to `path`, and returns the name that the directory now has, if known.
fn enter(
    shell: &Shell,
    path: &[u8],
    is_physical: bool,
) -> sys::Result<Option<Vec<u8>>> {
    let here = &shell.env.directories.current;
    let absolute = if path.starts_with(b"/") {
        path.to_vec()
    } else {
        join!(here, if here.ends_with(b"/") { "" } else { "/" }, path)
    };
    let is_known = path.starts_with(b"/") || !here.is_empty();
    if !is_physical && is_known {
        let logical = normalized(&absolute).ok_or(Errno::ENOENT);
        match logical.and_then(|logical| {
            fs::change_directory(&logical).map(|()| logical)
        }) {
            Ok(logical) => return Ok(Some(logical)),
            Err(error)
                if shell.env.is_on(Opt::Posix)
                    && error != Errno::ENAMETOOLONG =>
            {
                return Err(error);
            }
            Err(_) => {}
        }
    }
    fs::change_directory(path)?;
    let found = fs::current_directory();
    if let Err(error) = found {
        shell.env.write_stderr(&join!(
            "cd: error retrieving current directory: getcwd: cannot access parent directories: ",
            error,
            "\n"
        ));
    }
    Ok(found.ok())
}

/// The other places where a relative name may be.
fn candidates(shell: &Shell, name: &[u8]) -> Vec<Vec<u8>> {
    let first_step =
        name.split(|&byte| byte == b'/').next().unwrap_or_default();
    let list = shell.env.text_of("CDPATH").filter(|_| {
        !matches!(first_step, b"" | b"." | b"..")
            && !shell.env.is_on(Opt::Privileged)
    });
    let entries = list
        .iter()
        .flat_map(|list| list.split(|&byte| byte == b':'));
    entries
        .map(|entry| {
            if entry.is_empty() {
                name.to_vec()
            } else {
                join!(entry.strip_suffix(b"/").unwrap_or(entry), "/", name)
            }
        })
        .collect()
}

/// How a change of directory went.
pub(super) struct Arrival {
    /// The name alone would not tell where it led.
    is_indirect: bool,
    is_path_known: bool,
}

pub(super) fn change_to(
    shell: &mut Shell,
    name: &[u8],
    is_physical: bool,
) -> Result<Arrival> {
    check_unrestricted(shell, b"")?;
    if name.is_empty() {
        return Err(fail(shell, b"null directory"));
    }
    let attempt = |path: &[u8]| {
        enter(shell, path, is_physical).map(|entered| (entered, path != name))
    };
    let listed = candidates(shell, name)
        .into_iter()
        .find_map(|path| attempt(&path).ok());
    let by_variable = |error| {
        let value = str::from_utf8(name)
            .ok()
            .filter(|_| shell.env.is_on(Opt::CdableVars) && text::is_name(name))
            .and_then(|name| shell.env.text_of(name));
        value.ok_or(error).and_then(|path| attempt(&path))
    };
    let entered = listed.map_or_else(|| attempt(name).or_else(by_variable), Ok);
    let entered = entered.or_else(|error| {
        let may_guess =
            shell.env.is_on(Opt::Cdspell) && shell.env.is_on(Opt::Interactive);
        let guess = may_guess
            .then(|| super::spelling::corrected(name))
            .flatten();
        let entered =
            attempt(guess.as_ref().ok_or(error)?).map_err(|_| error)?;
        let _ = sys::fd::write_all(
            sys::fd::STDOUT,
            &join!(guess.unwrap_or_default(), "\n"),
        );
        Ok::<_, Errno>((entered.0, false))
    });
    let (path, is_indirect) = entered.map_err(|error| {
        fail(
            shell,
            Message::from(&join!(quote::if_unprintable(name), ": ", error))
                .about(name),
        )
    })?;
    let arrival = Arrival {
        is_indirect,
        is_path_known: path.is_some(),
    };
    let path =
        path.unwrap_or_else(|| join!(shell.env.directories.current, "/", name));
    let previous = shell.env.text_of("PWD");
    shell.env.directories.current = path.clone();
    let mut expander = shell.expander();
    let is_noted = previous.map_or(Ok(true), |previous| {
        expander.assign_text(&Name::new("OLDPWD"), &previous)
    })?;
    required(expander.assign_text(&Name::new("PWD"), &path)? && is_noted)?;
    Ok(arrival)
}

fn is_physical(shell: &Shell, options: &Options) -> bool {
    options
        .last_of(b"LP")
        .map_or(shell.env.is_on(Opt::Physical), |letter| letter == b'P')
}

pub fn cd(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    let options = Options::parse(shell, arguments, "LPe")?;
    let variable = |name| {
        shell
            .env
            .text_of(name)
            .ok_or_else(|| fail(shell, &join!(name, " not set")))
    };
    let (target, is_back) = match options.operands {
        [] => (variable("HOME")?, false),
        [dash] if dash == b"-" => (variable("OLDPWD")?, true),
        [name] => (name.clone(), false),
        _ => {
            shell.env.complain(b"too many arguments");
            return Ok(MISUSE);
        }
    };
    // An empty `$HOME` or `$OLDPWD` is no error.
    let target =
        if target.is_empty() && (is_back || options.operands.is_empty()) {
            join!(".")
        } else {
            target
        };
    let is_physical = is_physical(shell, &options);
    let arrival = change_to(shell, &target, is_physical)?;
    if is_back || arrival.is_indirect {
        shell.print(&join!(
            if is_back {
                &target
            } else {
                &shell.env.directories.current
            },
            "\n"
        ))?;
    }
    Ok((is_physical && options.has(b'e') && !arrival.is_path_known).into())
}

pub fn pwd(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    let options = Options::parse(shell, arguments, "LP")?;
    let path = match is_physical(shell, &options)
        || shell.env.directories.current.is_empty()
    {
        true => fs::current_directory(),
        false => Ok(shell.env.directories.current.clone()),
    };
    let path =
        path.map_err(|error| fail(shell, &join!(NO_DIRECTORY, error)))?;
    shell.print(&join!(path, "\n"))
}
