//! Reading and running commands: a script, `eval`, `source`.

use std::rc::Rc;

use super::{Shell, Tail};
use crate::env::{Env, Flow, Opt, Outcome, Result, Status};
use crate::history::{History, Recorder, Verdict};
use crate::source::{Lines, Origin, ReadError, Source, TextLines};
use crate::syntax::ast::List;
use crate::syntax::{self, Input, Problem, SyntaxError};

const SYNTAX_ERROR: Status = 2;

/// What the commands being read are to the process.
#[derive(Clone, Copy, PartialEq)]
pub enum Reading {
    /// All that it was started for.
    Main,
    /// Text that a command or a trap runs.
    Nested,
    /// Text that a special builtin runs in POSIX mode: a syntax error ends the script.
    Special,
    /// All that a forked subshell has to do.
    Subshell,
}

/// A stray operator in `name=(…)` costs only its own line.
fn is_survivable(error: &SyntaxError) -> bool {
    matches!(
        (&error.problem, error.opened),
        (Problem::UnexpectedToken(_), Some(("=(", _)))
    ) && error.awaited.is_none()
}

type Parsed = std::result::Result<Option<List>, Box<SyntaxError>>;

/// A script's lines, on their way through the history.
struct Recorded<'a> {
    env: &'a mut Env,
    history: &'a mut History,
    lines: &'a mut dyn Lines,
    recorder: Recorder,
    next_line: u32,
}

impl Lines for Recorded<'_> {
    fn read_line(
        &mut self,
        out: &mut Vec<u8>,
    ) -> std::result::Result<(), ReadError> {
        let mut line = Vec::new();
        self.lines.read_line(&mut line)?;
        if line.is_empty() {
            return Ok(());
        }
        let newline = line.pop_if(|last| *last == b'\n');
        self.env.running.line = self.next_line;
        self.next_line += 1;
        match self
            .recorder
            .take_line(self.env, self.history, &line, false)
        {
            Verdict::Run(line) => out.extend(line.into_iter().chain(newline)),
            _ => out.push(b'\n'),
        }
        Ok(())
    }
}

impl Shell<'_> {
    /// The next line's commands, with any message about them printed.
    pub fn read_commands(
        &mut self,
        input: &mut Input,
        lines: &mut dyn Lines,
    ) -> Parsed {
        let parsed =
            syntax::parse_next(input, lines, &self.env.syntax_settings());
        self.report_parsing(input, parsed)
    }

    /// The next line's commands, which also go into the history.
    #[cold]
    fn read_recorded(
        &mut self,
        input: &mut Input,
        lines: &mut dyn Lines,
    ) -> Parsed {
        let settings = self.env.syntax_settings();
        let mut recorded = Recorded {
            env: self.env,
            history: &mut self.rt.history,
            lines,
            recorder: Recorder::default(),
            next_line: input.last_line() + 1,
        };
        let parsed = syntax::parse_next(input, &mut recorded, &settings);
        recorded.recorder.commit(recorded.env, recorded.history);
        self.report_parsing(input, parsed)
    }

    pub fn report_parsing(
        &mut self,
        input: &mut Input,
        parsed: Parsed,
    ) -> Parsed {
        for warning in input.warnings.drain(..) {
            warning.message.show(&self.env.site(
                &input.source,
                "",
                warning.line,
            ));
        }
        parsed.inspect_err(|error| {
            if error.problem != Problem::Read(ReadError::Interrupted) {
                self.env.report_syntax_error(error, &input.source);
            }
        })
    }

    /// Runs each command before it reads the next.
    pub fn run_source(
        &mut self,
        source: Rc<Source>,
        lines: &mut dyn Lines,
        reading: Reading,
    ) -> Outcome {
        let outer_source =
            std::mem::replace(&mut self.env.running.source, source.clone());
        let outer = (
            self.env.running.line,
            std::mem::take(&mut self.env.running.builtin),
        );
        let is_deeper = matches!(reading, Reading::Nested | Reading::Special);
        self.rt.context.trace_depth += u32::from(is_deeper);
        let outer_command = self.env.running.command.clone();
        let was_tested = self.env.running.survives_errors;
        self.env.running.survives_errors |=
            is_deeper && self.rt.context.errexit_suppressions > 0;
        let outcome =
            self.read_and_run(&mut Input::new(source), lines, reading);
        self.env.running.survives_errors = was_tested;
        self.rt.context.trace_depth -= u32::from(is_deeper);
        if is_deeper {
            self.env.running.command = outer_command;
        }
        self.env.running.source = outer_source;
        (self.env.running.line, self.env.running.builtin) = outer;
        outcome
    }

    fn read_and_run(
        &mut self,
        input: &mut Input,
        lines: &mut dyn Lines,
        reading: Reading,
    ) -> Outcome {
        let may_replace = reading == Reading::Subshell
            || input.source.origin == Origin::Argument;
        let mut status = 0;
        loop {
            let parsed = match self.env.is_on(Opt::History)
                && reading == Reading::Main
                && !may_replace
            {
                true => self.read_recorded(input, lines),
                false => self.read_commands(input, lines),
            };
            let commands = match parsed {
                Ok(Some(commands)) if commands.is_empty() => continue,
                Ok(Some(commands)) => commands,
                Ok(None) => return Ok(status),
                Err(error)
                    if is_survivable(&error)
                        && reading != Reading::Special
                        && !self.env.is_on(Opt::Noexec)
                        && !self.env.is_on(Opt::Errexit) =>
                {
                    (status, self.env.params.status) = (1, 1);
                    continue;
                }
                Err(error) => return self.after_syntax_error(&error, reading),
            };
            self.observe(|it, _| it.parsed(&input.source, &commands));
            let tail = Tail::LastCommand.only_if(
                may_replace && input.is_drained() && lines.is_exhausted(),
            );
            self.env.dynamic.command_number +=
                usize::from(reading == Reading::Main);
            status = match self.run_list_as(&commands, tail) {
                Ok(status) => status,
                Err(flow) => {
                    let status =
                        self.recover(flow, reading, input.source.origin)?;
                    self.env.params.pipe_status = smallvec::smallvec![status];
                    status
                }
            };
            self.env.params.status = status;
            if reading == Reading::Main
                && self.env.is_on(Opt::Onecmd)
                && !may_replace
            {
                return Ok(status);
            }
        }
    }

    fn after_syntax_error(
        &mut self,
        error: &SyntaxError,
        reading: Reading,
    ) -> Outcome {
        self.handle_signals()?;
        match reading {
            Reading::Special => Err(Flow::Exit(SYNTAX_ERROR)),
            // The 127 is bash's. `-n` is there to find such errors.
            Reading::Main if self.env.is_on(Opt::Noexec) => Ok(SYNTAX_ERROR),
            Reading::Main
                if error.awaited.is_some()
                    && self.env.is_on(Opt::FromArgument)
                    && matches!(
                        error.problem,
                        Problem::UnexpectedToken(_) | Problem::Condition(_)
                    ) =>
            {
                Ok(127)
            }
            _ => Ok(SYNTAX_ERROR),
        }
    }

    /// The status of a command that was given up, if reading goes on after it.
    fn recover(
        &self,
        flow: Flow,
        reading: Reading,
        origin: Origin,
    ) -> Result<Status> {
        match flow {
            Flow::DiscardCommand(status)
                if self.env.running.subshell_depth == 0 =>
            {
                Ok(status)
            }
            Flow::ExitUnlessInteractive(status)
                if self.env.is_at_prompt_level()
                    && reading == Reading::Main =>
            {
                Ok(status)
            }
            Flow::ExitUnlessInteractive(status)
                if self.env.is_at_prompt_level() =>
            {
                Ok(status)
            }
            Flow::DiscardToTopLevel(status)
                if reading == Reading::Main && origin != Origin::Argument =>
            {
                Ok(status)
            }
            _ => Err(flow),
        }
    }

    pub(super) fn nested_reading(&self) -> Reading {
        if self.errors_are_fatal() {
            Reading::Special
        } else {
            Reading::Nested
        }
    }

    /// Runs text as `eval` does; `what` names it in syntax errors.
    pub fn run_text(&mut self, text: &[u8], what: &'static str) -> Outcome {
        self.enter_call(what.as_bytes(), what)?;
        let outcome = self.run_source(
            self.env.text_source(what),
            &mut TextLines(text),
            self.nested_reading(),
        );
        self.rt.context.call_depth -= 1;
        outcome
    }
}
