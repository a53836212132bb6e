//! What may follow a history reference: `:h`, `:s/old/new/` and the rest.

use memchr::{memmem, memrchr};

use super::expansion::{LONGEST, Memory, Reference, Result};
use crate::text::{self, join, quote};

/// The text with its first `count` occurrences replaced.
fn replace(text: &[u8], memory: &Memory, count: usize) -> Vec<u8> {
    let (mut out, mut done) = (Vec::new(), 0);
    for at in memmem::find_iter(text, &memory.old).take(count) {
        out.extend_from_slice(&text[done..at]);
        out.extend_from_slice(&memory.new);
        done = at + memory.old.len();
        if out.len() > LONGEST {
            break;
        }
    }
    join!(out, text[done..])
}

impl Reference<'_> {
    pub(super) fn too_long(&self) -> Vec<u8> {
        join!("history expansion is longer than ", LONGEST, " bytes")
    }

    pub(super) fn modify(
        &mut self,
        mut text: Vec<u8>,
        memory: &mut Memory,
    ) -> Result<Vec<u8>> {
        let (start, mut quoting) = (self.at, None);
        while self.eat(b':') {
            let scope = b"gaG".iter().copied().find(|&scope| self.eat(scope));
            let letter = self.rest().first().copied();
            self.at += usize::from(letter.is_some());
            let dot = memrchr(b'.', &text);
            match letter {
                Some(b'h') => {
                    text.truncate(memrchr(b'/', &text).unwrap_or(text.len()))
                }
                Some(b't') => text = text::base_name(&text).to_vec(),
                Some(b'r') => text.truncate(dot.unwrap_or(text.len())),
                Some(b'e') => drop(text.drain(..dot.unwrap_or(0))),
                Some(b'p') => self.is_only_shown = true,
                Some(b'q' | b'x') => quoting = letter,
                Some(b's' | b'&') => {
                    if letter == Some(b's') {
                        self.read_substitution(memory);
                    }
                    text = self.substitute(&text, memory, scope, start)?;
                }
                _ => {
                    let from = self.at - usize::from(letter.is_some());
                    return Err(
                        self.fault(from, "unrecognized history modifier")
                    );
                }
            }
        }
        Ok(match quoting {
            Some(b'q') => quote::single(&text),
            Some(_) => {
                let words = text.split(u8::is_ascii_whitespace);
                words.map(quote::single).collect::<Vec<_>>().join(&b' ')
            }
            None => text,
        })
    }

    fn substitute(
        &self,
        text: &[u8],
        memory: &Memory,
        scope: Option<u8>,
        start: usize,
    ) -> Result<Vec<u8>> {
        if memory.old.is_empty() {
            return Err(self.fault(start, "no previous substitution"));
        }
        if memmem::find(text, &memory.old).is_none() {
            return Err(self.fault(start, "substitution failed"));
        }
        let result = match scope {
            Some(b'G') => {
                let words = text.split_inclusive(u8::is_ascii_whitespace);
                words.flat_map(|word| replace(word, memory, 1)).collect()
            }
            Some(_) => replace(text, memory, usize::MAX),
            None => replace(text, memory, 1),
        };
        if result.len() > LONGEST {
            Err(self.too_long())
        } else {
            Ok(result)
        }
    }

    fn read_substitution(&mut self, memory: &mut Memory) {
        let Some(&delimiter) = self.rest().first() else {
            return;
        };
        self.at += 1;
        let old = self.delimited(delimiter, None);
        if !old.is_empty() {
            memory.old = old;
        } else if memory.old.is_empty() {
            memory.old = memory.search.clone();
        }
        memory.new = self.delimited(delimiter, Some(&memory.old));
    }

    /// `old` is what `&` stands for.
    fn delimited(&mut self, delimiter: u8, old: Option<&[u8]>) -> Vec<u8> {
        let mut out = Vec::new();
        while !self.eat(delimiter) {
            match (self.rest(), old) {
                ([], _) => break,
                ([b'\\', next, ..], _)
                    if *next == delimiter || *next == b'&' && old.is_some() =>
                {
                    out.push(*next);
                    self.at += 1;
                }
                ([b'&', ..], Some(old)) => out.extend_from_slice(old),
                ([byte, ..], _) => out.push(*byte),
            }
            self.at += 1;
        }
        out
    }
}
