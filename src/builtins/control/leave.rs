//! `break`, `continue`, `return`, `exit` and `shift`: each takes one number.

use std::rc::Rc;

use crate::builtins::errors::{MISUSE, fail};
use crate::builtins::options::after_dashes;
use crate::env::traps::EXIT;
use crate::env::{Field, Flow, Jump, Opt, Outcome, Result, Status};
use crate::exec::Shell;
use crate::sys::fd;
use crate::sys::signal;
use crate::text::{join, number};

enum Count {
    Missing,
    Given(i64),
    /// It has been reported.
    Invalid,
}

#[inline]
fn count(shell: &mut Shell, arguments: &[Field]) -> Result<Count> {
    let Some((text, rest)) = after_dashes(shell, arguments)?.split_first()
    else {
        return Ok(Count::Missing);
    };
    let Some(count) = number::parse(text) else {
        shell
            .env
            .complain(&join!(text, ": numeric argument required"));
        return Ok(Count::Invalid);
    };
    if !rest.is_empty() {
        shell.env.complain(b"too many arguments");
        return Err(Flow::DiscardToTopLevel(1));
    }
    Ok(Count::Given(count))
}

fn leave_loops(
    shell: &mut Shell,
    arguments: &[Field],
    flow: fn(Jump) -> Flow,
) -> Outcome {
    if shell.rt.context.loop_depth == 0 {
        if !shell.env.is_on(Opt::Posix) {
            shell.env.complain(
                b"only meaningful in a `for', `while', or `until' loop",
            );
        }
        return Ok(0);
    }
    let flow = match count(shell, arguments)? {
        Count::Missing => flow(Jump::new(1, 0)),
        Count::Given(count @ 1..) => flow(Jump::new(
            count.min(shell.rt.context.loop_depth.into()) as u32,
            0,
        )),
        Count::Given(count) => {
            shell
                .env
                .complain(&join!(count, ": loop count out of range"));
            Flow::Break(Jump::new(shell.rt.context.loop_depth, 1))
        }
        Count::Invalid => {
            return Err(Flow::ExitUnlessInteractive(
                shell.env.params.status | 128,
            ));
        }
    };
    // What follows any other command; a loop may have no other.
    shell.env.params.status = 0;
    if signal::any_pending() {
        shell.handle_signals()?;
    }
    Err(flow)
}

pub fn break_loops(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    leave_loops(shell, arguments, Flow::Break)
}

pub fn continue_loop(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    leave_loops(shell, arguments, Flow::Continue)
}

#[inline]
fn status(shell: &mut Shell, arguments: &[Field], default: Status) -> Outcome {
    Ok(match count(shell, arguments)? {
        Count::Missing => default,
        Count::Given(status) => (status & 0xff) as Status,
        Count::Invalid => MISUSE,
    })
}

pub fn return_from(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    let before_trap = shell
        .rt
        .context
        .before_trap
        .filter(|before| before.1 == shell.env.calls.len());
    let status = status(
        shell,
        arguments,
        before_trap.map_or(shell.env.params.status, |before| before.0),
    )?;
    if !shell.env.can_return() {
        shell
            .env
            .complain(b"can only `return' from a function or sourced script");
        return Err(shell.builtin_error(MISUSE));
    }
    Err(Flow::Return(status))
}

pub fn exit(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    if shell.env.is_at_prompt_level() {
        let _ = fd::write_all(
            fd::STDERR,
            if shell.env.is_on(Opt::LoginShell) {
                b"logout\n"
            } else {
                b"exit\n"
            },
        );
        if !shell.is_in_trap(EXIT) && shell.hesitates_to_exit() {
            return Ok(1);
        }
    }
    let default = shell
        .rt
        .context
        .before_trap
        .filter(|_| shell.is_in_trap(crate::env::traps::EXIT))
        .map_or(shell.env.params.status, |before| before.0);
    let status = status(shell, arguments, default)?;
    Err(shell.exit(status))
}

pub fn logout(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    if !shell.env.is_on(Opt::LoginShell) {
        return Err(fail(shell, b"not login shell: use `exit'"));
    }
    exit(shell, arguments)
}

pub fn shift(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    let count = match count(shell, arguments)? {
        Count::Missing => 1,
        Count::Given(count) => count,
        Count::Invalid => return Ok(1),
    };
    match usize::try_from(count) {
        Ok(count) if count <= shell.env.params.arguments.len() => {
            Rc::make_mut(&mut shell.env.params.arguments).shift(count)
        }
        Ok(_) if !shell.env.is_on(Opt::ShiftVerbose) => return Ok(1),
        _ if arguments.is_empty() => {
            return Err(fail(shell, b"shift count out of range"));
        }
        _ => {
            return Err(fail(
                shell,
                &join!(count, ": shift count out of range"),
            ));
        }
    }
    Ok(0)
}
