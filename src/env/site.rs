//! Where the shell is, in the terms that `diagnostic` takes, and the calls that
//! hand it a message from there.

use super::{Env, FrameKind, Opt};
use crate::diagnostic::{self, Call, Message, Site};
use crate::source::{Origin, Source, Span};
use crate::syntax::SyntaxError;
use crate::text::{self, append, join};

impl Env {
    /// `NAME: line N: `, with a word such as `eval` between if there is one.
    fn prefix(&self, what: &str, line: u32) -> Vec<u8> {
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

    /// A line of `source`; `what` names text such as that of `eval` in the prefix.
    pub fn site<'a>(
        &self,
        source: &'a Source,
        what: &str,
        line: u32,
    ) -> Site<'a> {
        let file = match source.origin {
            Origin::Argument => join!("-c"),
            Origin::Stdin => join!("<stdin>"),
            Origin::Text(what) if self.calls.is_empty() => {
                join!(self.params.script_name, " (", what, ")")
            }
            Origin::Text(what) => join!(source.name, " (", what, ")"),
            _ => source.name.to_vec(),
        };
        // A translation is not what the user wrote.
        let is_quoted =
            !self.is_typed(source) && source.origin != Origin::Translation;
        Site {
            prefix: self.prefix(what, line),
            source,
            file,
            suspect_lines: line..=line,
            is_quoted,
            calls: Vec::new(),
            mask: self.vars.mask.clone(),
        }
    }

    fn is_typed(&self, source: &Source) -> bool {
        self.is_on(Opt::Interactive) && source.origin == Origin::Stdin
    }

    /// The running command, or else its line.
    pub fn running_span(&self) -> Option<Span> {
        match self.running.current_command() {
            Some(command) => Some(command.span),
            None => self.running.source.line_span(self.running.line),
        }
    }

    fn show(&self, mut message: Message, calls: Vec<Call>) {
        if diagnostic::is_explained() {
            let operand = message.operand.take().and_then(|operand| {
                self.running.current_command()?.word_of(&operand)
            });
            message = message.at(operand.or_else(|| self.running_span()));
        }
        message.show(&Site {
            calls,
            ..self.site(&self.running.source, "", self.running.line)
        });
    }

    /// Prints a message about the running command.
    #[cold]
    pub fn report(&self, message: impl Into<Message>) {
        self.show(message.into(), Vec::new());
    }

    /// Prints a message that ends the script, with the calls that led to it.
    #[cold]
    pub fn report_with_calls(&self, message: impl Into<Message>) {
        let frames = self
            .calls
            .iter()
            .rev()
            .filter(|frame| !matches!(frame.kind, FrameKind::Script));
        let calls = frames.map(|frame| {
            let is_sourced = matches!(frame.kind, FrameKind::Sourced);
            Call {
                name: if is_sourced {
                    &frame.source.name
                } else {
                    frame.name()
                },
                is_sourced,
                file: match frame.caller_source.origin {
                    Origin::Argument | Origin::Stdin => {
                        &self.params.script_name
                    }
                    _ => &frame.caller_source.name,
                },
                line: frame.call_line,
            }
        });
        self.show(message.into(), calls.collect());
    }

    /// Prints a message that the running builtin signs with its name.
    #[cold]
    pub fn complain(&self, message: impl Into<Message>) {
        let mut message = message.into();
        if !self.running.builtin.is_empty() {
            message.text = join!(self.running.builtin, ": ", message.text);
        }
        self.report(message);
    }

    /// Prints a message that is about no line of a script.
    pub fn report_plainly(&self, message: &[u8]) {
        self.write_stderr(&join!(self.shell_name, ": ", message, "\n"));
    }

    /// Prints whole lines of the shell's own as they are, but for any secret.
    pub fn write_stderr(&self, lines: &[u8]) {
        diagnostic::write(&self.vars.mask.hide(lines));
    }

    /// Prints an error in the text of `source`.
    pub fn report_syntax_error(&self, error: &SyntaxError, source: &Source) {
        let what = match source.origin {
            Origin::Argument => "-c",
            Origin::Text(what) => what,
            _ => "",
        };
        let site = |line| {
            let mut site = Site {
                suspect_lines: 0..=error.position.line,
                ..self.site(source, what, line)
            };
            // At a prompt other messages have no place, but this one needs its file.
            if self.is_on(Opt::Interactive) && source.origin == Origin::Sourced
            {
                append!(&mut site.prefix, source.name, ": line ", line, ": ");
            }
            site
        };
        // At a prompt the line is there to see.
        error.show(site, self.is_typed(source));
        if !diagnostic::is_explained()
            && let Some((line, note)) = error.hidden_cause(source)
        {
            note.show(&self.site(source, what, line));
        }
    }
}
