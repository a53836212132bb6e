//! Redirections. They are made in the shell itself, and undone afterwards.
//!
//! Takes a command's redirections, and runs it between the two steps. Start at
//! [`Shell::with_redirections`]; `origin` opens what a word names.

mod deferred;
mod heredoc;
mod origin;

use super::Shell;
use crate::env::traps::EXIT;
use crate::env::{Flow, Opt, Result};
use crate::source::Span;
use crate::syntax::ast::{
    Descriptor, Part, PartKind, Redirect, RedirectOperator as Operator, Word,
    is_constant,
};
use crate::syntax::print;
use crate::sys::fd::{self, FIRST_PRIVATE, Fd, STDERR, STDOUT};
use crate::sys::private_fd::{self, PrivateFd};
use crate::sys::{self, Errno, lazy_fork, read_line, read_state};
use crate::text::{join, number};
use origin::{Attempt, Failure, Origin, ambiguous, failure, reader_of};

pub(super) enum Undo {
    Restore {
        target: Fd,
        copy: PrivateFd,
        closes_on_exec: bool,
    },
    Close(Fd),
    /// One that a virtual subshell has made.
    Deferred(lazy_fork::Redirection),
}

impl Undo {
    fn restores(&self, fd: Fd) -> bool {
        match self {
            Self::Restore { target, .. } => *target == fd,
            Self::Deferred(it) => it.target() == fd,
            Self::Close(_) => false,
        }
    }
}

/// Whether expanding these parts changes nothing.
fn only_reads(parts: &[Part]) -> bool {
    parts.iter().all(|part| match &part.kind {
        PartKind::DoubleQuoted(inner) => only_reads(inner),
        kind => {
            matches!(kind, PartKind::Variable { .. })
                || is_constant(std::slice::from_ref(part))
        }
    })
}

fn failure_to_replace(target: Fd, error: Errno) -> Failure {
    match error {
        Errno::EBADF => failure(&join!(target), error),
        _ => failure(b"redirection error: cannot duplicate fd", error),
    }
}

impl Shell<'_> {
    /// Runs `body` redirected; `None` if that failed, with a message.
    #[inline]
    pub(super) fn with_redirections<T>(
        &mut self,
        redirects: &[Redirect],
        body: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<Option<T>> {
        let mark = self.rt.undo_log.len();
        let is_temporary = self.env.is_on(Opt::VarredirClose);
        let result = self
            .redirect_all(redirects, is_temporary)
            .and_then(|is_done| is_done.then(|| body(self)).transpose());
        if matches!(result, Err(Flow::KeepRedirections))
            || matches!(
                result,
                Err(Flow::Exit(_) | Flow::ExitUnlessInteractive(_))
            ) && self.exits_in_place()
        {
            self.rt.undo_log.truncate(mark);
            if !lazy_fork::is_active() {
                self.note_closed_coprocess_ends();
            }
        }
        self.undo_redirections(mark);
        result
    }

    /// Whether an EXIT trap is to run under the redirections of the command
    /// that ends the shell, as it does in bash except after `-c`.
    #[cold]
    fn exits_in_place(&self) -> bool {
        self.env.traps.is_armed(EXIT)
            && (self.env.running.subshell_depth > 0
                || !self.env.is_on(Opt::FromArgument)
                    && !self.env.is_on(Opt::Interactive))
    }

    /// bash redirects a program in its own process, where an assignment or an
    /// error in an expansion has no effect on the script.
    pub(super) fn with_program_redirections<T>(
        &mut self,
        redirects: &[Redirect],
        body: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<Option<T>> {
        let mark = self.rt.undo_log.len();
        let is_harmless = |redirect: &Redirect| {
            redirect.fd().is_some()
                && redirect.document.is_none()
                && only_reads(&redirect.word.parts)
        };
        let checkpoint =
            (!redirects.iter().all(is_harmless)).then(|| self.env.checkpoint());
        let is_done = self.redirect_all(redirects, true);
        if let Some(checkpoint) = checkpoint {
            self.env.roll_back(&checkpoint);
        }
        let result = match is_done {
            Ok(true) => body(self).map(Some),
            Err(flow @ (Flow::Interrupt | Flow::Forked)) => Err(flow),
            _ => Ok(None),
        };
        self.undo_redirections(mark);
        result
    }

    /// With `is_temporary`, not even `{name}>` outlives the command.
    fn redirect_all(
        &mut self,
        redirects: &[Redirect],
        is_temporary: bool,
    ) -> Result<bool> {
        for redirect in redirects {
            if let Err(failure) = self.redirect(redirect, is_temporary) {
                return self
                    .report_failure(failure, Some(redirect.word.span))
                    .map(|()| false);
            }
        }
        Ok(true)
    }

    #[cold]
    fn report_failure(
        &mut self,
        failure: Failure,
        span: Option<Span>,
    ) -> Result<()> {
        self.end_if_signalled()?;
        match failure {
            Failure::Flow(flow) => return Err(flow),
            Failure::Message(message) => self.env.report(message.at(span)),
            Failure::Reported => {}
        }
        Ok(())
    }

    /// For a process that will undo nothing: its saved copy of a pipe would
    /// keep the reader waiting for a job that was sent elsewhere.
    pub(super) fn let_go_of_outputs(&mut self) {
        self.rt.undo_log.retain(|undo| undo.restores(fd::STDIN));
    }

    pub(super) fn undo_redirections(&mut self, mark: usize) {
        while self.rt.undo_log.len() > mark
            && let Some(undo) = self.rt.undo_log.pop()
        {
            match undo {
                Undo::Restore {
                    target,
                    copy,
                    closes_on_exec,
                } => {
                    let _ = private_fd::vacate(target).and_then(|()| {
                        fd::duplicate_onto(copy.number(), target)
                    });
                    if closes_on_exec {
                        let _ = fd::set_close_on_exec(target, true);
                    }
                }
                Undo::Close(target) if private_fd::is_private(target) => {}
                Undo::Close(target) => fd::close(target),
                Undo::Deferred(redirection) => redirection.undo(),
            }
        }
        read_line::release_scratch();
    }

    /// Notes how to put `target` back as it is now.
    fn save(&mut self, target: Fd) -> sys::Result<()> {
        private_fd::vacate(target)?;
        let closes_on_exec = target > STDERR && fd::closes_on_exec(target);
        self.rt.undo_log.push(match PrivateFd::copy_of(target) {
            Ok(copy) => Undo::Restore {
                target,
                copy,
                closes_on_exec,
            },
            Err(Errno::EBADF) => Undo::Close(target),
            Err(error) => return Err(error),
        });
        Ok(())
    }

    /// Makes `target` a copy of `source` until the redirections are undone.
    pub(super) fn replace(
        &mut self,
        target: Fd,
        source: Fd,
    ) -> sys::Result<()> {
        self.save(target)?;
        fd::duplicate_onto(source, target)
    }

    fn redirect(
        &mut self,
        redirect: &Redirect,
        is_temporary: bool,
    ) -> Attempt<()> {
        let origin = self.origin(redirect)?;
        if let Descriptor::Variable(name) = &redirect.descriptor {
            self.become_real()?;
            return self.redirect_variable(
                name,
                &redirect.word,
                origin,
                is_temporary,
            );
        }
        let target = redirect.fd().unwrap_or(STDOUT);
        let is_input = redirect.operator == Operator::Read;
        self.connect(target, origin, is_input, is_temporary)
    }

    fn connect(
        &mut self,
        target: Fd,
        origin: Origin,
        is_input: bool,
        is_temporary: bool,
    ) -> Attempt<()> {
        let Some(origin) = self.try_to_defer(target, origin) else {
            return Ok(());
        };
        self.become_real()?;
        let result = match origin {
            Origin::Copy(source) | Origin::Move(source) if source == target => {
                Ok(())
            }
            Origin::Copy(source) => self.replace(target, source),
            // bash brings the source back only if the target was open.
            Origin::Move(source) => {
                let is_restored = is_temporary || fd::is_open(target);
                self.replace(target, source)
                    .and_then(|()| {
                        if is_restored {
                            self.save(source)
                        } else {
                            Ok(())
                        }
                    })
                    .map(|()| fd::close(source))
            }
            Origin::Closed => self.save(target).map(|()| fd::close(target)),
            Origin::OpenedForBoth(file) => self
                .install(file, STDOUT)
                .and_then(|()| self.replace(STDERR, STDOUT)),
            Origin::Opened(file) => self.install(file, target).inspect(|()| {
                if is_input {
                    read_state::mark_unshared(target);
                }
            }),
            Origin::Text(text) => self
                .install(reader_of(&text)?, target)
                .map(|()| read_state::note_text(target, text)),
            Origin::Virtual(_) | Origin::VirtualForBoth(_) => Err(Errno::EBADF),
        };
        result.map_err(|error| failure_to_replace(target, error))
    }

    fn install(&mut self, file: Fd, target: Fd) -> sys::Result<()> {
        if file == target {
            self.rt.undo_log.push(Undo::Close(target));
        } else {
            self.save(target).inspect_err(|_| fd::close(file))?;
        }
        fd::move_onto(file, target)
    }

    /// `{name}>…`: a new descriptor, which outlives the command.
    fn redirect_variable(
        &mut self,
        name: &[u8],
        word: &Word,
        origin: Origin,
        is_temporary: bool,
    ) -> Attempt<()> {
        let origin = match origin {
            Origin::Text(text) => Origin::Opened(reader_of(&text)?),
            origin => origin,
        };
        let (Origin::Opened(source)
        | Origin::OpenedForBoth(source)
        | Origin::Copy(source)
        | Origin::Move(source)) = origin
        else {
            let location = self.expander().locate_text(name)?;
            let value = location
                .as_ref()
                .and_then(|location| location.read(self.env));
            let target = value
                .and_then(|value| number::parse_digits(&value.text()))
                .ok_or_else(|| Failure::saying(ambiguous(name)))?;
            return self
                .save(target)
                .map(|()| fd::close(target))
                .map_err(|error| failure(name, error));
        };
        let copy = private_fd::copy_for_script(source, FIRST_PRIVATE);
        if !matches!(origin, Origin::Copy(_)) {
            fd::close(source);
        }
        let copy = copy.map_err(|error| {
            let script = &self.env.params.script_name;
            self.env.write_stderr(&join!(
                script,
                ": redirection error: cannot duplicate fd: ",
                error,
                "\n"
            ));
            failure(&print::parts(&word.parts), error)
        })?;
        if is_temporary {
            self.rt.undo_log.push(Undo::Close(copy));
        }
        if self.expander().assign_reference(name, &join!(copy))? {
            return Ok(());
        }
        fd::close(copy);
        Err(Failure::saying(&join!(
            name,
            ": cannot assign fd to variable"
        )))
    }
}
