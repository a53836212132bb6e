//! Running traps, acting on signals, and ending the shell.

use super::{Reading, Shell};
use crate::env::traps::{self, DEBUG, ERR, EXIT, Event, RETURN};
use crate::env::{Flow, Opt, Outcome, Result, Status};
use crate::source::{Origin, Source, TextLines};
use crate::syntax::Name;
use crate::sys::signal::{self, SIGCHLD, SIGINT, Signal};
use crate::sys::{lazy_fork, process};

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
            DEBUG => ("debug trap", self.env.running.line),
            ERR => ("error trap", self.env.running.line),
            RETURN => ("return trap", self.env.running.line),
            _ => ("trap", 1),
        };
        self.enter_call(b"trap", "trap")?;
        let (env, rt) = (&mut *self.env, &mut *self.rt);
        let source = Source::new(
            env.running.source.name.clone(),
            Origin::Text(label),
            first_line.max(1),
        );
        let trapped_command = env.running.trapped_command.clone();
        env.running
            .trapped_command
            .get_or_insert_with(|| env.running.command.clone());
        let outer = (
            env.params.status,
            env.params.pipe_status.clone(),
            env.running.command.clone(),
            env.params.last_argument.clone(),
            trapped_command,
        );
        let outer_runtime = (
            rt.context.running_traps,
            rt.context.before_trap,
            rt.context.errexit_suppressions,
            rt.context.substitution_status,
        );
        rt.context.running_traps |= 1 << event;
        rt.context.before_trap = Some((env.params.status, env.calls.len()))
            .filter(|_| event != DEBUG);
        rt.context.errexit_suppressions = 0;

        let name = Name::new("BASH_TRAPSIG");
        let outer_signal = self.env.text(&name).map(|text| text.to_vec());
        self.env.store(&name, i64::from(event));

        let outcome =
            self.run_source(source, &mut TextLines(action), Reading::Nested);

        match outer_signal {
            Some(text) => self.env.store(&name, text),
            None => drop(self.env.take_variable(&name)),
        }

        let (env, rt) = (&mut *self.env, &mut *self.rt);
        (
            env.params.status,
            env.params.pipe_status,
            env.running.command,
            env.params.last_argument,
            env.running.trapped_command,
        ) = outer;
        (
            rt.context.running_traps,
            rt.context.before_trap,
            rt.context.errexit_suppressions,
            rt.context.substitution_status,
        ) = outer_runtime;
        rt.context.call_depth -= 1;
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
        self.end_if_signalled()?;
        // They are the parent's, which acts on them once the subshell is over.
        if lazy_fork::is_active() {
            return Ok(());
        }
        while let Some(signal) = signal::first_pending() {
            signal::take_pending(signal);
            if signal == SIGCHLD {
                self.rt.jobs.reap();
                if self.rt.context.loop_depth > 0 {
                    self.reap_coprocess();
                }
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

    /// Follows a call that may have been cut short: by a signal that ends the
    /// shell, or because a child has taken the subshell over.
    #[inline]
    pub fn end_if_signalled(&mut self) -> Result<()> {
        match signal::pending_fatal() {
            _ if lazy_fork::is_unwinding() => Err(Flow::Forked),
            Some(signal) if !lazy_fork::is_active() => self.die_of(signal),
            _ => Ok(()),
        }
    }

    pub fn is_in_trap(&self, event: Event) -> bool {
        self.rt.context.running_traps & 1 << event != 0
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
        self.env.params.status = status;
        self.env.options.set(Opt::Noexec, false);
        self.rt.context.call_depth =
            self.rt.context.call_depth.min(super::DEEPEST_CALLS / 2);
        let outcome = self.run_action(EXIT, &action);
        self.env.traps.set(EXIT, None);
        match outcome {
            Err(Flow::Exit(status) | Flow::ExitUnlessInteractive(status)) => {
                status
            }
            _ => status,
        }
    }

    /// Begins to end the shell or subshell, as `exit` does. The logout file and the
    /// EXIT trap run here, where they still see the local variables.
    pub fn exit(&mut self, status: Status) -> Flow {
        self.observe(|observer, _| observer.exit());
        if self.env.running.subshell_depth == 0
            && let Some(name) = self.rt.login.logout.take()
        {
            let path = self.in_home(name);
            if let Err(flow) = self.run_if_present(&path) {
                return flow;
            }
        }
        Flow::Exit(if self.env.is_in_function() {
            self.run_exit_trap(status)
        } else {
            status
        })
    }

    /// Runs the EXIT trap if this outcome ends the shell, while the call that it
    /// comes from is still there to be seen. After an error in an expansion,
    /// bash leaves the calls first unless errexit is on.
    #[cold]
    pub(super) fn before_leaving_call(&mut self, flow: Flow) -> Flow {
        match flow {
            Flow::Exit(status) => Flow::Exit(self.run_exit_trap(status)),
            Flow::ExitUnlessInteractive(status)
                if self.env.is_on(Opt::Errexit)
                    && !self.env.is_at_prompt_level() =>
            {
                Flow::ExitUnlessInteractive(self.run_exit_trap(status))
            }
            flow => flow,
        }
    }

    /// The exit status of a shell whose commands have ended that way.
    pub fn finish(&mut self, outcome: Outcome) -> Status {
        let status = outcome.unwrap_or_else(Flow::status);
        self.env.params.status = status;
        let status =
            self.handle_signals().map_or_else(Flow::status, |()| status);
        let status = self.run_exit_trap(status);
        self.finish_observing();
        status & 0xff
    }

    /// Ends a subshell's process, after its EXIT trap.
    pub(super) fn exit_process(&mut self, outcome: Outcome) -> ! {
        if outcome == Err(Flow::Interrupt) {
            self.die_of(SIGINT);
        }
        process::exit(self.finish(outcome))
    }

    pub fn die_of(&mut self, signal: Signal) -> ! {
        signal::take_pending(signal);
        signal::begin_ending();
        self.run_exit_trap(self.env.params.status);
        self.finish_observing();
        self.before_exit(Some(signal));
        signal::die_of(signal)
    }
}
