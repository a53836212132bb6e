//! `set -x`.

use super::Shell;
use crate::diagnostic::Mask;
use crate::env::{Field, Opt};
use crate::expand::PromptMarks;
use crate::syntax::ast::Node;
use crate::syntax::print;
use crate::sys::fd;
use crate::text::{self, chars, join, quote};

impl Shell<'_> {
    #[cold]
    pub fn trace(&mut self, line: &[u8]) {
        let line = join!(self.trace_prefix(), line, "\n");
        let target = self
            .env
            .derived
            .trace_fd
            .filter(|&target| fd::is_open(target))
            .unwrap_or(fd::STDERR);
        let _ = fd::write_all(target, &self.env.vars.mask.hide(&line));
    }

    /// `$PS4`, with its first character repeated for each level.
    fn trace_prefix(&mut self) -> Vec<u8> {
        let template = self.env.text_of("PS4").unwrap_or_default();
        let substitution_status = self.rt.context.substitution_status;
        self.env.options.set(Opt::Xtrace, false);
        let prefix = self
            .expander()
            .prompt(&template, PromptMarks::Dropped)
            .unwrap_or(template);
        self.env.options.set(Opt::Xtrace, true);
        self.rt.context.substitution_status = substitution_status;
        let first = chars::split(&prefix).next().unwrap_or_default();
        join!(first.repeat(self.rt.context.trace_depth as usize), prefix)
    }

    pub(super) fn trace_words(&mut self, words: &[Field]) {
        // The line is printed before the command has assigned anything.
        let mask = &mut self.env.vars.mask;
        words.iter().for_each(|word| mask.learn_from_word(word));
        if let [command, option, name, format, arguments @ ..] = words
            && command == b"printf"
            && option == b"-v"
        {
            let format = arguments.is_empty().then_some(format);
            arguments
                .iter()
                .chain(format)
                .for_each(|value| mask.learn(name, value));
        }
        let quoted: Vec<_> =
            words.iter().map(|word| quote::for_trace(word)).collect();
        self.trace(&quoted.join(&b' '));
    }

    /// `line` is `name=(…)` or the like.
    pub(super) fn trace_array(&mut self, name: &[u8], line: &[u8]) {
        let is_secret = self.env.vars.mask.covers(name);
        match text::split_once(line, b'=').filter(|_| is_secret) {
            Some((target, _)) => {
                self.trace(&join!(target, "=(", Mask::HIDDEN, ")"))
            }
            None => self.trace(line),
        }
    }

    #[inline]
    pub(super) fn trace_heading(&mut self, node: &Node) {
        if self.env.is_on(Opt::Xtrace) {
            self.trace(print::heading(node).trim_ascii_end());
        }
    }
}
