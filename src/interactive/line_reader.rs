//! Getting one line from a person, with the editor where it can work.

use std::time::Instant;

use super::editing::{self, PromptContext};
use super::simple::{self, SimplePrompt};
use crate::env::vars::Attributes;
use crate::env::{Flow, Opt, Result};
use crate::exec::{Answer, Question, Shell};
use crate::line_editor;
use crate::syntax::Name;
use crate::sys::read_line::{self, Stop};
use crate::sys::signal::{self, SIGINT};
use crate::sys::{Errno, fd};

/// A `$TERM` that is only the shell's fallback says nothing of the terminal.
fn can_move_cursor(shell: &Shell) -> bool {
    let term = shell.env.vars.get(&Name::new("TERM"));
    let term = term
        .filter(|it| it.has(Attributes::EXPORT))
        .and_then(|it| it.value.first());
    !line_editor::is_terminal_simple()
        && term.is_none_or(|it| *it.text() != *b"dumb")
}

fn wants_editing(shell: &Shell) -> bool {
    (shell.env.is_on(Opt::Emacs) || shell.env.is_on(Opt::Vi))
        && fd::is_terminal(fd::STDIN)
        && can_move_cursor(shell)
}

/// Whether commands are read with the shell's own editor.
pub fn can_edit(shell: &Shell) -> bool {
    wants_editing(shell) && !simple::is_chosen(shell.env)
}

/// Reads the line of `read -e`.
pub fn ask(shell: &mut Shell, question: &Question) -> Result<Answer> {
    let answer = match can_move_cursor(shell) {
        true => editing::edit(shell, question, PromptContext::default()),
        false => read_unedited(shell, question),
    };
    act_on_interrupt(shell, question, answer)
}

pub fn ask_for_command(
    shell: &mut Shell,
    question: &Question,
    prompt_context: PromptContext,
    simple: &mut SimplePrompt,
) -> Result<Answer> {
    let answer = if can_edit(shell) {
        editing::edit(shell, question, prompt_context)
    } else if wants_editing(shell)
        && let Some(answer) = simple.ask(shell, question)
    {
        answer
    } else {
        read_unedited(shell, question)
    };
    act_on_interrupt(shell, question, answer)
}

/// Ctrl-C has the effect that the signal has, and then drops the line.
fn act_on_interrupt(
    shell: &mut Shell,
    question: &Question,
    answer: Result<Answer>,
) -> Result<Answer> {
    if matches!(answer, Err(Flow::Interrupt)) {
        if !signal::is_pending(SIGINT) {
            let _ =
                crate::sys::process::kill(crate::sys::process::id(), SIGINT);
        }
        shell.handle_signals()?;
        if !question.is_command {
            return Err(Flow::BuiltinFailed(Flow::Interrupt.status()));
        }
    }
    answer
}

/// The terminal's own editing, which leaves the cursor on a fresh row.
fn read_unedited(shell: &mut Shell, question: &Question) -> Result<Answer> {
    let answer = read_line(shell, question);
    if !matches!(answer, Ok(Answer::Line(_))) && fd::is_terminal(question.input)
    {
        let _ = fd::write_all(fd::STDERR, b"\n");
    }
    answer
}

/// Takes not a byte more than the line.
fn read_line(shell: &mut Shell, question: &Question) -> Result<Answer> {
    shell.retake_terminal();
    let mut prompt = question.prompt.to_vec();
    prompt.retain(|byte| !matches!(byte, 1 | 2));
    let _ = fd::write_all(fd::STDERR, &prompt);
    let mut line = Vec::new();
    loop {
        if signal::is_pending(SIGINT) {
            return Err(Flow::Interrupt);
        }
        shell.handle_signals()?;
        if shell.env.is_on(Opt::Notify) {
            shell.give_notices();
        }
        if let Some(deadline) = question.deadline {
            let left = deadline.saturating_duration_since(Instant::now());
            match fd::is_readable(
                question.input,
                left.as_millis().try_into().unwrap_or(i32::MAX),
            ) {
                Ok(false) => return Ok(Answer::TimedOut),
                Err(Errno::EINTR) => continue,
                _ => {}
            }
        }
        return Ok(
            match read_line::read_until(
                question.input,
                Some(b'\n'),
                usize::MAX,
                &mut line,
            ) {
                Err(Errno::EINTR) => continue,
                Ok(Stop::Delimiter) => Answer::Line(line),
                _ if line.is_empty() => Answer::End,
                _ => Answer::Line(line),
            },
        );
    }
}
