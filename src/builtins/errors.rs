//! The ways in which builtins fail. Each prints its message, and gives what
//! ends the builtin.

use crate::diagnostic::Message;
use crate::env::{Field, Flow, Opt, Outcome, Result, Status};
use crate::exec::Shell;
use crate::text::join;

pub const MISUSE: Status = 2;

#[cold]
pub fn fail(shell: &Shell, message: impl Into<Message>) -> Flow {
    shell.env.complain(message);
    Flow::BuiltinFailed(1)
}

/// Prints how the running builtin is used.
#[cold]
pub fn usage(shell: &Shell) -> Flow {
    let name = shell.env.running.builtin;
    let builtin = super::TABLE.iter().find(|builtin| builtin.name == name);
    let line = join!(
        name,
        ": usage: ",
        name,
        " ",
        builtin.map_or("", |builtin| builtin.usage)
    );
    shell.env.write_stderr(&join!(line.trim_ascii_end(), "\n"));
    shell.builtin_error(MISUSE)
}

#[cold]
pub fn misuse(shell: &Shell, message: impl Into<Message>) -> Flow {
    shell.env.complain(message);
    usage(shell)
}

#[cold]
pub fn not_a_name(shell: &Shell, text: &[u8]) -> Flow {
    fail(shell, Message::not_a_name(text).about(text))
}

/// Fails with `OPERAND: problem`, and marks the word that gave the operand.
#[cold]
pub fn bad_operand(shell: &Shell, operand: &[u8], problem: &str) -> Flow {
    fail(
        shell,
        Message::from(&join!(operand, ": ", problem)).about(operand),
    )
}

/// Refuses in a restricted shell; `subject` may be empty.
pub fn check_unrestricted(shell: &Shell, subject: &[u8]) -> Result<()> {
    match shell.env.is_on(Opt::Restricted) {
        true => Err(fail(
            shell,
            &join!(
                subject,
                if subject.is_empty() { "" } else { ": " },
                "restricted"
            ),
        )),
        false => Ok(()),
    }
}

/// For a step that has printed its own message if it was refused.
#[inline]
pub fn required(is_done: bool) -> Result<()> {
    if is_done {
        Ok(())
    } else {
        Err(Flow::BuiltinFailed(1))
    }
}

/// Takes each operand, whatever became of those before it. The status is that
/// of the last failure.
#[inline]
pub fn for_each<'a>(
    operands: &'a [Field],
    mut take: impl FnMut(&'a Field) -> Result<()>,
) -> Outcome {
    let mut status = 0;
    for operand in operands {
        match take(operand) {
            Err(Flow::BuiltinFailed(failure)) => status = failure,
            other => other?,
        }
    }
    Ok(status)
}
