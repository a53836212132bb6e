//! The state machine that turns characters into the parts of a word.

use super::parts::{push_literal, push_part};
use super::state::{MEANS_SOMETHING, Nesting, State};
use super::{Lexer, mark_tildes};
use crate::source::{Position, SourceMap};
use crate::syntax::Result;
use crate::syntax::ast::{Backquoted, Part, PartKind, Text, Word};
use crate::text::chars;

impl Lexer<'_> {
    /// Adds parts up to what ends the state, which it leaves unread.
    pub(super) fn scan(
        &mut self,
        state: State,
        parts: &mut Vec<Part>,
    ) -> Result<()> {
        let mut nesting = Nesting::default();
        let bit = state.bit();
        while let Some(byte) = self.peek() {
            let run = self
                .rest()
                .iter()
                .take_while(|&&byte| {
                    MEANS_SOMETHING[usize::from(byte)] & bit == 0
                })
                .count();
            if run > 0 {
                self.take_literal(chars::whole_length(self.rest(), run), parts);
                continue;
            }
            let start = self.input.at;
            let part = match byte {
                b' ' | b'\n' | b';'
                    if state == State::Word && nesting.brackets == 0 =>
                {
                    return Ok(());
                }
                b'"' if state == State::DoubleQuoted => return Ok(()),
                // Both stay, but this quote opens nothing.
                b'\\'
                    if state == State::QuotedOperand
                        && !nesting.is_in_single_quotes
                        && self.peek_second() == Some(b'\'') =>
                {
                    self.take_special(2, parts);
                    continue;
                }
                b'\\' => Ok(self.backslash(state)),
                b'$' | b'`' if nesting.is_in_single_quotes => {
                    self.expansion_in_kept_quotes()
                }
                b'$' => self.dollar(state),
                b'`' => self.backquoted(state).map(Some),
                b'\'' if !state.is_quoted() => self
                    .single_quoted(false)
                    .map(PartKind::SingleQuoted)
                    .map(Some),
                b'"' if !matches!(
                    state,
                    State::DoubleQuoted | State::QuotedTwice | State::Heredoc
                ) && !nesting.is_in_single_quotes =>
                {
                    self.double_quoted(state).map(Some)
                }
                // Here it opens nothing, but quote removal still takes it.
                b'"' if nesting.is_in_single_quotes => {
                    self.skip(1);
                    Ok(Some(PartKind::DoubleQuoted(Vec::new())))
                }
                b'<' | b'>'
                    if matches!(state, State::Word | State::Operand)
                        && self.is_at_process_substitution() =>
                {
                    self.process_substitution().map(Some)
                }
                _ if nesting.is_end(
                    state,
                    byte,
                    byte == b'(' && self.opens_group(state, parts),
                ) =>
                {
                    return Ok(());
                }
                _ => {
                    nesting.is_in_single_quotes ^= byte == b'\''
                        && state == State::QuotedOperand
                        && (!self.settings.posix || self.settings.compat42);
                    self.take_special(1, parts);
                    continue;
                }
            };
            if self.notes.is_some() {
                let kind = part.as_ref().ok().and_then(Option::as_ref);
                self.note_part(start, kind);
            }
            let span = self.span_from(start);
            match part? {
                Some(kind) => push_part(parts, kind.at(span)),
                None => push_literal(parts, &[byte], span),
            }
        }
        if nesting.brackets > 0
            && matches!(state, State::Word | State::Pattern | State::Regex)
        {
            return Err(self.unclosed(b')', self.position()));
        }
        Ok(())
    }

    /// Takes as text what could have meant something. It is kept out of `scan`.
    #[inline(never)]
    fn take_special(&mut self, count: usize, parts: &mut Vec<Part>) {
        self.take_literal(count, parts);
    }

    /// The parts up to `closer`, which is consumed.
    pub(super) fn scan_through(
        &mut self,
        state: State,
        closer: u8,
        opened: Position,
    ) -> Result<Vec<Part>> {
        let mut parts = Vec::new();
        self.scan(state, &mut parts)?;
        if self.eat(closer) {
            Ok(parts)
        } else {
            Err(self.unclosed(closer, opened))
        }
    }

    fn opens_group(&self, state: State, parts: &[Part]) -> bool {
        let follows_mark = matches!(
            parts.last().and_then(Part::literal),
            Some([.., b'?' | b'*' | b'+' | b'@' | b'!'])
        );
        state == State::Regex
            || follows_mark
                && (state == State::Pattern
                    || self.settings.extglob
                    || self.settings.compat51 && self.awaited.is_some())
    }

    /// Reads the rest of a word that begins with `parts`.
    pub(super) fn finish_word(
        &mut self,
        mut parts: Vec<Part>,
        state: State,
        position: Position,
    ) -> Result<Word> {
        self.scan(state, &mut parts)?;
        mark_tildes(&mut parts, false);
        Ok(Word::new(parts, self.span_since(position)))
    }

    pub fn whole_word(&mut self) -> Result<Word> {
        self.finish_word(Vec::new(), State::WholeText, self.position())
    }

    /// `None` if the backslash stands for itself.
    fn backslash(&mut self, state: State) -> Option<PartKind> {
        self.skip(1);
        let first = self
            .rest()
            .first()
            .copied()
            .filter(|&next| state.is_escapable(next))?;
        let trailing = self.rest()[1..]
            .iter()
            .take_while(|&&byte| first >= 0xc0 && byte & 0xc0 == 0x80)
            .count();
        let character = Text::from_slice(&self.rest()[..=trailing]);
        self.skip(character.len());
        Some(PartKind::Escaped(character))
    }

    /// The text between a pair of the quote that is next.
    fn raw_between_quotes(
        &mut self,
        quote: u8,
        has_escapes: bool,
    ) -> Result<&[u8]> {
        let opened = self.position();
        self.skip(1);
        let start = self.input.at;
        loop {
            match self.peek_raw() {
                None => return Err(self.unclosed(quote, opened)),
                Some(byte) if byte == quote => break,
                Some(b'\\') if has_escapes && self.peek_second().is_some() => {
                    self.skip(2)
                }
                Some(_) => {
                    let is_ordinary =
                        |byte: &&u8| **byte != quote && **byte != b'\\';
                    self.skip(
                        1 + self.rest()[1..]
                            .iter()
                            .take_while(is_ordinary)
                            .count(),
                    );
                }
            }
        }
        self.skip(1);
        Ok(&self.input.buffer[start..self.input.at - 1])
    }

    pub(super) fn single_quoted(&mut self, has_escapes: bool) -> Result<Text> {
        self.raw_between_quotes(b'\'', has_escapes)
            .map(Text::from_slice)
    }

    pub(super) fn double_quoted(&mut self, outer: State) -> Result<PartKind> {
        let opened = self.position();
        let state = match outer {
            State::QuotedOperand => State::QuotedTwice,
            _ => State::DoubleQuoted,
        };
        self.skip(1);
        self.scan_through(state, b'"', opened)
            .map(PartKind::DoubleQuoted)
    }

    pub(super) fn backquoted(&mut self, state: State) -> Result<PartKind> {
        let start = self.input.at + 1;
        let mut map = SourceMap::copied_from(self.input.map.start(start));
        let written = self.raw_between_quotes(b'`', true).map(<[u8]>::to_vec);
        let end = self.input.at - usize::from(written.is_ok());
        let inside = self.input.map.span(start..end);
        self.note(|notes| {
            if notes.alias != Some(inside) {
                notes.backquoted.push(inside.range());
            }
        });
        let written = written?;
        let is_verbatim =
            self.span_from(start).range().len() == written.len() + 1;
        let mut script = Vec::with_capacity(written.len());
        let mut rest = &written[..];
        while let [first, after @ ..] = rest {
            if is_verbatim {
                map.resume(
                    script.len(),
                    self.input.map.start(start + written.len() - rest.len()),
                );
            }
            rest = match (first, after) {
                (b'\\', [b'\n', after @ ..]) => after,
                (b'\\', [next, after @ ..])
                    if b"$`\\".contains(next)
                        || *next == b'"'
                            && matches!(
                                state,
                                State::DoubleQuoted | State::QuotedTwice
                            ) =>
                {
                    script.push(*next);
                    after
                }
                _ => {
                    script.push(*first);
                    after
                }
            };
        }
        Ok(PartKind::Backquoted(Box::new(Backquoted {
            written,
            script,
            map: if is_verbatim {
                map
            } else {
                SourceMap::standing_for(self.span_from(start - 1))
            },
            body: Default::default(),
        })))
    }
}
