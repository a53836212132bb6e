//! `!!`, `!$`, `^old^new` and their kin: finding the event and its words.

use super::History;
use super::words::words;
use crate::env::{Env, Opt};
use crate::syntax::draft::{Draft, Role};
use crate::text::{join, number};

pub struct Expanded {
    pub text: Vec<u8>,
    /// `:p` was among the modifiers.
    pub is_only_shown: bool,
}

/// What lasts from one expansion to the next.
#[derive(Default)]
pub(super) struct Memory {
    /// The text of the last `!?text?`, and the word that had it.
    pub search: Vec<u8>,
    found_word: Vec<u8>,
    pub old: Vec<u8>,
    pub new: Vec<u8>,
}

/// The text of one reference, which is consumed from the left.
pub(super) struct Reference<'a> {
    pub text: &'a [u8],
    pub at: usize,
    pub is_only_shown: bool,
}

/// The error is a message.
pub(super) type Result<T> = std::result::Result<T, Vec<u8>>;

impl<'a> Reference<'a> {
    pub fn rest(&self) -> &'a [u8] {
        &self.text[self.at..]
    }

    pub fn eat(&mut self, byte: u8) -> bool {
        let is_next = self.rest().first() == Some(&byte);
        self.at += usize::from(is_next);
        is_next
    }

    fn take_while(&mut self, is_part: impl Fn(&u8) -> bool) -> &'a [u8] {
        let rest = self.rest();
        let length = rest.iter().take_while(|byte| is_part(byte)).count();
        self.at += length;
        &rest[..length]
    }

    fn number(&mut self) -> Option<usize> {
        let digits = self.take_while(u8::is_ascii_digit);
        (!digits.is_empty())
            .then(|| number::parse_digits(digits).unwrap_or(usize::MAX))
    }

    /// A message about what has been read since `start`.
    pub fn fault(&self, start: usize, problem: &str) -> Vec<u8> {
        join!(self.text[start..self.at], ": ", problem)
    }

    /// `so_far` is the line up to here, for `!#`.
    fn event(
        &mut self,
        history: &mut History,
        so_far: &[u8],
        is_quoted: bool,
    ) -> Result<Vec<u8>> {
        let (entries, sign) = (history.shared(), self.text[0]);
        let back = |count: usize| entries.len().checked_sub(count);
        self.at = 1;
        let index = match *self.rest() {
            _ if self.eat(sign) => back(1),
            _ if self.eat(b'#') => return Ok(so_far.to_vec()),
            [b':' | b'$' | b'*' | b'%' | b'^', ..] => back(1),
            [b'-', b'0'..=b'9', ..] => {
                self.at += 1;
                self.number().and_then(back)
            }
            [b'0'..=b'9', ..] => {
                self.number().and_then(|it| history.index_of(it as i64))
            }
            _ if self.eat(b'?') => {
                let (wanted, memory) =
                    (self.take_while(|&it| it != b'?'), &mut history.memory);
                self.eat(b'?');
                if !wanted.is_empty() {
                    memory.search = wanted.to_vec();
                }
                let finder = memchr::memmem::Finder::new(&memory.search);
                let has_it = |text: &[u8]| {
                    !memory.search.is_empty() && finder.find(text).is_some()
                };
                let index =
                    entries.iter().rposition(|entry| has_it(&entry.text));
                let word = index.and_then(|index| {
                    words(&entries[index].text)
                        .into_iter()
                        .rfind(|word| has_it(word))
                });
                memory.found_word = word.unwrap_or_default().to_vec();
                index
            }
            _ => {
                self.at += usize::from(self.rest().starts_with(b"-"));
                self.take_while(|byte| {
                    !(b" \t\n:^$*%-;&()|<>".contains(byte)
                        || is_quoted && *byte == b'"')
                });
                let start = &self.text[1..self.at];
                entries.iter().rposition(|entry| {
                    !start.is_empty() && entry.text.starts_with(start)
                })
            }
        };
        let entry = index.and_then(|index| entries.get(index));
        entry
            .map(|entry| entry.text.to_vec())
            .ok_or_else(|| self.fault(0, "event not found"))
    }

    /// The words of `event` that a designator picks, or all of it.
    fn pick_words(
        &mut self,
        event: Vec<u8>,
        memory: &Memory,
    ) -> Result<Vec<u8>> {
        let start = self.at;
        match self.rest() {
            [b':', b'0'..=b'9' | b'^' | b'$' | b'*' | b'%' | b'-', ..] => {
                self.at += 1
            }
            [b'^' | b'$' | b'*' | b'%' | b'-', ..] => {}
            _ => return Ok(event),
        }
        let words = words(&event);
        let last = words.len().saturating_sub(1);
        let range = match () {
            () if self.eat(b'%') => return Ok(memory.found_word.clone()),
            () if self.eat(b'*') => {
                return Ok(words.get(1..).unwrap_or_default().join(&b' '));
            }
            () if self.eat(b'$') => last..last + 1,
            () => {
                let first = if self.eat(b'^') {
                    1
                } else {
                    self.number().unwrap_or(0)
                };
                let end = match () {
                    () if self.eat(b'*') => last + 1,
                    () if !self.eat(b'-') => first.saturating_add(1),
                    () if self.eat(b'$') => last + 1,
                    () if self.eat(b'^') => 2,
                    () => self.number().map_or(last, |it| it.saturating_add(1)),
                };
                first..end
            }
        };
        let picked = words
            .get(range.clone())
            .filter(|_| range.start < words.len());
        picked
            .map(|words| words.join(&b' '))
            .ok_or_else(|| self.fault(start, "bad word specifier"))
    }
}

impl History {
    /// Whether the sign at `at` is the shell's own syntax, or plain text.
    fn is_inert(
        &self,
        env: &Env,
        line: &[u8],
        at: usize,
        is_quoted: bool,
    ) -> bool {
        let (before, after) = (&line[..at], &line[at + 1..]);
        match after.first() {
            None | Some(b' ' | b'\t' | b'\n' | b'\r' | b'=') => true,
            Some(b';' | b'&' | b')' | b'|' | b'<' | b'>') => true,
            Some(b'"') if is_quoted => true,
            Some(b'(') if env.is_on(Opt::Extglob) => true,
            _ => {
                before.ends_with(b"$")
                    || before.ends_with(b"[") && after.contains(&b']')
                    || before.ends_with(b"${") && after.contains(&b'}')
            }
        }
    }

    /// `before` is the command's earlier lines, which may have left a quote
    /// open. Gives `None` if the line has no reference.
    pub fn expand(
        &mut self,
        env: &Env,
        before: &[u8],
        line: &[u8],
    ) -> Result<Option<Expanded>> {
        self.expand_by(env, before, line, |text| text)
    }

    /// For `history -p`, to which `$'…'` is plain single quotes.
    pub fn expand_argument(
        &mut self,
        env: &Env,
        word: &[u8],
    ) -> Result<Option<Expanded>> {
        self.expand_by(env, b"", word, |mut text| {
            memchr::memmem::find_iter(&text.clone(), b"$'")
                .for_each(|at| text[at] = b'_');
            text
        })
    }

    /// `as_read` gives a text of the same length, whose quotes count.
    fn expand_by(
        &mut self,
        env: &Env,
        before: &[u8],
        line: &[u8],
        as_read: fn(Vec<u8>) -> Vec<u8>,
    ) -> Result<Option<Expanded>> {
        let signs = env.text_of("histchars").unwrap_or(join!("!^"));
        let Some(&sign) = signs.first() else {
            return Ok(None);
        };
        let is_quick = line.first() == Some(signs.get(1).unwrap_or(&b'^'))
            && !Draft::parse(before).end.is_enclosed;
        let line = &join!(
            if is_quick {
                join!(sign, sign, ":s")
            } else {
                Vec::new()
            },
            line
        );
        if !line.contains(&sign) {
            return Ok(None);
        }
        let roles = Draft::parse(&as_read(join!(before, line)))
            .roles
            .split_off(before.len());
        let mut result = Expanded {
            text: Vec::new(),
            is_only_shown: false,
        };
        let (mut at, mut is_changed) = (0, false);
        while let Some(&byte) = line.get(at) {
            let is_quoted = roles[at] == Role::DoubleQuoted;
            let is_kept = matches!(
                roles[at],
                Role::Literal | Role::Comment | Role::Heredoc
            ) || is_quoted && env.is_on(Opt::Posix);
            if byte != sign
                || is_kept
                || self.is_inert(env, line, at, is_quoted)
            {
                result.text.push(byte);
                at += 1;
                continue;
            }
            let mut reference = Reference {
                text: &line[at..],
                at: 0,
                is_only_shown: false,
            };
            let event = reference.event(&mut *self, &result.text, is_quoted)?;
            let memory = &mut self.memory;
            let picked = reference.pick_words(event, memory)?;
            result.text.extend(reference.modify(picked, memory)?);
            if result.text.len() > LONGEST {
                return Err(reference.too_long());
            }
            result.is_only_shown |= reference.is_only_shown;
            (at, is_changed) = (at + reference.at, true);
        }
        Ok(is_changed.then_some(result))
    }
}

/// Each `!#` doubles the line, and each `:gs` may.
pub(super) const LONGEST: usize = 16 << 20;
