//! Other people's tools at the prompt, set up as for bash.

use libtest_mimic::Trial;

use crate::needs::test;
use crate::support::sandbox::Sandbox;
use crate::support::terminal::Terminal;

const BASH_COMPLETION: &str = "/usr/share/bash-completion/bash_completion";
const STOCK_BASHRC: &str = "/etc/skel/.bashrc";

pub fn trials() -> Vec<Trial> {
    vec![
        test!(zoxide_learns_a_directory_and_goes_back_to_it, "zoxide"),
        test!(direnv_loads_and_unloads_a_directory, "direnv"),
        test!(
            the_package_completes_loosely_and_for_aliases,
            BASH_COMPLETION
        ),
        test!(fzf_leaves_the_package_working, "fzf", BASH_COMPLETION),
        test!(the_stock_bashrc_runs_without_a_message, STOCK_BASHRC),
    ]
}

/// A shell at its prompt that has run `set_up`.
fn shell_with(sandbox: &Sandbox, set_up: &str) -> Terminal {
    sandbox.write(".shellrc", format!("{set_up}; PS1='% '"));
    let mut shell = Terminal::start(
        (sandbox.command().env("INPUTRC", "inputrc"))
            .env("SHELL_COMPLETION_FILE", "completions"),
    );
    shell.expect_last("%");
    shell
}

fn zoxide_learns_a_directory_and_goes_back_to_it() {
    let sandbox = Sandbox::new();
    sandbox.write("deep/project/file", "");
    let mut shell = shell_with(&sandbox, "eval \"$(zoxide init bash)\"");
    shell.press("cd deep/project\rcd /\rz proj; echo in ${PWD##*/}\r");
    shell.expect("in project\n");
}

fn direnv_loads_and_unloads_a_directory() {
    let sandbox = Sandbox::new();
    sandbox.write("project/.envrc", "export STAGE=test");
    let set_up = "direnv allow project; eval \"$(direnv hook bash)\"";
    let mut shell = shell_with(&sandbox, set_up);
    shell.press("cd project\recho in:$STAGE.\r");
    shell.expect("in:test.");
    shell.press("cd ..\recho out:$STAGE.\r");
    shell.expect("out:.");
}

fn the_package_completes_loosely_and_for_aliases() {
    let sandbox = Sandbox::new();
    sandbox.write("Source/deep/file", "");
    let mut shell =
        shell_with(&sandbox, "unset SHELL_COMPLETION_FILE; alias l='ls -l'");
    shell.press("cd s/d\t; l --almost\t.");
    shell.expect_last("% cd Source/deep/; l --almost-all .");
}

fn fzf_leaves_the_package_working() {
    let sandbox = Sandbox::new();
    // Before 0.48, the script came only as a file.
    let set_up = "unset SHELL_COMPLETION_FILE
        eval \"$(fzf --bash 2>&- || cat /usr/share/bash-completion/completions/fzf)\"";
    let mut shell = shell_with(&sandbox, set_up);
    shell.press("ls --almost\t; chown --no-der\t.");
    shell.expect_last("% ls --almost-all ; chown --no-dereference .");
    shell.press("\x15complete -p ls\r");
    shell.expect("-F _fzf_path_completion ls");
}

fn the_stock_bashrc_runs_without_a_message() {
    let sandbox = Sandbox::new();
    let mut shell = shell_with(&sandbox, &format!(". {STOCK_BASHRC}"));
    assert_eq!(shell.text(), "%");
    shell.press("echo $?\r");
    shell.expect_last("0\n%");
}
