//! The files that run before the script or the first prompt.

use std::os::unix::ffi::OsStrExt;

use super::arguments::Invocation;
use super::start::personality;
use crate::env::{Flow, Opt, Result};
use crate::exec::Shell;
use crate::source::FileLines;
use crate::sys::{Errno, fs};
use crate::text::join;

pub fn run(shell: &mut Shell, invocation: &Invocation) -> Result<()> {
    let (name, long) = (personality(invocation), &invocation.long);
    let is_bash = matches!(name, b"bash" | b"rbash");
    let is_posix = name == b"sh" || shell.env.is_on(Opt::Posix);
    let is_login = shell.env.is_on(Opt::LoginShell);
    if is_login && !long.has("noprofile") && !shell.env.is_on(Opt::Posix) {
        run_profiles(shell, is_bash)?;
    }
    if !shell.env.is_on(Opt::Interactive) {
        return if is_posix {
            Ok(())
        } else {
            run_named_by(shell, "BASH_ENV")
        };
    }
    match long.file("rcfile") {
        _ if is_posix => run_named_by(shell, "ENV"),
        _ if long.has("norc") || is_bash && is_login => Ok(()),
        given if is_bash => {
            run_if_present(shell, b"/etc/bash.bashrc")?;
            let path =
                given.map_or_else(|| in_home(shell, ".bashrc"), <[u8]>::to_vec);
            run_if_present(shell, &path).map(drop)
        }
        Some(given) => run_if_present(shell, given).map(drop),
        None => configuration_files(shell)
            .iter()
            .try_for_each(|path| run_if_present(shell, path).map(drop)),
    }
}

#[cold]
#[inline(never)]
pub fn log_out(shell: &mut Shell, invocation: &Invocation) -> Result<()> {
    let is_bash = super::prompt_setup::passes_for_bash(invocation);
    let path = in_home(
        shell,
        if is_bash {
            ".bash_logout"
        } else {
            ".shell_logout"
        },
    );
    run_if_present(shell, &path).map(drop)
}

pub fn in_home(shell: &mut Shell, name: &str) -> Vec<u8> {
    join!(
        shell.expander().tilde_directory(b"").unwrap_or_default(),
        "/",
        name
    )
}

#[cold]
#[inline(never)]
fn run_profiles(shell: &mut Shell, is_bash: bool) -> Result<()> {
    run_if_present(shell, b"/etc/profile")?;
    let names: &[&str] = if is_bash {
        &[".bash_profile", ".bash_login", ".profile"]
    } else {
        &[".profile"]
    };
    for name in names {
        let path = in_home(shell, name);
        if run_if_present(shell, &path)? {
            break;
        }
    }
    Ok(())
}

#[cold]
#[inline(never)]
fn configuration_files(shell: &mut Shell) -> Vec<Vec<u8>> {
    let base = shell
        .env
        .text_of("XDG_CONFIG_HOME")
        .filter(|base| !base.is_empty())
        .unwrap_or_else(|| in_home(shell, ".config"));
    let pattern = format!(
        "{}/shell/conf.d/*.sh",
        glob::Pattern::escape(&String::from_utf8_lossy(&base))
    );
    let found = glob::glob(&pattern)
        .into_iter()
        .flatten()
        .flatten()
        .map(|path| path.as_os_str().as_bytes().to_vec());
    found.chain([in_home(shell, ".shellrc")]).collect()
}

/// Runs the file that a variable names, once that name has been expanded.
fn run_named_by(shell: &mut Shell, variable: &str) -> Result<()> {
    let template = shell
        .env
        .text_of(variable)
        .filter(|name| !name.is_empty() && !shell.env.is_on(Opt::Privileged));
    match template
        .and_then(|template| shell.expander().template_text(&template).ok())
    {
        Some(path) if path.starts_with(b"~/") => {
            let path = join!(in_home(shell, ""), path[2..]);
            run_if_present(shell, &path).map(drop)
        }
        Some(path) => run_if_present(shell, &path).map(drop),
        None => Ok(()),
    }
}

/// Says whether there is such a file. Only `exit` in it ends the shell.
fn run_if_present(shell: &mut Shell, path: &[u8]) -> Result<bool> {
    match fs::read_file(path).map(|contents| {
        shell.run_file(path, &mut FileLines::whole(contents), None)
    }) {
        Err(Errno::ENOENT | Errno::ENOTDIR) => return Ok(false),
        Err(error) => shell.env.report_plainly(&join!(path, ": ", error)),
        Ok(Err(flow @ Flow::Exit(_))) => return Err(flow),
        Ok(_) => {}
    }
    Ok(true)
}
