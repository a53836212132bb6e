//! The files that run before the script or the first prompt.

use std::os::unix::ffi::OsStrExt;

use super::arguments::Invocation;
use super::import_bash::BASHRC_WAS_READ;
use crate::env::{Opt, Result};
use crate::exec::Shell;
use crate::syntax::Name;
use crate::sys::fs;
use crate::text::join;

pub fn run(shell: &mut Shell, invocation: &Invocation) -> Result<()> {
    let (name, long) = (invocation.personality(), &invocation.long);
    let is_bash = matches!(name, b"bash" | b"rbash");
    let is_posix = name == b"sh" || shell.env.is_on(Opt::Posix);
    let is_login = shell.env.is_on(Opt::LoginShell);
    if is_login && !long.has("noprofile") && !shell.env.is_on(Opt::Posix) {
        run_profiles(shell, name)?;
    }
    if !shell.env.is_on(Opt::Interactive)
        && (is_posix
            || is_login
            || long.has("norc")
            || !is_remote_command(shell))
    {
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
            shell.run_if_present(b"/etc/bash.bashrc")?;
            let path =
                given.map_or_else(|| shell.in_home(".bashrc"), <[u8]>::to_vec);
            shell.run_if_present(&path).map(drop)
        }
        Some(given) => shell.run_if_present(given).map(drop),
        None => configuration_files(shell)
            .iter()
            .try_for_each(|path| shell.run_if_present(path).map(drop)),
    }
}

/// Whether this is the shell that `sshd` starts for `ssh host command`.
fn is_remote_command(shell: &Shell) -> bool {
    let env = &*shell.env;
    env.is_on(Opt::FromArgument)
        && !env.is_on(Opt::Privileged)
        && ["SSH_CLIENT", "SSH2_CLIENT"]
            .into_iter()
            .any(|name| env.text_of(name).is_some())
        && env.number_of("SHLVL").is_some_and(|level| level < 2)
}

#[cold]
#[inline(never)]
fn run_profiles(shell: &mut Shell, personality: &[u8]) -> Result<()> {
    let names: &[&str] = match personality {
        b"bash" | b"rbash" => &[".bash_profile", ".bash_login", ".profile"],
        b"sh" => &[".profile"],
        _ => &[".shell_profile", ".profile", ".bash_profile", ".bash_login"],
    };
    let reads_shellrc =
        names[0] == ".shell_profile" && shell.env.is_on(Opt::Interactive);
    shell.rt.login.sourced = reads_shellrc.then(Vec::new);
    shell.run_if_present(b"/etc/profile")?;
    for name in names {
        let path = shell.in_home(name);
        if shell.run_if_present(&path)? {
            break;
        }
    }
    if let Some(sourced) = shell.rt.login.sourced.take()
        && let Ok(bashrc) = fs::status(&shell.in_home(".bashrc"))
        && sourced.iter().any(|file| file.is_same_file(&bashrc))
    {
        shell.env.store(&Name::new(BASHRC_WAS_READ), 1);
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
        .unwrap_or_else(|| shell.in_home(".config"));
    let pattern = format!(
        "{}/shell/conf.d/*.sh",
        glob::Pattern::escape(&String::from_utf8_lossy(&base))
    );
    let found = glob::glob(&pattern)
        .into_iter()
        .flatten()
        .flatten()
        .map(|path| path.as_os_str().as_bytes().to_vec());
    found.chain([shell.in_home(".shellrc")]).collect()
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
            let path = join!(shell.in_home(""), path[2..]);
            shell.run_if_present(&path).map(drop)
        }
        Some(path) => shell.run_if_present(&path).map(drop),
        None => Ok(()),
    }
}
