//! Finding and starting programs.

use super::jobs::{JobKey, Pipes};
use super::subshells::rehearsal::before_effect;
use super::{Shell, Then, profile};
use crate::env::{Field, Opt, Outcome, Result, Status};
use crate::source::decode;
use crate::syntax::Name;
use crate::sys::process::{Pid, State};
use crate::sys::spawn::{CStrings, Program};
use crate::sys::{self, Errno, fs};
use crate::text::{join, quote};

const CANNOT_RUN: Status = 126;
const NOT_FOUND: Status = 127;
const OWN_BINARY: &[u8] = b"/proc/self/exe";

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
        self.run_program_then(words, list, Then::GoOn)
    }

    pub(super) fn run_program_then(
        &mut self,
        words: &[Field],
        list: Option<&[u8]>,
        then: Then,
    ) -> Outcome {
        before_effect()?;
        if words[0].starts_with(b"%")
            && let Some(outcome) = self.resume_by_name(&words[0], b"fg")
        {
            return outcome;
        }
        if self.env.is_on(Opt::Autocd)
            && self.env.is_on(Opt::Interactive)
            && fs::is_directory(&words[0])
            && let Some(cd) = self.rt.builtins.find(b"cd")
        {
            let _ = sys::fd::write_all(
                sys::fd::STDERR,
                &join!("cd -- ", words[0], "\n"),
            );
            return self.call_builtin(
                cd,
                &[join!("--"), words[0].clone()],
                true,
            );
        }
        if then != Then::GoOn
            && !self.env.traps.any_armed()
            && !profile::is_on()
            && self.may_start(&words[0])
            && let Some(path) = self.env.find_program(&words[0])
        {
            if !self.rt.jobs.is_pipeline_stage {
                self.env.change_shell_level(-1);
            }
            return Ok(self.replace_process(&Replacement {
                path: &path,
                words,
                environment: Environment::Usual,
            }));
        }
        let job = self.open_job(false);
        let started = self.start_program(job, words, list, Pipes::default());
        let status = self.wait_for_job(job).map(|ended| ended.status());
        started.and(status)
    }

    fn may_start(&self, name: &[u8]) -> bool {
        !(self.env.is_on(Opt::Restricted) && name.contains(&b'/'))
    }

    /// Adds a process to the job, or else the status of why there is none.
    pub(super) fn start_program(
        &mut self,
        job: JobKey,
        words: &[Field],
        list: Option<&[u8]>,
        pipes: Pipes,
    ) -> Result<()> {
        let name = &words[0];
        let path = match list {
            Some(list) if !name.contains(&b'/') => {
                self.env.search_program(list, name)
            }
            _ => self.env.find_program(name),
        };
        let handler = || {
            Name::existing("command_not_found_handle")
                .filter(|name| self.env.functions.get(name).is_some())
        };
        let started = match path {
            _ if !self.may_start(name) => {
                self.env.report(&join!(
                    name,
                    ": restricted: cannot specify `/' in command names"
                ));
                Err(1)
            }
            Some(path) => self.spawn(job, &path, words, pipes),
            None if let Some(handler) = handler() => {
                let words = [handler.to_vec()]
                    .into_iter()
                    .chain(words.iter().cloned())
                    .collect();
                return self.fork(job, pipes, |shell| {
                    shell.call_function(&handler, words)
                });
            }
            None => {
                self.report_not_found(words);
                Err(NOT_FOUND)
            }
        };
        let (pid, state) = started.map_or_else(
            |status| (0, State::Exited(status)),
            |pid| (pid, State::Running),
        );
        self.rt
            .jobs
            .add_process(job, pid, state, self.env.command.clone());
        Ok(())
    }

    fn spawn(
        &mut self,
        job: JobKey,
        path: &[u8],
        words: &[Field],
        pipes: Pipes,
    ) -> std::result::Result<Pid, Status> {
        let wiring = self.rt.jobs.wiring(job, pipes);
        self.launch(path, words, Environment::Usual, |program| {
            program.spawn(wiring)
        })
    }

    /// Returns only if that failed, with a message and this status.
    pub fn replace_process(&mut self, replacement: &Replacement) -> Status {
        let Replacement {
            path,
            words,
            environment,
        } = *replacement;
        profile::finish();
        let failure = self
            .launch(path, words, environment, |program| Err(program.exec()));
        self.env.traps.reinstall();
        failure.err().unwrap_or(CANNOT_RUN)
    }

    /// A text file without a `#!` line is a script for this shell.
    fn launch(
        &mut self,
        path: &[u8],
        words: &[Field],
        environment: Environment,
        start: impl Fn(&Program) -> sys::Result<Pid>,
    ) -> std::result::Result<Pid, Status> {
        let (shell_name, nothing) =
            (self.env.shell_name.clone(), CStrings::default());
        let environment = match environment {
            Environment::Empty => &nothing,
            _ => self.env.environment_for(
                (environment == Environment::Usual).then_some(path),
            ),
        };
        let mut started = start(&Program {
            path,
            arguments: &words.iter().collect(),
            environment,
        });
        if started == Err(Errno::ENOEXEC) {
            started = fs::read_head(path).and_then(|head| {
                let own_words = [
                    shell_name.strip_prefix(b"-").unwrap_or(&shell_name),
                    b"--",
                    path,
                ];
                let arguments = own_words
                    .into_iter()
                    .chain(words[1..].iter().map(Vec::as_slice))
                    .collect();
                if decode::is_binary(&head) {
                    started
                } else {
                    start(&Program {
                        path: OWN_BINARY,
                        arguments: &arguments,
                        environment,
                    })
                }
            });
        }
        started.map_err(|error| {
            let (problem, status) = diagnose(path, error);
            let is_fork = matches!(error, Errno::EAGAIN | Errno::ENOMEM);
            self.env.report(&join!(
                if is_fork { b"fork" } else { path },
                ": ",
                problem
            ));
            status
        })
    }
}
