//! `--profile`: where the wall time goes. Only the main shell measures time, so
//! a forked subshell counts toward the line that started it.
//!
//! Takes the executor's events, and gives tables or folded stacks. Start at
//! [`Profiler`], then `timings`.

mod programs;
mod report;
mod timings;

use std::cell::RefCell;

use crate::env::{Env, Outcome, Result};
use crate::exec::{Observer, Shell, Then};
use crate::source::{Origin, Source};
use crate::syntax::ast::{Command, CommandKind, Function, Node};
use crate::syntax::print;
use crate::sys::private_fd::PrivateFd;
use crate::sys::process::{self, Pid};
use crate::sys::{self, fd};
use crate::text::join;
use programs::Programs;
use timings::{Profile, Site};

pub struct Profiler {
    owner: Pid,
    /// For folded stacks; without it tables go to standard error.
    file: Option<PrivateFd>,
    /// `None` once it has been reported.
    profile: RefCell<Option<Profile>>,
    /// For each running command, whether it began a visit to its line.
    entered: RefCell<Vec<bool>>,
    programs: Programs,
}

/// Commands that only hold others are no line of their own.
fn line_of(source: &Source, command: &Command) -> Option<Site> {
    use CommandKind::{AndOr, Function, Group, If, Loop};
    let line = match (&command.kind, source.origin) {
        (AndOr(..) | Function(_) | Group(_) | If(_) | Loop(_), _) => {
            return None;
        }
        (_, Origin::Text(_)) => source.first_line,
        _ => command.first_line,
    };
    let file = match source.origin {
        Origin::Argument => b"-c"[..].into(),
        _ => source.name.clone(),
    };
    Some(Site::Line(file, line))
}

impl Profiler {
    pub fn new(file: Option<PrivateFd>) -> sys::Result<Self> {
        Ok(Self {
            owner: process::id(),
            file,
            profile: Some(Profile::new()).into(),
            entered: RefCell::default(),
            programs: Programs::new()?,
        })
    }

    /// Reports, if this is the process that was asked to, and stops measuring.
    pub fn report(&self, env: &Env) {
        let is_owner = self.owner == process::id();
        let Some(mut profile) = self.profile.take().filter(|_| is_owner) else {
            return;
        };
        while profile.running().is_some() {
            profile.leave();
        }
        let Some(file) = &self.file else {
            let programs = report::programs(&self.programs.ranking());
            return env.write_stderr(&join!(
                report::tables(&profile, &env.vars.mask),
                programs
            ));
        };
        let stacks = report::folded_stacks(&profile);
        if let Err(error) = fd::write_all(file.number(), stacks.as_bytes()) {
            env.write_stderr(&join!("--profile: write error: ", error, "\n"));
        }
    }

    fn leave(&self) {
        self.profile.borrow_mut().as_mut().map(Profile::leave);
    }
}

impl Observer for Profiler {
    fn before_command(&self, shell: &mut Shell, node: &Node) -> Result<Then> {
        if let Some(profile) = &mut *self.profile.borrow_mut() {
            // A `$(…)` or a loop's body on the same line is part of that one visit.
            let site = line_of(&shell.env.running.source, node)
                .filter(|site| profile.running() != Some(site));
            self.entered.borrow_mut().push(site.is_some());
            if let Some(site) = site {
                profile.enter(site, || print::heading(node));
            }
        }
        Ok(Then::CallAfter)
    }

    fn after_command(
        &self,
        _: &mut Shell,
        _: &Node,
        ended: Outcome,
    ) -> Outcome {
        if self.entered.borrow_mut().pop() == Some(true) {
            self.leave();
        }
        ended
    }

    fn enter_function(&self, function: &Function) {
        if let Some(profile) = &mut *self.profile.borrow_mut() {
            profile
                .enter(Site::Function(function.name.bytes().into()), Vec::new);
        }
    }

    fn leave_function(&self) {
        self.leave();
    }

    fn program(&self, path: &[u8]) {
        self.programs.count(path);
    }

    fn needs_to_outlive_programs(&self) -> bool {
        self.profile.borrow().is_some()
    }

    fn finish(&self, shell: &mut Shell) {
        self.report(shell.env);
    }
}
