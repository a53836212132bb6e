//! A message as a value.

use super::advice;
use super::excerpt::{Excerpt, Mark};
use super::output::{is_explained, write};
use super::site::Site;
use crate::source::Span;
use crate::text::join;

/// What went wrong, and where. Any byte string converts to one.
#[derive(Clone, Debug, Default)]
pub struct Message {
    /// bash's words, without the place.
    pub text: Vec<u8>,
    /// The first is the fault itself; any others give context.
    pub marks: Vec<Mark>,
    /// For a person at a terminal.
    pub help: Option<String>,
    /// Further lines for a log, which gets neither the source nor the help.
    pub log_lines: Vec<Vec<u8>>,
    /// The argument of a builtin that is at fault. A builtin sees no source, so
    /// the word that gave this argument is marked for it.
    pub operand: Option<Vec<u8>>,
}

impl<T: AsRef<[u8]> + ?Sized> From<&T> for Message {
    fn from(text: &T) -> Self {
        Self {
            text: text.as_ref().to_vec(),
            ..Self::default()
        }
    }
}

impl Message {
    /// Marks `span` as the fault, unless a narrower place is known already.
    pub fn at(mut self, span: impl Into<Option<Span>>) -> Self {
        if self.marks.is_empty() {
            self.marks.extend(span.into().map(Mark::from));
        }
        self
    }

    /// Names the argument of the running builtin that is at fault.
    pub fn about(self, operand: &[u8]) -> Self {
        Self {
            operand: Some(operand.to_vec()),
            ..self
        }
    }

    /// Adds help, which is worked out only if somebody will read it.
    pub fn with_help(self, help: impl FnOnce() -> Option<String>) -> Self {
        Self {
            help: is_explained().then(help).flatten(),
            ..self
        }
    }

    /// Adds help that is always the same.
    pub fn advising(self, help: &str) -> Self {
        self.with_help(|| Some(help.to_owned()))
    }

    /// bash's complaint about `text` as the name of a variable or a function.
    pub fn not_a_name(text: &[u8]) -> Self {
        Self::from(&join!("`", text, "': not a valid identifier"))
    }

    /// Prints it on standard error.
    #[cold]
    pub fn show(mut self, site: &Site) {
        let write = |lines: &[u8]| write(&site.mask.hide(lines));
        write(&join!(site.prefix, self.text, "\n"));
        if !is_explained() {
            for line in &self.log_lines {
                write(&join!(site.prefix, line, "\n"));
            }
            return;
        }
        for mark in &mut self.marks {
            if mark.label.is_empty() && site.source.is_alias_use(mark.span) {
                mark.label = "in the value of this alias".to_owned();
            }
        }
        let (first, last) = site.suspect_lines.clone().into_inner();
        let help = advice::for_lines(site.source, first, last).or(self.help);
        Excerpt {
            file: &site.file,
            text: &site.source.text(),
            first_line: site.source.first_line,
            marks: if site.is_quoted { &self.marks } else { &[] },
            help: help.as_slice(),
        }
        .show_masked(&site.mask);
        write(site.call_stack().as_bytes());
    }
}
