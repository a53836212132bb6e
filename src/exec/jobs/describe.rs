//! Jobs in words.

use super::{Job, Jobs, Process};
use crate::syntax::print;
use crate::sys::process::State;
use crate::sys::signal;
use crate::text::{append, join};

const STATE_WIDTH: usize = 27;

pub fn describe_state(state: State) -> Vec<u8> {
    match state {
        State::Running => join!("Running"),
        State::Stopped(_) => join!("Stopped"),
        State::Exited(0) => join!("Done"),
        State::Exited(status) => join!("Exit ", status),
        State::Killed { signal, .. } => signal::describe(signal),
    }
}

fn padded_state(state: State) -> Vec<u8> {
    let mut text = describe_state(state);
    text.resize(text.len().max(STATE_WIDTH), b' ');
    join!(
        text,
        if matches!(
            state,
            State::Killed {
                dumped_core: true,
                ..
            }
        ) {
            "(core dumped) "
        } else {
            ""
        }
    )
}

impl Process {
    fn text(&self) -> Vec<u8> {
        self.command
            .as_deref()
            .map(print::command)
            .unwrap_or_default()
    }
}

impl Job {
    /// The command, as it could be typed.
    pub fn text(&self) -> Vec<u8> {
        self.processes
            .iter()
            .map(Process::text)
            .collect::<Vec<_>>()
            .join(&b" | "[..])
    }

    /// Its state and its command.
    pub fn summary(&self) -> Vec<u8> {
        join!(padded_state(self.state()), self.text())
    }

    /// A line for each process, with its id.
    pub fn long_text(&self) -> Vec<u8> {
        let mut text = Vec::new();
        for (index, process) in self.processes.iter().enumerate() {
            let pid = format!("{:5} ", process.pid);
            if index == 0 {
                append!(
                    &mut text,
                    pid,
                    padded_state(process.state),
                    process.text()
                );
            } else {
                let mut state = if process.state == self.processes[0].state {
                    Vec::new()
                } else {
                    describe_state(process.state)
                };
                state.resize(state.len().max(STATE_WIDTH - 2), b' ');
                append!(&mut text, "\n     ", pid, state, "| ", process.text());
            }
        }
        text
    }
}

impl Jobs {
    /// `+` for the current job, and `-` for the one before.
    pub fn mark_of(&self, job: &Job) -> u8 {
        let ranked = self.current_and_previous();
        let rank = ranked.iter().position(|&key| key == Some(job.key));
        rank.map_or(b' ', |rank| b"+-"[rank])
    }

    /// A job's line in `jobs`, or with `is_long` in `jobs -l`.
    pub fn describe(&self, job: &Job, is_long: bool) -> Vec<u8> {
        let mark = self.mark_of(job);
        let body = if is_long {
            job.long_text()
        } else {
            join!(" ", job.summary())
        };
        join!(
            "[",
            job.number.unwrap_or(0),
            "]",
            mark,
            " ",
            body,
            if job.state() == State::Running {
                " &\n"
            } else {
                "\n"
            }
        )
    }
}
