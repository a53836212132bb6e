//! Coming from bash: the offer, `--import-bash` and the login files.

use super::{Prompt, Sandbox, read};
use crate::support::terminal::Terminal;

const OFFER: &str = "To bring your bash set-up along, run: shell --import-bash";

#[test]
fn the_offer_stands_until_it_is_taken() {
    let sandbox = Sandbox::new();
    assert_eq!(Prompt::start(&sandbox).text(), "%");
    sandbox.write(".bashrc", "alias hello='echo from bash'");
    let mut shell = Prompt::start(&sandbox);
    assert_eq!(shell.text(), format!("{OFFER}\n%"));
    shell.run(
        "$SH --import-bash",
        "Wrote ~/.shellrc, which runs ~/.bashrc.\n\
         This takes effect in the next shell that you start.",
    );
    let mut shell = Prompt::start(&sandbox);
    assert_eq!(shell.text(), "%");
    shell.run("hello", "from bash");
}

#[test]
fn nothing_is_overwritten() {
    let sandbox = Sandbox::new();
    for name in [".bashrc", ".bash_profile", ".bash_logout", ".shellrc"] {
        sandbox.write(name, "mine");
    }
    std::os::unix::fs::symlink(
        "elsewhere",
        sandbox.path().join(".shell_logout"),
    )
    .unwrap();
    let first = sandbox.run(&["--import-bash"], "");
    assert_eq!((first.status, &*first.stderr), (0, ""));
    assert!(
        first
            .stdout
            .starts_with("Kept ~/.shellrc as it is. To run ~/.bashrc")
    );
    assert!(
        first
            .stdout
            .contains("Wrote ~/.shell_profile, which runs ~/.bash_profile.")
    );
    assert_eq!(read(&sandbox, ".shellrc"), "mine");
    assert!(!sandbox.path().join("elsewhere").exists());
    let second = sandbox.run(&["--import-bash"], "").stdout;
    assert!(second.contains(
        "Kept ~/.shell_profile, which runs ~/.bash_profile already."
    ));
}

#[test]
fn a_login_shell_runs_the_bashrc_once() {
    for profile in [
        ". ~/.bashrc",
        "cd; source .bashrc; cd /",
        "(. ~/.bashrc)",
        ":",
    ] {
        let sandbox = Sandbox::new();
        sandbox.write(".bashrc", "runs+=x");
        sandbox.write(".bash_profile", format!("runs=p; {profile}"));
        sandbox.write(".profile", "runs=wrong");
        assert_eq!(sandbox.run(&["--import-bash"], "").status, 0);
        let mut shell = Terminal::start(sandbox.command().arg("-l"));
        shell.press("echo \"<$runs>\"; exec $SH\recho \"[$runs]\"\r");
        shell.expect("<px>");
        shell.expect("[x]");
    }
}

#[test]
fn the_first_login_file_that_is_there_is_read() {
    let sandbox = Sandbox::new();
    for name in [".bash_login", ".bash_profile", ".profile", ".shell_profile"] {
        sandbox.write(name, format!("files+={name}"));
        let told = sandbox.run(&["-lc", "echo $files"], "").stdout;
        assert_eq!(told.lines().last(), Some(name));
    }
}
