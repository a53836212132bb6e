//! Expanding the parts of a word.

use super::sink::{FieldSink, Purpose, Quoting, Sink};
use super::{Expander, brace, glob};
use crate::env::vars::Text;
use crate::env::{Fields, Opt, Result};
use crate::pattern;
use crate::syntax::ast::{
    ArrayElement, Operation, Parameter, Part, PartKind, Subject, Word, only,
};
use crate::syntax::{mark_tildes, print};
use crate::sys::{bytes, stack};
use crate::text::join;

impl Expander<'_> {
    /// The text of the commonest words, which is there to be copied.
    #[inline(always)]
    pub(super) fn ready_text<'t>(
        &'t self,
        parts: &'t [Part],
    ) -> Option<Text<'t>> {
        let kind = match only(parts)? {
            PartKind::DoubleQuoted(inner) => only(inner)?,
            kind => kind,
        };
        match kind {
            PartKind::Literal(text) | PartKind::SingleQuoted(text) => {
                Some(Text::Borrowed(text))
            }
            PartKind::Variable { name, .. } => {
                Some(self.env.vars.plain(name)?.text())
            }
            PartKind::Parameter(parameter) => match **parameter {
                Parameter {
                    subject: Subject::Positional(number),
                    operation: Operation::Value,
                    is_indirect: false,
                    ..
                } => Some(Text::Borrowed(
                    self.env.params.arguments.get(number.checked_sub(1)?)?,
                )),
                _ => None,
            },
            _ => None,
        }
    }

    #[inline]
    pub fn word(&mut self, word: &Word, out: &mut Fields) -> Result<()> {
        let is_one_field = word.is_plain
            || matches!(
                only(&word.parts),
                Some(PartKind::DoubleQuoted(_) | PartKind::SingleQuoted(_))
            );
        if is_one_field && let Some(text) = self.ready_text(&word.parts) {
            out.push(&text);
            return Ok(());
        }
        self.within(word.span, |it| it.compound_word(word, out))
    }

    fn compound_word(&mut self, word: &Word, out: &mut Fields) -> Result<()> {
        match self.brace_words(word)? {
            Some(texts) => texts
                .into_iter()
                .try_for_each(|text| self.brace_result(word, text, out)),
            None => self.split_and_match(&word.parts, out),
        }
    }

    pub(super) fn brace_words(
        &self,
        word: &Word,
    ) -> Result<Option<Vec<Vec<u8>>>> {
        if !word.has_braces || !self.env.is_on(Opt::Braceexpand) {
            return Ok(None);
        }
        brace::expand(&word.parts)
            .map_err(|error| self.discard_command(&join!(error.to_string())))
    }

    /// Brace expansion works on text, so each result is read as a word again.
    fn brace_result(
        &mut self,
        word: &Word,
        text: Vec<u8>,
        out: &mut Fields,
    ) -> Result<()> {
        if word.literal().is_none() || text.contains(&b'\'') {
            let parts = self.parse(&text, |fragment| fragment.word())?.parts;
            return self.split_and_match(&parts, out);
        }
        if !text.is_empty()
            && text[0] != b'~'
            && !pattern::has_wildcards(&text, true)
        {
            *out.add() = text;
            return Ok(());
        }
        let mut parts = vec![PartKind::Literal(text.into()).at(word.span)];
        mark_tildes(&mut parts, false);
        self.split_and_match(&parts, out)
    }

    /// A `name=value` argument of `declare` and its kin is not split.
    pub fn declaration_word(
        &mut self,
        word: &Word,
        out: &mut Fields,
    ) -> Result<()> {
        match self.brace_words(word)? {
            Some(texts) => texts
                .into_iter()
                .try_for_each(|text| self.brace_result(word, text, out)),
            None => {
                self.append_text(&word.parts, Purpose::Declaration, out.add())
            }
        }
    }

    fn split_and_match(
        &mut self,
        parts: &[Part],
        out: &mut Fields,
    ) -> Result<()> {
        let mut sink = FieldSink::new(out, self.env.ifs().clone());
        self.parts(parts, Quoting::Bare, &mut sink)?;
        sink.close();
        let patterns = std::mem::take(&mut sink.patterns);
        drop(sink);
        if patterns.is_empty() || self.env.is_on(Opt::Noglob) {
            Ok(())
        } else {
            self.match_files(patterns, out)
        }
    }

    /// Replaces the fields that are patterns with the files that they match.
    fn match_files(
        &self,
        mut patterns: Vec<(usize, Vec<u8>)>,
        out: &mut Fields,
    ) -> Result<()> {
        patterns.retain(|(_, text)| {
            pattern::has_wildcards(text, self.env.is_on(Opt::Extglob))
        });
        let Some(&(first, _)) = patterns.first() else {
            return Ok(());
        };
        patterns
            .iter()
            .try_for_each(|(_, text)| self.check_nesting(text))?;
        let tail: Vec<_> =
            out[first..].iter_mut().map(std::mem::take).collect();
        out.truncate(first);
        let mut patterns = patterns.into_iter().peekable();
        for (index, field) in (first..).zip(tail) {
            match patterns
                .next_if(|pattern| pattern.0 == index)
                .map(|pattern| glob::paths(self.env, &pattern.1))
            {
                Some(paths)
                    if paths.is_empty() && self.env.is_on(Opt::Failglob) =>
                {
                    return Err(
                        self.discard_command(&join!("no match: ", field))
                    );
                }
                Some(paths)
                    if !paths.is_empty() || self.env.is_on(Opt::Nullglob) =>
                {
                    paths.into_iter().for_each(|path| *out.add() = path)
                }
                _ => *out.add() = field,
            }
        }
        Ok(())
    }

    pub(super) fn parts(
        &mut self,
        parts: &[Part],
        quoting: Quoting,
        sink: &mut dyn Sink,
    ) -> Result<()> {
        if stack::is_low() {
            return stack::on_new_segment(|| self.parts(parts, quoting, sink));
        }
        for part in parts {
            match &part.kind {
                PartKind::Literal(text) if quoting == Quoting::Bare => {
                    sink.literal(text)
                }
                PartKind::Literal(text) => sink.value(text, quoting),
                PartKind::Escaped(text) | PartKind::SingleQuoted(text) => {
                    sink.open();
                    sink.quoted(text);
                }
                PartKind::DoubleQuoted(inner) => {
                    let outer = sink.swap_empty_list(false);
                    self.parts(inner, Quoting::Quoted, sink)?;
                    if !sink.swap_empty_list(outer) {
                        sink.open();
                    }
                }
                PartKind::Variable { name, .. } => {
                    match self.env.vars.plain(name) {
                        Some(value) => sink.value(&value.text(), quoting),
                        None => self.within(part.span, |it| {
                            it.variable(name, quoting, sink)
                        })?,
                    }
                }
                PartKind::Parameter(parameter) => self
                    .within(part.span, |it| {
                        it.parameter(parameter, quoting, sink)
                    })?,
                PartKind::Arithmetic(arithmetic) => sink.value(
                    &Text::of_number(
                        self.within(part.span, |it| it.arithmetic(arithmetic))?,
                    ),
                    quoting,
                ),
                PartKind::Funsub {
                    yields_reply: true,
                    body,
                } => sink.value(
                    &self.host.reply_of(self.env, &body.commands)?,
                    quoting,
                ),
                PartKind::Unfinished(text) => {
                    sink.value(&self.template_text(text)?, quoting)
                }
                PartKind::Command(_)
                | PartKind::Funsub { .. }
                | PartKind::Backquoted(_) => {
                    self.command_output(part, quoting, sink)?
                }
                PartKind::Tilde(user) => self.tilde(user, sink),
                PartKind::Process { is_output, body } => sink.quoted(
                    &self
                        .host
                        .substitute_process(self.env, body, *is_output)?,
                ),
                PartKind::Array(elements) => {
                    self.array_as_text(elements, sink)?
                }
                PartKind::BadSubstitution(_) => {
                    let text = join!(print::parts(parts), ": bad substitution");
                    return Err(
                        self.within(part.span, |it| it.discard_command(&text))
                    );
                }
            }
        }
        Ok(())
    }

    fn command_output(
        &mut self,
        part: &Part,
        quoting: Quoting,
        sink: &mut dyn Sink,
    ) -> Result<()> {
        let mut output = self.env.pool.buffer();
        match &part.kind {
            PartKind::Command(body) => {
                self.host.capture(self.env, body, &mut output)?
            }
            PartKind::Funsub { body, .. } => self.host.capture_in_place(
                self.env,
                &body.commands,
                &mut output,
            )?,
            // They are parsed only now, so an alias in them may lead back to them.
            PartKind::Backquoted(backquoted)
                if self.env.is_on(Opt::ExpandAliases) =>
            {
                self.deeper(|expander| {
                    expander.host.capture_backquoted(
                        expander.env,
                        backquoted,
                        &mut output,
                    )
                })?
            }
            PartKind::Backquoted(backquoted) => self.host.capture_backquoted(
                self.env,
                backquoted,
                &mut output,
            )?,
            _ => {}
        }
        if bytes::find(0, &output).is_some() {
            self.report(
                b"warning: command substitution: ignored null byte in input",
            );
            output.retain(|&byte| byte != 0);
        }
        while output.pop_if(|last| *last == b'\n').is_some() {}
        sink.value(&output, quoting);
        self.env.pool.recycle(output);
        Ok(())
    }

    /// `name=(…)` where it is not an array's value, as after `eval`.
    fn array_as_text(
        &mut self,
        elements: &[ArrayElement],
        sink: &mut dyn Sink,
    ) -> Result<()> {
        sink.quoted(b"(");
        for (index, element) in elements.iter().enumerate() {
            sink.quoted(if index > 0 { b" " } else { b"" });
            if let Some(key) = &element.key {
                sink.quoted(&join!(
                    "[",
                    self.text(&key.parts)?,
                    if element.appends { "]+=" } else { "]=" }
                ));
            }
            self.parts(&element.value.parts, Quoting::Bare, sink)?;
        }
        sink.quoted(b")");
        Ok(())
    }
}
