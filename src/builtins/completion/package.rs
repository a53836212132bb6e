//! Loading the system's bash-completion, which takes too long for every start.

use crate::env::{Opt, Result};
use crate::exec::Shell;
use crate::keymap::compspec::{DEFAULT, Specification};
use crate::source::FileLines;
use crate::sys::{fd, fs};
use crate::text::join;

const BASH_COMPLETION: &str = "/usr/share/bash-completion/bash_completion";

/// Loads it once. What the user has said of a command's completion holds.
pub fn load_package(shell: &mut Shell) -> Result<()> {
    if std::mem::replace(&mut shell.rt.completions.has_sought_package, true)
        || shell.env.text_of("BASH_COMPLETION_VERSINFO").is_some()
        || shell.env.is_on(Opt::Posix)
    {
        return Ok(());
    }
    let path = shell
        .env
        .text_of("SHELL_COMPLETION_FILE")
        .unwrap_or(join!(BASH_COMPLETION));
    let Ok(contents) = fs::read_file(&path) else {
        return Ok(());
    };
    let own = shell.rt.completions.listed();
    let outcome = shell.run_file(&path, &mut FileLines::whole(contents), None);
    for (name, specification) in own {
        shell.rt.completions.set(&name, specification);
    }
    outcome.map(drop)
}

/// A default completion, and fzf's, wrap what is there when they are set up. So
/// at a prompt the package is loaded before the first of them.
pub fn before_definition(
    shell: &mut Shell,
    name: &[u8],
    given: &Specification,
) -> Result<()> {
    let is_fzfs = given
        .function
        .as_ref()
        .is_some_and(|it| it.starts_with(b"_fzf_"));
    if (name == DEFAULT || is_fzfs)
        && shell.env.is_at_prompt_level()
        && fd::is_terminal(fd::STDIN)
    {
        load_package(shell)?;
    }
    Ok(())
}
