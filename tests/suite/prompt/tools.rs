//! Other people's tools, set up as for bash. `.ci/run` installs them; where one
//! is missing its test is skipped.

use std::path::Path;

use super::{Prompt, Sandbox};

/// A shell that has run `set_up`, if the tool's file is there.
fn shell_with(sandbox: &Sandbox, file: &str, set_up: &str) -> Option<Prompt> {
    if !Path::new(file).exists() {
        eprintln!("skipped: there is no {file}");
        return None;
    }
    sandbox.write(".shellrc", set_up);
    Some(Prompt::start(sandbox))
}

#[test]
fn zoxide_learns_a_directory_and_goes_back_to_it() {
    let sandbox = Sandbox::new();
    sandbox.write("deep/project/file", "");
    let set_up = "eval \"$(zoxide init bash)\"";
    if let Some(mut shell) = shell_with(&sandbox, "/usr/bin/zoxide", set_up) {
        shell.press("cd deep/project\rcd /\rz proj; echo in ${PWD##*/}\r");
        shell.expect("in project\n");
    }
}

#[test]
fn direnv_loads_and_unloads_a_directory() {
    let sandbox = Sandbox::new();
    sandbox.write("project/.envrc", "export STAGE=test");
    let set_up = "direnv allow project; eval \"$(direnv hook bash)\"";
    if let Some(mut shell) = shell_with(&sandbox, "/usr/bin/direnv", set_up) {
        shell.press("cd project\recho in:$STAGE.\r");
        shell.expect("in:test.");
        shell.press("cd ..\recho out:$STAGE.\r");
        shell.expect("out:.");
    }
}

#[test]
fn the_stock_bashrc_runs_without_a_message() {
    let (sandbox, file) = (Sandbox::new(), "/etc/skel/.bashrc");
    let set_up = format!(". {file}; PS1='% '");
    if let Some(mut shell) = shell_with(&sandbox, file, &set_up) {
        shell.expect_screen("%");
        shell.run("echo $?", "0");
    }
}
