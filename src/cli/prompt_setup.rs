//! What an interactive shell has that a script does not.

use super::arguments::Invocation;
use super::import_bash;
use crate::env::Opt;
use crate::env::vars::{Scalar, Watch};
use crate::exec::Shell;
use crate::interactive::DEFAULT_PROMPT;
use crate::source::Script;
use crate::syntax::Name;
use crate::sys::fd;
use crate::sys::signal::{Disposition, SIGHUP, SIGINT, SIGPIPE, SIGTERM};

fn set_default(shell: &mut Shell, name: &str, value: impl Into<Scalar>) {
    if shell.env.text_of(name).is_none() {
        shell.env.store(&Name::new(name), value);
    }
}

#[cold]
#[inline(never)]
pub fn before_startup_files(shell: &mut Shell, invocation: &Invocation) {
    for option in [Opt::ExpandAliases, Opt::History, Opt::Histexpand] {
        shell.env.options.set(option, true);
    }
    shell
        .env
        .options
        .set(Opt::Emacs, !invocation.long.has("noediting"));
    for (signal, disposition) in [
        (SIGINT, Disposition::Catch),
        (SIGHUP, Disposition::CatchFatal),
        (SIGTERM, Disposition::Shield),
        (SIGPIPE, Disposition::Shield),
    ] {
        shell.env.traps.set_own(signal, disposition);
    }
    let has_control = shell.start_job_control();
    shell.env.options.set(Opt::Monitor, has_control);
    if !has_control {
        shell.env.report_plainly(b"no job control in this shell");
    }
    let (prompt, file) = match invocation.passes_for_bash() {
        true if shell.env.is_on(Opt::Posix) || invocation.long.has("posix") => {
            (r"\s-\v\$ ", ".sh_history")
        }
        true => (r"\s-\v\$ ", ".bash_history"),
        false => (DEFAULT_PROMPT, ".shell_history"),
    };
    let file = shell.in_home(file);
    shell.env.derived.is_ps1_assigned = shell.env.text_of("PS1").is_some();
    set_default(shell, "PS1", prompt);
    shell.env.vars.watch(&Name::new("PS1"), Watch::PS1);
    set_default(shell, "PS2", "> ");
    set_default(shell, "HISTFILE", file);
    set_default(shell, "MAILCHECK", 60);
    shell.note_window_size();
}

#[cold]
#[inline(never)]
pub fn after_startup_files(shell: &mut Shell, invocation: &Invocation) {
    if invocation.passes_for_bash() {
        set_default(shell, "HISTSIZE", 500);
        let size = shell.env.text_of("HISTSIZE").unwrap_or_default();
        set_default(shell, "HISTFILESIZE", size);
    } else {
        set_default(shell, "HISTSIZE", 100_000);
    }
    if invocation.script == Script::Stdin {
        shell.rt.history.load(shell.env);
        shell.rt.history.saves_at_once = fd::is_terminal(fd::STDIN);
        shell.env.dynamic.command_number = 1;
        let reads_shellrc = !invocation.passes_for_bash()
            && !invocation.long.has("norc")
            && invocation.long.file("rcfile").is_none()
            && !shell.env.is_on(Opt::Posix);
        if reads_shellrc && fd::is_terminal(fd::STDIN) {
            import_bash::offer(shell);
        }
    }
}
