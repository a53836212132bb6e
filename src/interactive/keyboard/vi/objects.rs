//! vi's text objects: what follows `i` or `a` after an operator.

use std::ops::Range;

use crate::interactive::keyboard::line::Line;
use crate::keymap::function::{Direction, WordKind};

impl Line {
    /// The object that `key` names at the cursor. `is_around` takes its quotes or
    /// brackets too, or the blanks after a word.
    pub fn object(&self, key: u8, is_around: bool) -> Option<Range<usize>> {
        let outer = match key {
            b'w' => return self.word(WordKind::Vi, is_around),
            b'W' => return self.word(WordKind::Big, is_around),
            b'"' | b'\'' | b'`' => self.quotation(key)?,
            b'(' | b')' | b'b' => self.bracketed(b'(', b')')?,
            b'{' | b'}' | b'B' => self.bracketed(b'{', b'}')?,
            b'[' | b']' => self.bracketed(b'[', b']')?,
            b'<' | b'>' => self.bracketed(b'<', b'>')?,
            _ => return None,
        };
        Some(match key {
            _ if !is_around => outer.start + 1..outer.end - 1,
            b'"' | b'\'' | b'`' => self.with_blanks(outer),
            _ => outer,
        })
    }

    /// With the blanks after it, or else those before.
    fn with_blanks(&self, range: Range<usize>) -> Range<usize> {
        let is_blank = |byte: &&u8| b" \t".contains(byte);
        let before = self.text[..range.start].iter().rev().take_while(is_blank);
        match self.text[range.end..].iter().take_while(is_blank).count() {
            0 => range.start - before.count()..range.end,
            after => range.start..range.end + after,
        }
    }

    /// A run of blanks counts as a word too.
    fn word(&self, kind: WordKind, is_around: bool) -> Option<Range<usize>> {
        self.text.get(self.point)?;
        let class = self.classes(kind);
        let differs = |&at: &usize| class(at) != class(self.point);
        let start = (0..self.point).rfind(differs).map_or(0, |at| at + 1);
        let end = (self.point..self.text.len())
            .find(differs)
            .unwrap_or(self.text.len());
        Some(match class(self.point) {
            _ if !is_around => start..end,
            Some(_) => self.with_blanks(start..end),
            None => start..self.word_edge(end, kind, Direction::Forward),
        })
    }

    /// The pair of quotes around the cursor, or else the next.
    fn quotation(&self, quote: u8) -> Option<Range<usize>> {
        let (mut at, mut opened) = (0, None);
        while let Some(&byte) = self.text.get(at) {
            if byte == quote {
                match opened.take() {
                    Some(start) if at >= self.point => {
                        return Some(start..at + 1);
                    }
                    Some(_) => {}
                    None => opened = Some(at),
                }
            }
            let escapes =
                byte == b'\\' && !(quote == b'\'' && opened.is_some());
            at += 1 + usize::from(escapes);
        }
        None
    }

    /// The innermost pair of brackets around the cursor, or else the next.
    fn bracketed(&self, opener: u8, closer: u8) -> Option<Range<usize>> {
        let (mut open, mut next) = (Vec::new(), None::<Range<usize>>);
        for (at, &byte) in self.text.iter().enumerate() {
            if byte == opener {
                open.push(at);
            } else if byte == closer
                && let Some(start) = open.pop()
                && at >= self.point
            {
                if start <= self.point {
                    return Some(start..at + 1);
                }
                next =
                    next.filter(|it| it.start < start).or(Some(start..at + 1));
            }
        }
        next
    }
}
