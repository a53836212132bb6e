//! Finding and starting programs.

use super::jobs::Launch;
use super::subshells::Fork;
use super::{Shell, Tail};
use crate::env::{Env, Field, Flow, Opt, Outcome, Result, Status};
use crate::source::decode;
use crate::syntax::Name;
use crate::sys::lazy_fork::{self, Plan};
use crate::sys::process::{Pid, State};
use crate::sys::spawn::{CStrings, Program, Wiring};
use crate::sys::{self, Errno, fs};
use crate::text::{join, quote};

const CANNOT_RUN: Status = 126;
const NOT_FOUND: Status = 127;

/// What a program finds in its environment.
#[derive(Clone, Copy, PartialEq)]
pub enum Environment {
    /// What is exported, and its own path as `$_`.
    Usual,
    OnlyExported,
    Empty,
}

/// A program that is to take the process over.
pub struct Replacement<'a> {
    pub path: &'a [u8],
    /// Its name and its arguments.
    pub words: &'a [Field],
    pub environment: Environment,
}

/// Why the kernel refused a file, in words that name the cause.
fn diagnose(path: &[u8], error: Errno) -> (Vec<u8>, Status) {
    let head = fs::read_head(path).unwrap_or_default();
    let line = head
        .strip_prefix(b"#!")
        .and_then(|rest| rest.split(|&byte| byte == b'\n').next());
    let interpreter = line.and_then(|line| {
        line.split(|byte| b" \t".contains(byte))
            .find(|word| !word.is_empty())
    });
    match (error, interpreter) {
        (Errno::ENOENT, Some([name @ .., b'\r'])) => (
            join!(
                "cannot execute: required file not found: the line `#!",
                name,
                "' ends in a carriage return (Windows line endings)"
            ),
            NOT_FOUND,
        ),
        (Errno::ENOENT, Some(name)) => (
            join!(
                "cannot execute: required file not found: no interpreter ",
                quote::if_unprintable(name)
            ),
            NOT_FOUND,
        ),
        (Errno::ENOENT, None) if !head.is_empty() => {
            (join!("cannot execute: required file not found"), NOT_FOUND)
        }
        (Errno::ENOENT, None) => (join!(error), NOT_FOUND),
        (Errno::ENOEXEC, _) => {
            (join!("cannot execute binary file: ", error), CANNOT_RUN)
        }
        _ if fs::is_directory(path) => (join!(Errno::EISDIR), CANNOT_RUN),
        (Errno::EACCES, Some(name)) if fs::can(fs::Access::X_OK, path) => {
            (join!(name, ": bad interpreter: ", error), CANNOT_RUN)
        }
        _ => (join!(error), CANNOT_RUN),
    }
}

impl Shell<'_> {
    /// Runs the program that the first word names, and waits for it. It is
    /// looked for in `list`, or else in `$PATH`.
    pub fn run_program(
        &mut self,
        words: &[Field],
        list: Option<&[u8]>,
    ) -> Outcome {
        let launch = self.start_program(words, list, Tail::No)?;
        Ok(self.wait_for(launch)?.status())
    }

    /// A job with the program's process, or else the status of why it has none.
    pub(super) fn start_program(
        &mut self,
        words: &[Field],
        list: Option<&[u8]>,
        tail: Tail,
    ) -> Result<Launch> {
        let name = &words[0];
        if let Some(outcome) = self.run_in_place_of_program(name) {
            return Ok(self.ended_with(outcome?));
        }
        if self.env.is_on(Opt::Restricted) && name.contains(&b'/') {
            self.env.report(&join!(
                name,
                ": restricted: cannot specify `/' in command names"
            ));
            return Ok(self.ended_with(1));
        }
        let path = match list {
            Some(list) if !name.contains(&b'/') => {
                self.env.search_program(list, name)
            }
            _ => self.env.find_program(name),
        };
        let Some(path) = path else {
            return self.start_not_found(words);
        };
        if let Some(status) = self.run_utility(&path, words, tail)? {
            return Ok(self.ended_with(status));
        }
        let program = Replacement {
            path: &path,
            words,
            environment: Environment::Usual,
        };
        if tail != Tail::No
            && !self.env.traps.any_armed()
            && !self.must_outlive_programs()
        {
            if !self.rt.context.is_pipeline_stage {
                self.env.change_shell_level(-1);
            }
            let status = self.replace_process(&program)?;
            return Ok(self.ended_with(status));
        }
        self.observe(|observer, _| observer.program(&path));
        self.become_real()?;
        let mut launch = self.new_job();
        let wiring = Wiring {
            group: self.group_of(&launch),
            ..Wiring::default()
        };
        let (pid, state) = match self
            .launch(&program, |program| program.spawn(wiring))
        {
            Ok(pid) => (pid, State::Running),
            Err(error) => (0, State::Exited(self.report_launch(&path, error)?)),
        };
        self.add_process(&mut launch, pid, state);
        Ok(launch)
    }

    fn ended_with(&mut self, status: Status) -> Launch {
        let mut launch = Launch::default();
        self.add_process(&mut launch, 0, State::Exited(status));
        launch
    }

    /// A job's name resumes it, and with `autocd` a directory's name goes there.
    fn run_in_place_of_program(&mut self, name: &Field) -> Option<Outcome> {
        if name.starts_with(b"%") {
            return self.resume_by_name(name, b"fg");
        }
        let is_directory = self.env.is_on(Opt::Autocd)
            && self.env.is_on(Opt::Interactive)
            && fs::is_directory(name);
        let cd = self.rt.builtins.find(b"cd").filter(|_| is_directory)?;
        let _ =
            sys::fd::write_all(sys::fd::STDERR, &join!("cd -- ", name, "\n"));
        Some(self.call_builtin(cd, &[join!("--"), name.clone()], true))
    }

    fn start_not_found(&mut self, words: &[Field]) -> Result<Launch> {
        let handler = Name::existing("command_not_found_handle")
            .filter(|name| self.env.functions.get(name).is_some());
        let Some(handler) = handler else {
            self.report_not_found(words);
            return Ok(self.ended_with(NOT_FOUND));
        };
        let words = [handler.to_vec()]
            .into_iter()
            .chain(words.iter().cloned())
            .collect();
        let mut launch = self.new_job();
        self.add_subshell(
            &mut launch,
            Plan::default(),
            Fork::IfNeeded,
            |shell| shell.call_function(&handler, words),
        )?;
        Ok(launch)
    }

    /// Gives a status only if that failed, after a message.
    pub fn replace_process(&mut self, program: &Replacement) -> Outcome {
        self.observe(|observer, _| observer.program(program.path));
        if lazy_fork::is_active() {
            let hand_over = |program: &Program| {
                lazy_fork::hand_over_to(program).map(|()| 0)
            };
            self.launch(program, hand_over).map_err(|_| Flow::Forked)?;
        }
        self.become_real()?;
        self.end_if_signalled()?;
        self.finish_observing();
        let failure = self.launch(program, |program| Err(program.exec()));
        self.env.traps.reinstall();
        self.report_launch(program.path, failure.err().unwrap_or(Errno::EINVAL))
    }

    #[cold]
    fn report_launch(&mut self, path: &[u8], error: Errno) -> Outcome {
        if matches!(error, Errno::EAGAIN | Errno::ENOMEM | Errno::EINTR) {
            return Err(self.resource_error("fork", error));
        }
        let (problem, status) = diagnose(path, error);
        self.env.report(&join!(path, ": ", problem));
        Ok(status)
    }

    /// A text file without a `#!` line is a script for this shell.
    fn launch(
        &mut self,
        program: &Replacement,
        start: impl Fn(&Program) -> sys::Result<Pid>,
    ) -> sys::Result<Pid> {
        let Replacement {
            path,
            words,
            environment,
        } = *program;
        let attempt = |env: &mut Env, file: &[u8], arguments: CStrings| {
            let nothing = CStrings::default();
            let environment = match environment {
                Environment::Empty => &nothing,
                Environment::Usual => env.environment_for(Some(path)),
                Environment::OnlyExported => env.environment_for(None),
            };
            start(&Program {
                path: file,
                arguments: &arguments,
                environment,
            })
        };
        match attempt(self.env, path, words.iter().collect()) {
            Err(Errno::ENOEXEC)
                if !decode::is_binary(&fs::read_head(path)?) =>
            {
                let name = self.env.shell_name.clone();
                let own_words =
                    [name.strip_prefix(b"-").unwrap_or(&name), b"--", path];
                let arguments = own_words
                    .into_iter()
                    .chain(words[1..].iter().map(Vec::as_slice));
                let shell = self.env.own_binary();
                attempt(self.env, &shell, arguments.collect())
            }
            started => started,
        }
    }
}
