//! A short way through the commonest tokens: `;`, and words such as `echo`,
//! `-n` or `]` that no state of the lexer would do anything with.

use super::{Context, Lexer, Operator, Token, TokenKind};

use crate::syntax::ast::{PartKind, Text, Word};

#[inline(always)]
fn is_plain(byte: u8) -> bool {
    matches!(byte, b'a'..=b'z' | b'A'..=b'Z' | b','..=b':' | b'_' | b'%' | b'+')
}

impl Lexer<'_> {
    /// `None` if the token needs the whole state machine, which then gives the
    /// same as this would. The caller sees to aliases.
    #[inline(always)]
    pub(super) fn plain_token(&mut self, context: Context) -> Option<Token> {
        let rest = self.rest();
        let blanks = rest
            .iter()
            .take_while(|&&byte| byte == b' ' || byte == b'\t')
            .count();
        let rest = &rest[blanks..];
        let length = match *rest {
            [b';', b' ' | b'\n', ..]
            | [b'[' | b']' | b'{' | b'}' | b'=', b' ' | b'\n' | b';', ..] => 1,
            _ => rest.iter().take_while(|&&byte| is_plain(byte)).count(),
        };
        if length == 0
            || !matches!(rest.get(length), Some(b' ' | b'\n' | b';'))
            || context == Context::Regex
        {
            return None;
        }
        let position = self.input.position_of(self.input.at + blanks);
        let start = self.input.at + blanks;
        let span = self.input.map.span(start..start + length);
        let kind = match rest[0] {
            b';' => TokenKind::Operator(Operator::Semicolon),
            _ => TokenKind::Word(Word {
                parts: vec![
                    PartKind::Literal(Text::from_slice(&rest[..length]))
                        .at(span),
                ],
                span,
                is_plain: true,
                ..Word::default()
            }),
        };
        self.earlier_end = self.input.at;
        self.skip(blanks + length);
        Some(Token { kind, position })
    }
}
