//! A short way through the commonest words: those such as `echo`, `-n` or `]`
//! that no state of the lexer would do anything with.

use super::parts::first_of;
use super::{Context, Lexer};
use crate::syntax::ast::{PartKind, Word};

static IS_PLAIN: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0;
    while byte < 128u8 {
        table[byte as usize] = byte.is_ascii_alphabetic()
            || matches!(byte, b','..=b':' | b'_' | b'%' | b'+' | b'!' | b'@');
        byte += 1;
    }
    table
};

impl Lexer<'_> {
    /// The length of such a word. `None` if it needs the whole state machine,
    /// which then gives the same as this would.
    #[inline(always)]
    pub(super) fn plain_length(&self, context: Context) -> Option<usize> {
        if context == Context::Regex {
            return None;
        }
        let rest = self.rest();
        let length = match *rest {
            [b'[', b'[', ..] | [b']', b']', ..] | [b'=' | b'!', b'=', ..] => 2,
            [b'[' | b']' | b'{' | b'}' | b'=', ..] => 1,
            _ => rest.iter().position(|&byte| !IS_PLAIN[usize::from(byte)])?,
        };
        let is_whole = matches!(
            rest.get(length),
            Some(b' ' | b'\t' | b'\n' | b';' | b')' | b'|' | b'&')
        );
        (is_whole && length > 0).then_some(length)
    }

    /// Takes the word that [`Self::plain_length`] has measured.
    #[inline(always)]
    pub(super) fn plain_word(&mut self, length: usize) -> Word {
        let start = self.input.at;
        let span = self.input.map.span(start..start + length);
        let part = PartKind::Literal(first_of(self.rest(), length)).at(span);
        self.skip(length);
        Word {
            parts: vec![part],
            span,
            is_plain: true,
            ..Word::default()
        }
    }
}
