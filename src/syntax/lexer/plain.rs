//! Short ways through the commonest words: those such as `echo`, `-n` or `]`
//! that no state of the lexer would do anything with, and a command's arguments.
//! A draft takes neither, and a test compares the two.

use super::parts::first_of;
use super::state::ends_word;
use super::{Context, Lexer};
use crate::syntax::Result;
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
    /// Adds the arguments that come next without making tokens of them. It stops
    /// before anything that could be an alias, a descriptor or no word at all.
    #[inline(always)]
    pub fn read_arguments(&mut self, words: &mut Vec<Word>) -> Result<()> {
        while self.notes.is_none()
            && self.input.alias_depth() == 0
            && let [b' ', first, ..] = *self.rest()
            && !ends_word(first)
            && !matches!(first, b'#' | b'\\' | b'{' | b'0'..=b'9')
        {
            self.skip(1);
            match self.plain_length(Context::Argument) {
                Some(length) => words.push(self.plain_word(length)),
                None => words.push(self.argument(false, self.position())?),
            }
        }
        Ok(())
    }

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

#[cfg(test)]
mod tests {
    use super::super::{Input, Notes};
    use super::*;
    use crate::source::{Origin, Source, TextLines};
    use crate::syntax::{Aliases, Settings, parser};

    /// The trees with all their spans and lines, up to the first error.
    fn parsed(text: &[u8], settings: &Settings, is_draft: bool) -> String {
        let mut input = Input::new(Source::new([].into(), Origin::Stdin, 1));
        let (mut lines, mut notes) = (TextLines(text), Notes::new(text.len()));
        let mut lexer =
            Lexer::new(&mut input, &mut lines, settings, parser::substitution);
        lexer.notes = is_draft.then_some(&mut notes);
        let mut trees = String::new();
        while let Ok(Some(commands)) = parser::complete_command(&mut lexer) {
            trees += &format!("{commands:?}");
        }
        trees
    }

    #[test]
    fn the_short_ways_give_the_tree_of_the_long_way() {
        const PIECES: [&str; 40] = [
            " ",
            " ",
            " ",
            " ",
            "  ",
            "\t",
            "\n",
            "\\\n",
            "; ",
            " | ",
            "a",
            "-n",
            "b=",
            "=",
            "[",
            "]",
            "{",
            "}",
            "{v}",
            "2",
            ">f",
            "<f",
            "#",
            "~",
            "*",
            "!",
            "'c d'",
            "\"$e\"",
            "${f:-g h}",
            "$(i j)",
            "<(k)",
            "\\ ",
            "é",
            "command",
            "export",
            "x=(y)",
            "al",
            "bl",
            "in",
            ",",
        ];
        let aliases = Aliases::from([
            (b"al".to_vec(), b"a bl ".to_vec()),
            (b"bl".to_vec(), b"c d".to_vec()),
        ]);
        let mut random = fastrand::Rng::with_seed(1);
        let mut compared = 0;
        for _ in 0..20_000 {
            let pieces = (0..random.usize(1..12))
                .map(|_| PIECES[random.usize(..PIECES.len())]);
            let text: String = pieces.collect();
            let settings = Settings {
                aliases: random.bool().then(|| aliases.clone().into()),
                posix: random.bool(),
                ..Settings::default()
            };
            let [short, long] = [false, true]
                .map(|is_draft| parsed(text.as_bytes(), &settings, is_draft));
            assert_eq!(short, long, "{text:?}");
            compared += usize::from(!short.is_empty());
        }
        assert!(compared > 10_000, "{compared}");
    }
}
