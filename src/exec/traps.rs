//! Running traps, acting on signals, and ending the shell.

use super::{Reading, Shell, profile};
use crate::env::traps::{self, DEBUG, ERR, EXIT, Event, RETURN};
use crate::env::{Flow, Opt, Outcome, Result, Status};
use crate::source::{Origin, Source, TextLines};
use crate::sys::process;
use crate::sys::signal::{self, SIGCHLD, SIGINT, Signal};

impl Shell<'_> {
    /// Runs a trap, if it is set, and returns its status. `$?` stays as it is.
    pub(super) fn run_trap(&mut self, event: Event) -> Outcome {
        let is_running = self.is_in_trap(event) && !traps::is_signal(event);
        let Some(action) = self.env.traps.action(event).filter(|_| !is_running)
        else {
            return Ok(0);
        };
        self.run_action(event, &action)
    }

    fn run_action(&mut self, event: Event, action: &[u8]) -> Outcome {
        let (label, first_line) = match event {
            EXIT => ("exit trap", 1),
            DEBUG => ("debug trap", self.env.line),
            ERR => ("error trap", self.env.line),
            RETURN => ("return trap", self.env.line),
            _ => ("trap", 1),
        };
        self.descend(b"trap", "trap")?;
        let (env, rt) = (&mut *self.env, &mut *self.rt);
        let source = Source::new(
            env.source.name.clone(),
            Origin::Text(label),
            first_line.max(1),
        );
        let trapped_command = env.trapped_command.clone();
        env.trapped_command
            .get_or_insert_with(|| env.command.clone());
        let outer = (
            env.status,
            env.pipe_status.clone(),
            env.command.clone(),
            env.last_argument.clone(),
            trapped_command,
        );
        let outer_runtime = (
            rt.running_traps,
            rt.before_trap,
            rt.testing_depth,
            rt.substitution_status,
        );
        rt.running_traps |= 1 << event;
        rt.before_trap =
            Some((env.status, env.calls.len())).filter(|_| event != DEBUG);
        rt.testing_depth = 0;

        let outcome =
            self.run_source(source, &mut TextLines(action), Reading::Nested);

        let (env, rt) = (&mut *self.env, &mut *self.rt);
        (
            env.status,
            env.pipe_status,
            env.command,
            env.last_argument,
            env.trapped_command,
        ) = outer;
        (
            rt.running_traps,
            rt.before_trap,
            rt.testing_depth,
            rt.substitution_status,
        ) = outer_runtime;
        rt.call_depth -= 1;
        outcome
    }

    /// Says whether the next command is to run.
    #[inline]
    pub(super) fn run_debug_trap(&mut self) -> Result<bool> {
        if !self.env.traps.is_armed(DEBUG) {
            return Ok(true);
        }
        match self.run_trap(DEBUG)? {
            _ if !self.env.is_on(Opt::Extdebug) => Ok(true),
            2 if self.env.can_return() => Err(Flow::Return(2)),
            status => Ok(status == 0),
        }
    }

    /// Acts on the signals that have arrived.
    #[cold]
    pub fn handle_signals(&mut self) -> Result<()> {
        if self.env.is_in_unforked_subshell() {
            return self.handle_signals_unforked();
        }
        if let Some(signal) = signal::pending_fatal() {
            self.die_of(signal);
        }
        while let Some(signal) = signal::first_pending() {
            signal::take_pending(signal);
            if signal == SIGCHLD {
                self.rt.jobs.reap();
                for _ in 0..self.rt.jobs.take_count_of_ended() {
                    self.run_child_trap()?;
                }
            } else if self.env.traps.is_armed(signal) {
                self.run_trap(signal)?;
            } else if signal == SIGINT {
                return Err(Flow::Interrupt);
            }
        }
        Ok(())
    }

    /// The trap's own children must not set it off again.
    fn run_child_trap(&mut self) -> Result<()> {
        if !self.is_in_trap(SIGCHLD) {
            self.run_trap(SIGCHLD)?;
        }
        Ok(())
    }

    /// The parent's traps wait, and a signal that ends it first unwinds the
    /// subshell. Either stays pending.
    fn handle_signals_unforked(&mut self) -> Result<()> {
        if self.env.traps.listed(SIGCHLD).is_none()
            && signal::take_pending(SIGCHLD)
        {
            self.rt.jobs.reap();
        }
        let is_interrupted = signal::is_pending(SIGINT)
            && self.env.traps.listed(SIGINT).is_none();
        if is_interrupted || signal::pending_fatal().is_some() {
            Err(Flow::Interrupt)
        } else {
            Ok(())
        }
    }

    pub fn is_in_trap(&self, event: Event) -> bool {
        self.rt.running_traps & 1 << event != 0
    }

    /// The status after the EXIT trap, which runs once.
    fn run_exit_trap(&mut self, status: Status) -> Status {
        let Some(action) = self
            .env
            .traps
            .action(EXIT)
            .filter(|_| !self.is_in_trap(EXIT))
        else {
            return status;
        };
        self.env.status = status;
        self.env.options.set(Opt::Noexec, false);
        self.rt.call_depth = self.rt.call_depth.min(super::DEEPEST_CALLS / 2);
        let outcome = self.run_action(EXIT, &action);
        self.env.traps.set(EXIT, None);
        match outcome {
            Err(Flow::Exit(status) | Flow::Fatal(status)) => status,
            _ => status,
        }
    }

    /// Begins to end the shell or subshell. The EXIT trap runs here, where it
    /// still sees the local variables.
    pub fn exit(&mut self, status: Status) -> Flow {
        Flow::Exit(if self.env.is_in_function() {
            self.run_exit_trap(status)
        } else {
            status
        })
    }

    /// The exit status of a shell whose commands have ended that way.
    pub fn finish(&mut self, outcome: Outcome) -> Status {
        let status = outcome.unwrap_or_else(Flow::status);
        self.env.status = status;
        let status =
            self.handle_signals().map_or_else(Flow::status, |()| status);
        let status = self.run_exit_trap(status);
        profile::finish();
        status & 0xff
    }

    /// The same, and the end of the process.
    pub(super) fn exit_process(&mut self, outcome: Outcome) -> ! {
        if outcome == Err(Flow::Interrupt) {
            self.die_of(SIGINT);
        }
        process::exit(self.finish(outcome))
    }

    pub fn die_of(&mut self, signal: Signal) -> ! {
        signal::take_pending(signal);
        self.run_exit_trap(self.env.status);
        profile::finish();
        self.wind_up(Some(signal));
        signal::die_of(signal)
    }
}
