//! Messages, in bash's form.

use super::{Env, Flow, Opt};
use crate::source::{Origin, Source, explain, invisible};
use crate::syntax::{SyntaxError, Warning};
use crate::sys::fd;
use crate::text::{self, append, join};

fn write(line: &[u8]) {
    // Quoted source must not send commands to a terminal.
    let is_harmful =
        |byte: &u8| byte.is_ascii_control() && !b"\t\n".contains(byte);
    if line.iter().any(is_harmful) && fd::is_terminal(fd::STDERR) {
        let lines: Vec<_> = line
            .split(|&byte| byte == b'\n')
            .map(explain::printable)
            .collect();
        return write(lines.join("\n").as_bytes());
    }
    // There is nowhere left to say that this failed.
    let _ = fd::write_all(fd::STDERR, line);
}

impl Env {
    /// `NAME: line N: `, with a word such as `eval` between if there is one.
    fn place(&self, what: &str, line: u32) -> Vec<u8> {
        let is_interactive = self.is_on(Opt::Interactive);
        let mut place = match self.calls.last() {
            _ if is_interactive => text::base_name(&self.shell_name).to_vec(),
            Some(frame) if !frame.source.name.is_empty() => {
                frame.source.name.to_vec()
            }
            _ => self.params.script_name.to_vec(),
        };
        if !what.is_empty() {
            append!(&mut place, ": ", what);
        }
        if !is_interactive && line > 0 {
            append!(
                &mut place,
                if self.is_on(Opt::GnuErrfmt) {
                    ":"
                } else {
                    ": line "
                },
                line
            );
        }
        join!(place, ": ")
    }

    /// Prints a message about the running command.
    pub fn report(&self, message: &[u8]) {
        self.report_with_advice(message, None);
    }

    /// The same, with advice for a person who is reading.
    pub fn report_with_advice(&self, message: &[u8], advice: Option<String>) {
        self.report_line(message);
        if explain::is_wanted() {
            self.explain(message, advice);
        }
    }

    /// The same, with nothing to follow it.
    pub fn report_line(&self, message: &[u8]) {
        write(&join!(self.place("", self.running.line), message, "\n"));
    }

    /// The same, signed by the running builtin.
    pub fn complain(&self, message: &[u8]) {
        self.report(&join!(
            self.running.builtin,
            if self.running.builtin.is_empty() {
                ""
            } else {
                ": "
            },
            message
        ));
    }

    /// Prints a message that is about no line of a script.
    pub fn report_plainly(&self, message: &[u8]) {
        write(&join!(self.shell_name, ": ", message, "\n"));
    }

    pub fn report_syntax_error(&self, error: &SyntaxError, source: &Source) {
        let what = match source.origin {
            Origin::Argument => "-c",
            Origin::Text(what) => what,
            _ => "",
        };
        // At a prompt the line is there to see.
        let shown =
            if self.is_on(Opt::Interactive) && source.origin == Origin::Stdin {
                1
            } else {
                usize::MAX
            };
        // An explanation quotes the line itself.
        let is_explained = explain::is_wanted();
        let shown = if is_explained { 1 } else { shown };
        for message in error.messages().iter().take(shown) {
            // At a prompt other messages have no place, but this one needs its file.
            let line = error.position.line;
            let file = (self.is_on(Opt::Interactive)
                && source.origin == Origin::Sourced)
                .then(|| join!(source.name, ": line ", line, ": "));
            write(&join!(
                self.place(what, line),
                file.unwrap_or_default(),
                message,
                "\n"
            ));
        }
        if is_explained {
            self.explain_syntax_error(error, source);
        } else if let Some((line, space)) =
            invisible::unquoted_space(source, error.position.line)
        {
            let cause = invisible::blame(space);
            write(&join!(self.place(what, line), "note: ", cause, "\n"));
        }
    }

    pub fn report_warning(&self, warning: &Warning, source: &Source) {
        write(&join!(self.place("", warning.line), warning.message, "\n"));
        if explain::is_wanted() {
            self.explain_warning(warning, source);
        }
    }

    /// Reports an error that makes the shell give up the command.
    #[cold]
    pub fn abandon(&self, message: &[u8]) -> Flow {
        self.report(message);
        if self.ends_at_any_error() {
            if explain::is_wanted() {
                self.show_calls();
            }
            Flow::Exit(1)
        } else {
            self.abandonment()
        }
    }

    /// Reports a fault that the command survives, unless `set -e` is on.
    #[cold]
    pub fn report_survivable(&self, message: &[u8]) -> super::Result<()> {
        match self.abandon(message) {
            // The status is that of the last command, if it failed.
            Flow::Exit(_) => Err(Flow::Exit(self.params.status.max(1))),
            _ => Ok(()),
        }
    }

    /// Whether `set -e` makes even an error in a tested command end the script.
    pub fn ends_at_any_error(&self) -> bool {
        self.is_on(Opt::Errexit)
            && !self.is_on(Opt::Interactive)
            && !self.running.is_errexit_suppressed
    }

    /// How a command is given up: in POSIX mode, with the whole script.
    pub fn abandonment(&self) -> Flow {
        if self.is_on(Opt::Posix) {
            self.fatality()
        } else {
            Flow::DiscardCommand(1)
        }
    }

    /// Reports an error that ends a script.
    #[cold]
    pub fn fatal(&self, message: &[u8]) -> Flow {
        self.report(message);
        if explain::is_wanted() {
            self.show_calls();
        }
        self.fatality()
    }

    fn fatality(&self) -> Flow {
        let is_whole_argument = self.is_on(Opt::FromArgument)
            && self.running.subshell_depth == 0
            && !self.is_on(Opt::Errexit);
        Flow::ExitUnlessInteractive(if is_whole_argument { 127 } else { 1 })
    }

    #[cold]
    pub fn unbound(&self, name: &[u8]) -> Flow {
        self.fatal(&join!(name, ": unbound variable"))
    }
}
