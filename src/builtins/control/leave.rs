//! `break`, `continue`, `return`, `exit` and `shift`: each takes one number.

use std::rc::Rc;

use crate::builtins::errors::{MISUSE, bad_operand, fail};
use crate::builtins::options::after_dashes;
use crate::env::traps::EXIT;
use crate::env::{Field, Flow, Jump, Opt, Outcome, Result, Status};
use crate::exec::Shell;
use crate::sys::fd;
use crate::sys::signal;
use crate::text::{join, number};

/// The operand, if there is one.
#[inline]
fn count(shell: &mut Shell, arguments: &[Field]) -> Result<Option<i64>> {
    let Some((text, rest)) = after_dashes(shell, arguments)?.split_first()
    else {
        return Ok(None);
    };
    let Some(count) = number::parse(text) else {
        shell
            .env
            .complain(&join!(text, ": numeric argument required"));
        return Err(shell.builtin_error(MISUSE));
    };
    if !rest.is_empty() {
        shell.env.complain(b"too many arguments");
        return Err(Flow::DiscardToTopLevel(MISUSE));
    }
    Ok(Some(count))
}

/// Makes a builtin's failure do more than end the builtin.
fn failing_with(flow: Flow, instead: fn(Status) -> Flow) -> Flow {
    match flow {
        Flow::BuiltinFailed(status) => instead(status),
        flow => flow,
    }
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
    let flow = match count(shell, arguments)
        .map_err(|flow| failing_with(flow, Flow::ExitUnlessInteractive))?
    {
        None => flow(Jump::new(1, 0)),
        Some(count @ 1..) => flow(Jump::new(
            count.min(shell.rt.context.loop_depth.into()) as u32,
            0,
        )),
        Some(count) => {
            shell
                .env
                .complain(&join!(count, ": loop count out of range"));
            Flow::Break(Jump::new(shell.rt.context.loop_depth, 1))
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
    Ok(count(shell, arguments)?
        .map_or(default, |status| (status & 0xff) as Status))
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
    )
    .or_else(|flow| match flow {
        Flow::BuiltinFailed(status) => Ok(status),
        flow => Err(flow),
    })?;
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
    let count = count(shell, arguments)?.unwrap_or(1);
    match usize::try_from(count) {
        Ok(count) if count <= shell.env.params.arguments.len() => {
            Rc::make_mut(&mut shell.env.params.arguments).shift(count)
        }
        Ok(_) if !shell.env.is_on(Opt::ShiftVerbose) => return Ok(1),
        _ if arguments.is_empty() => {
            return Err(fail(shell, b"shift count out of range"));
        }
        _ => {
            return Err(bad_operand(
                shell,
                &join!(count),
                "shift count out of range",
            ));
        }
    }
    Ok(0)
}
