//! `trap` and `kill`.

use std::rc::Rc;

use super::job_names::find_job;
use crate::builtins::errors::{
    MISUSE, bad_operand, fail, for_each, required, usage,
};
use crate::builtins::options::Options;
use crate::env::traps::{self, Event};
use crate::env::{Field, Opt, Outcome, Result, Status};
use crate::exec::Shell;
use crate::sys::process::{self, Pid, State};
use crate::sys::signal::{self, Signal};
use crate::text::{append, join, number, quote};

fn event_of(shell: &Shell, word: &[u8]) -> Result<Event> {
    let is_strict =
        shell.env.is_on(Opt::Posix) && shell.env.running.builtin == "kill";
    let has_prefix = word
        .get(..3)
        .is_some_and(|it| it.eq_ignore_ascii_case(b"SIG"));
    traps::event_named(word)
        .filter(|_| !(is_strict && has_prefix))
        .ok_or_else(|| bad_operand(shell, word, "invalid signal specification"))
}

fn list_signals(shell: &mut Shell) -> Outcome {
    const COLUMNS: usize = 5;
    let is_brief =
        shell.env.is_on(Opt::Posix) && shell.env.running.builtin == "kill";
    let named = (1..=signal::HIGHEST)
        .filter_map(|signal| Some((signal, signal::name(signal)?)));
    let mut text = Vec::new();
    for (index, (signal, name)) in named.enumerate() {
        match is_brief {
            true => append!(&mut text, if index > 0 { " " } else { "" }, name),
            false => append!(
                &mut text,
                format!("{signal:2}) SIG{name}"),
                if (index + 1) % COLUMNS == 0 {
                    "\n"
                } else {
                    "\t"
                }
            ),
        }
    }
    shell.print(&join!(text, "\n"))
}

/// `shows_default` lists an event that has no trap, too.
fn trap_line(shell: &Shell, event: Event, shows_default: bool) -> Vec<u8> {
    let action = match shell.env.traps.listed(event) {
        Some(action) => quote::single(action),
        None if shows_default => join!("-"),
        None => return Vec::new(),
    };
    let has_prefix =
        signal::name(event).is_some() && !shell.env.is_on(Opt::Posix);
    join!(
        "trap -- ",
        action,
        if has_prefix { " SIG" } else { " " },
        traps::event_name(event),
        "\n"
    )
}

/// `trap -P`
fn print_actions(shell: &mut Shell, options: &Options) -> Outcome {
    let problem = match options.operands {
        _ if options.has(b'p') => "cannot specify both -p and -P",
        [] => "-P requires at least one signal name",
        words => {
            return for_each(words, |word| {
                let action = shell.env.traps.listed(event_of(shell, word)?);
                let line = action.map(|action| join!(action, "\n"));
                required(shell.print(&line.unwrap_or_default())? == 0)
            });
        }
    };
    shell.env.complain(problem.as_bytes());
    Err(shell.builtin_error(MISUSE))
}

pub fn trap(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    let options = Options::parse(shell, arguments, "lpP")?;
    if options.has(b'P') {
        return print_actions(shell, &options);
    }
    let shows_default = options.has(b'p') && shell.env.is_on(Opt::Posix);
    let is_number = |word: &[u8]| {
        number::is_digits(word) && traps::event_named(word).is_some()
    };
    let (action, events) = match options.operands {
        _ if options.has(b'l') => return list_signals(shell),
        [] => {
            return shell.print(
                &(traps::EXIT..=traps::RETURN)
                    .flat_map(|event| trap_line(shell, event, shows_default))
                    .collect::<Vec<u8>>(),
            );
        }
        words if options.has(b'p') => {
            return for_each(words, |word| {
                required(
                    shell.print(&trap_line(
                        shell,
                        event_of(shell, word)?,
                        shows_default,
                    ))? == 0,
                )
            });
        }
        words @ [first, ..] if is_number(first) => (None, words),
        words @ [only]
            if traps::event_named(only).is_some()
                && !shell.env.is_on(Opt::Posix) =>
        {
            (None, words)
        }
        [_] => return Err(usage(shell)),
        [action, events @ ..] => (
            (action != b"-").then(|| Rc::<[u8]>::from(&action[..])),
            events,
        ),
    };
    for_each(events, |word| {
        let event = event_of(shell, word)?;
        // Children that have already ended are not for a new trap.
        if event == libc::SIGCHLD && !shell.env.traps.is_armed(event) {
            shell.rt.jobs.take_count_of_ended();
        }
        shell.env.traps.set(event, action.clone());
        Ok(())
    })
}

/// `kill -l`, for a name, a number, or the status of a killed process.
fn translate(shell: &mut Shell, word: &[u8]) -> Result<()> {
    let translated = match number::parse_digits::<Signal>(word) {
        Some(0) => Some(traps::event_name(0)),
        Some(number) => {
            signal::name(if number > 128 { number - 128 } else { number })
        }
        None => Some(event_of(shell, word)?.to_string()),
    };
    let translated = translated.ok_or_else(|| {
        bad_operand(shell, word, "invalid signal specification")
    })?;
    required(shell.print(&join!(translated, "\n"))? == 0)
}

pub fn kill(shell: &mut Shell, mut words: &[Field]) -> Outcome {
    let (mut name, mut is_listing) = (None, false);
    while let Some((word, mut rest)) = words.split_first() {
        match &word[..] {
            b"-l" | b"-L" => is_listing = true,
            b"-s" | b"-n" => {
                name = Some(
                    &rest.split_off_first().ok_or_else(|| {
                        bad_operand(shell, word, "option requires an argument")
                    })?[..],
                )
            }
            b"--" => {
                words = rest;
                break;
            }
            [b'-', b'n', given @ ..] if number::is_digits(given) => {
                name = Some(given)
            }
            [b'-', b's', given @ ..] if signal::by_name(given).is_some() => {
                name = Some(given)
            }
            [b'-', given @ ..] if name.is_none() && !given.is_empty() => {
                name = Some(given)
            }
            _ => break,
        }
        words = rest;
    }
    if is_listing {
        return if words.is_empty() {
            list_signals(shell)
        } else {
            for_each(words, |word| translate(shell, word))
        };
    }
    let signal =
        name.map_or(Ok(signal::SIGTERM), |name| event_of(shell, name))?;
    if words.is_empty() {
        return Err(usage(shell));
    }
    let mut is_any_sent = false;
    let status = for_each(words, |word| {
        send(shell, word, signal).map(|()| is_any_sent = true)
    })?;
    Ok(if shell.env.is_on(Opt::Posix) {
        status
    } else {
        Status::from(!is_any_sent)
    })
}

fn send(shell: &Shell, word: &[u8], signal: Signal) -> Result<()> {
    let to = |pid: Pid, signal| {
        process::kill(pid, signal)
            .map_err(|error| fail(shell, &join!("(", pid, ") - ", error)))
    };
    if let Some(pid) =
        number::parse(word).and_then(|pid| Pid::try_from(pid).ok())
    {
        return to(pid, signal);
    }

    if !word.starts_with(b"%") {
        return Err(fail(
            shell,
            &join!("`", word, "': not a pid or valid job spec"),
        ));
    }
    let Some(job) = shell.rt.jobs.get(find_job(shell, word)?) else {
        return Ok(());
    };
    let live = job
        .processes
        .iter()
        .filter(|process| !process.state.has_ended())
        .map(|process| process.pid);
    let targets = job
        .group
        .map_or_else(|| live.collect(), |_| vec![-job.leader()]);
    // A stopped job would not act on these.
    let must_wake = matches!(job.state(), State::Stopped(_))
        && matches!(signal, signal::SIGTERM | signal::SIGHUP);
    for pid in targets {
        to(pid, signal)?;
        if must_wake {
            let _ = process::kill(pid, libc::SIGCONT);
        }
    }
    Ok(())
}
