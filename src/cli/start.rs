//! Setting the shell up as the command line asks, and running its script.

use std::rc::Rc;

use super::arguments::Invocation;
use super::{observers, prompt_setup, startup_files};
use crate::builtins;
use crate::env::{
    Env, Flow, FrameKind, Opt, Outcome, Result, SHOPT_OPTIONS, Status,
    search_path,
};
use crate::exec::{Builtins, Reading, Runtime, Shell};
use crate::source::Script;
use crate::source::{FileLines, Lines, Origin, Source, StdinLines, TextLines};
use crate::syntax::{Name, print};
use crate::sys::private_fd::PrivateFd;
use crate::sys::signal::{Disposition, SIGINT, SIGQUIT};
use crate::sys::{self, Errno, fd, process, user};
use crate::text::join;

/// Set to 1, it gives every subshell a process, so that tests can compare.
const ALWAYS_FORK: &str = "SHELL_ALWAYS_FORK";

/// `translation` is code to run in place of the script.
pub fn run_shell(
    invocation: &Invocation,
    environment: &[&'static [u8]],
    translation: Option<&[u8]>,
) -> Status {
    // Freeing them one by one at the end would only take time.
    let env = Box::leak(Box::new(Env::new(invocation.program)));
    let rt = Box::leak(Box::<Runtime>::default());
    rt.builtins = Builtins::new(builtins::TABLE);
    rt.asker = Some(crate::interactive::line_reader::ask);
    let mut shell = Shell { env, rt };
    let outcome =
        configure(&mut shell, invocation, environment).and_then(|()| {
            match translation {
                Some(code) => run_main(
                    &mut shell,
                    invocation,
                    Origin::Translation,
                    &mut TextLines(code),
                ),
                None => run_script(&mut shell, invocation),
            }
        });
    if outcome == Err(Flow::Interrupt) {
        shell.die_of(SIGINT);
    }
    let status = shell.finish(outcome);
    shell.before_exit(None);
    status
}

fn configure(
    shell: &mut Shell,
    invocation: &Invocation,
    environment: &[&'static [u8]],
) -> Result<()> {
    let (env, long) = (&mut *shell.env, &invocation.long);
    let is_restricted = invocation.has(b'r')
        || long.has("restricted")
        || invocation.personality() == b"rbash";
    let is_on_terminal = invocation.script == Script::Stdin
        && fd::is_terminal(fd::STDIN)
        && fd::is_terminal(fd::STDERR);
    let is_interactive = invocation.has(b'i') || is_on_terminal;
    env.options.set(Opt::Privileged, invocation.has(b'p'));
    env.options.set(Opt::Restricted, is_restricted);
    if long.has("posix") {
        env.set_option(Opt::Posix, true);
    }
    env.import(environment);
    // The start-up files are not restricted.
    env.options.set(Opt::Restricted, false);
    env.options.set(Opt::RestrictedShell, is_restricted);
    env.options.set(
        Opt::LoginShell,
        invocation.program.starts_with(b"-")
            || invocation.has(b'l')
            || long.has("login"),
    );
    env.options.set(Opt::Interactive, is_interactive);
    env.options.set(
        Opt::FromArgument,
        matches!(invocation.script, Script::Text(_)),
    );
    env.options
        .set(Opt::FromStdin, invocation.script == Script::Stdin);
    env.params.script_name =
        invocation.script_name.unwrap_or(invocation.program).into();
    env.params.arguments =
        Rc::new(invocation.arguments.iter().copied().collect());
    env.traps.set_own(SIGQUIT, Disposition::Shield);
    if env.is_on(Opt::LoginShell) {
        shell.rt.login.logout = Some(match invocation.passes_for_bash() {
            true => ".bash_logout",
            false => ".shell_logout",
        });
    }
    shell.rt.always_forks =
        cfg!(feature = "always-fork") || env.number_of(ALWAYS_FORK) == Some(1);
    process::set_name(
        invocation
            .script_name
            .unwrap_or(invocation.program)
            .to_vec()
            .leak(),
    );
    if let Script::Text(text) = invocation.script {
        env.store(&Name::new("BASH_EXECUTION_STRING"), text);
    }
    let was_privileged = user::is_privileged();
    if was_privileged && !invocation.has(b'p') {
        user::drop_privileges().map_err(|error| {
            refuse(env, &join!("cannot drop privileges: ", error), 1)
        })?;
    }
    let profiler = observers::start(shell, invocation)
        .map_err(|problem| refuse(shell.env, &problem, 1))?;
    if is_interactive {
        prompt_setup::before_startup_files(shell, invocation);
    } else {
        // Start-up files test these to learn whether there is a prompt.
        for name in ["PS1", "PS2"].into_iter().filter_map(Name::existing) {
            shell.env.take_variable(&name);
        }
    }
    apply_options(shell, invocation)?;
    if !was_privileged {
        startup_files::run(shell, invocation)?;
    }
    if invocation.personality() == b"sh" {
        shell.env.set_option(Opt::Posix, true);
    }
    if is_interactive {
        prompt_setup::after_startup_files(shell, invocation);
    }
    if is_interactive
        && invocation.script == Script::Stdin
        && let Some(profiler) = profiler
    {
        profiler.report(shell.env);
    }
    if is_restricted {
        shell.env.restrict();
    }
    observers::start_debugger(shell, invocation)
        .map_err(|problem| refuse(shell.env, &problem, 2))
}

fn apply_options(shell: &mut Shell, invocation: &Invocation) -> Result<()> {
    if invocation.long.has("verbose") {
        shell.env.set_option(Opt::Verbose, true);
    }
    let lists_po = invocation.long.has("dump-po-strings");
    if lists_po || invocation.long.has("dump-strings") || invocation.has(b'D') {
        shell.env.options.set(
            if lists_po {
                Opt::DumpPoStrings
            } else {
                Opt::DumpStrings
            },
            true,
        );
        shell.env.options.set(Opt::Noexec, true);
    }
    for flag in invocation
        .flags
        .iter()
        .filter(|flag| !b"Dcilrs".contains(&flag.letter))
    {
        match (flag.letter, flag.name) {
            (b'O', None) => {
                builtins::list_shopt_options(shell, flag.is_on)?;
            }
            (b'O', Some(name)) => {
                let option =
                    Opt::named(SHOPT_OPTIONS, name).ok_or_else(|| {
                        refuse(
                            shell.env,
                            &join!(
                                "line 0: ",
                                name,
                                ": invalid shell option name"
                            ),
                            2,
                        )
                    })?;
                shell.env.set_option(option, flag.is_on);
            }
            _ => builtins::apply_flag(shell, flag)?,
        }
    }
    Ok(())
}

fn refuse(env: &Env, message: &[u8], status: Status) -> Flow {
    env.report_plainly(message);
    Flow::Exit(status)
}

/// A name without a slash that is not here is looked for in `$PATH`.
fn open_script(env: &Env, name: &[u8]) -> sys::Result<(FileLines, Vec<u8>)> {
    let open = |path: &[u8]| {
        let file = PrivateFd::open(path, nix::fcntl::OFlag::O_RDONLY)?;
        Ok((FileLines::open(file)?, path.to_vec()))
    };
    match open(name) {
        Err(Errno::ENOENT)
            if !name.contains(&b'/')
                && let Some(path) =
                    search_path(&env.search_list(), name).next() =>
        {
            open(&path)
        }
        opened => opened,
    }
}

fn run_script(shell: &mut Shell, invocation: &Invocation) -> Outcome {
    match invocation.script {
        Script::Text(text) => {
            run_main(shell, invocation, Origin::Argument, &mut TextLines(text))
        }
        Script::Stdin if shell.env.is_on(Opt::Interactive) => {
            crate::interactive::session::run(shell)
        }
        Script::Stdin => run_main(
            shell,
            invocation,
            Origin::Stdin,
            &mut StdinLines::default(),
        ),
        Script::File(name) => match open_script(shell.env, name) {
            Ok((lines, _)) if lines.is_binary() => Err(refuse(
                shell.env,
                &join!(name, ": cannot execute binary file"),
                126,
            )),
            Ok((mut lines, path)) => {
                shell.env.push_frame(
                    FrameKind::Script,
                    Source::new(
                        shell.env.source_name(&path),
                        Origin::Script,
                        1,
                    ),
                    Some(shell.env.params.arguments.clone()),
                );
                run_main(shell, invocation, Origin::Script, &mut lines)
            }
            Err(error) => Err(refuse(
                shell.env,
                &join!(name, ": ", error),
                if error == Errno::ENOENT { 127 } else { 126 },
            )),
        },
    }
}

fn run_main(
    shell: &mut Shell,
    invocation: &Invocation,
    origin: Origin,
    lines: &mut dyn Lines,
) -> Outcome {
    let name = match origin {
        Origin::Argument | Origin::Stdin => {
            shell.env.params.script_name.clone()
        }
        _ => shell
            .env
            .calls
            .last()
            .map_or(&shell.env.params.script_name, |frame| &frame.source.name)
            .clone(),
    };
    let source = Source::new(name, origin, 1);
    if let Some(frame) = shell.env.calls.last_mut() {
        frame.source = source.clone();
    }
    if invocation.long.has("pretty-print") {
        return pretty_print(shell, source, lines);
    }
    shell.run_source(source, lines, Reading::Main)
}

#[cold]
#[inline(never)]
fn pretty_print(
    shell: &mut Shell,
    source: Rc<Source>,
    lines: &mut dyn Lines,
) -> Outcome {
    let mut input = crate::syntax::Input::new(source);
    let mut follows_blank = false;
    while let Some(commands) = shell
        .read_commands(&mut input, lines)
        .map_err(|_| Flow::Exit(2))?
    {
        let was_blank =
            std::mem::replace(&mut follows_blank, commands.is_empty());
        if !(was_blank && follows_blank) {
            shell.print(&join!(print::line(&commands), "\n"))?;
        }
    }
    shell.print(if follows_blank { b"" } else { b"\n" })
}
