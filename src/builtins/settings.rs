//! `set` and `shopt`.

use std::rc::Rc;

use super::errors::{MISUSE, fail, for_each, misuse, required};
use super::flags::{Flag, take_flags};
use super::options::Options;
use crate::env::{
    Env, Field, Flow, Opt, OptionInfo, Outcome, Result, SET_OPTIONS,
    SHOPT_OPTIONS,
};
use crate::exec::Shell;
use crate::sys::user;
use crate::text::{append, join};

#[derive(Clone, Copy, PartialEq)]
enum Style {
    /// With the width of the names.
    Table(usize),
    SetCommands,
    ShoptCommands,
}

const SET_TABLE: Style = Style::Table(15);
const SHOPT_TABLE: Style = Style::Table(20);

fn line(env: &Env, info: &OptionInfo, style: Style) -> String {
    let (name, is_on) = (info.name, env.is_on(info.option));
    match style {
        Style::Table(width) => {
            format!("{name:width$}\t{}\n", if is_on { "on" } else { "off" })
        }
        Style::SetCommands => {
            format!("set {}o {name}\n", if is_on { '-' } else { '+' })
        }
        Style::ShoptCommands => {
            format!("shopt -{} {name}\n", if is_on { 's' } else { 'u' })
        }
    }
}

fn list<'a>(
    shell: &mut Shell,
    infos: impl IntoIterator<Item = &'a OptionInfo>,
    style: Style,
) -> Outcome {
    let text: String = infos
        .into_iter()
        .map(|info| line(shell.env, info, style))
        .collect();
    shell.print(text.as_bytes())
}

/// What `-O` or `+O` alone prints.
pub fn list_shopt_options(shell: &mut Shell, as_table: bool) -> Outcome {
    list(
        shell,
        SHOPT_OPTIONS,
        if as_table {
            SHOPT_TABLE
        } else {
            Style::ShoptCommands
        },
    )
}

fn change(shell: &mut Shell, option: Opt, is_on: bool) -> Result<()> {
    if matches!(option, Opt::Monitor | Opt::History | Opt::Privileged) {
        shell.become_real()?;
    }
    match option {
        // These only tell how the shell was started.
        Opt::LoginShell | Opt::RestrictedShell => return Ok(()),
        Opt::Monitor => shell.set_job_control(is_on),
        // An interactive shell waits until its start-up files have run.
        Opt::History if is_on && !shell.env.is_on(Opt::Interactive) => {
            shell.rt.history.load(shell.env)
        }
        Opt::Privileged if !is_on && user::is_privileged() => {
            if let Err(error) = user::drop_privileges() {
                shell
                    .env
                    .complain(&join!("cannot drop privileges: ", error));
            }
        }
        _ => {}
    }
    shell.env.set_option(option, is_on);
    Ok(())
}

/// Applies `-x`, `+x` or `-o name`, for `set` and for the command line.
pub fn apply_flag(shell: &mut Shell, flag: &Flag) -> Result<()> {
    let option = match (flag.letter, flag.name) {
        (b'o', None) => {
            return list(
                shell,
                SET_OPTIONS,
                if flag.is_on {
                    SET_TABLE
                } else {
                    Style::SetCommands
                },
            )
            .map(drop);
        }
        (_, Some(name)) => Opt::named(SET_OPTIONS, name),
        (letter, None) => Opt::of_letter(letter),
    };
    let Some(option) = option else {
        shell.env.complain(&join!(
            flag.name.unwrap_or_default(),
            ": invalid option name"
        ));
        return Err(shell.builtin_error(MISUSE));
    };
    change(shell, option, flag.is_on)?;
    if option == Opt::Restricted && flag.is_on {
        shell.env.restrict();
    }
    Ok(())
}

pub fn set(shell: &mut Shell, mut arguments: &[Field]) -> Outcome {
    if arguments.is_empty() {
        return super::variables::list_all(shell);
    }
    if arguments[0] == b"--help" {
        return super::help_topics::of_running(shell).map(|_| MISUSE);
    }
    let flags: Vec<_> = std::iter::from_fn(|| take_flags(&mut arguments, b"o"))
        .flatten()
        .collect();
    let is_valid = |flag: &&Flag| match flag.letter {
        b'c' | b's' | b'i' => false,
        b'r' => flag.is_on || !shell.env.is_on(Opt::Restricted),
        letter => letter == b'o' || Opt::of_letter(letter).is_some(),
    };
    if let Some(flag) = flags.iter().find(|flag| !is_valid(flag)) {
        return Err(misuse(shell, &join!(flag.spelling(), ": invalid option")));
    }
    flags.iter().try_for_each(|flag| apply_flag(shell, flag))?;
    match arguments {
        [] => {}
        [dashes, rest @ ..] if dashes == b"--" => {
            set_arguments(shell.env, rest)
        }
        [dash, rest @ ..] if dash == b"-" => {
            [Opt::Xtrace, Opt::Verbose]
                .into_iter()
                .for_each(|option| shell.env.set_option(option, false));
            if !rest.is_empty() {
                set_arguments(shell.env, rest);
            }
        }
        _ => set_arguments(shell.env, arguments),
    }
    Ok(0)
}

fn set_arguments(env: &mut Env, words: &[Field]) {
    let mut fields = env.pool.fields();
    words.iter().for_each(|word| fields.push(word));
    let old = std::mem::replace(&mut env.params.arguments, Rc::new(fields));
    env.pool.recycle_shared(old);
    env.params.are_arguments_set = true;
}

pub fn shopt(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    let options = Options::parse(shell, arguments, "pqsuo")?;
    let wanted = match (options.has(b's'), options.has(b'u')) {
        (true, true) => {
            return Err(fail(
                shell,
                b"cannot set and unset shell options simultaneously",
            ));
        }
        (false, false) => None,
        (is_on, _) => Some(is_on),
    };
    let (table, commands, kind) = match options.has(b'o') {
        true => (SET_OPTIONS, Style::SetCommands, ""),
        false => (SHOPT_OPTIONS, Style::ShoptCommands, "shell "),
    };
    let style = if options.has(b'p') {
        commands
    } else if options.has(b'o') && options.operands.is_empty() {
        SET_TABLE
    } else {
        SHOPT_TABLE
    };
    let is_quiet = options.has(b'q');
    if options.operands.is_empty() {
        let listed: Vec<_> = table
            .iter()
            .filter(|info| {
                !is_quiet
                    && wanted.is_none_or(|is_on| {
                        shell.env.is_on(info.option) == is_on
                    })
            })
            .collect();
        return list(shell, listed, style);
    }
    let mut text = Vec::new();
    let status = for_each(options.operands, |name| {
        let Some(info) = table.iter().find(|info| info.name.as_bytes() == name)
        else {
            shell.print(&std::mem::take(&mut text))?;
            shell
                .env
                .complain(&join!(name, ": invalid ", kind, "option name"));
            return Err(Flow::BuiltinFailed(
                (!options.has(b'o') || wanted.is_none()).into(),
            ));
        };
        match wanted {
            Some(is_on) => change(shell, info.option, is_on)?,
            None if is_quiet => {}
            None => append!(&mut text, line(shell.env, info, style)),
        }
        required(wanted.is_some() || shell.env.is_on(info.option))
    })?;
    Ok(shell.print(&text)?.max(status))
}
