//! Putting the text of an expression together. Its subscripts are expanded when
//! they are evaluated, so values in them are quoted here.

use crate::env::vars::Scalar;
use crate::env::{Env, Opt};
use crate::syntax::ast::{Part, PartKind};
use crate::sys::bytes;
use crate::text::{is_name_byte, quote};

/// What a value must not be taken for when it lands inside a subscript.
const SUBSCRIPT_SPECIAL: &[u8] = b"[]$`~\\'\"";

#[derive(Default)]
pub(super) struct ExpressionText {
    text: Vec<u8>,
    /// How many brackets are open, and where the outermost is.
    depth: usize,
    opened_at: usize,
    is_in_quotes: bool,
    /// Up to bash 5.1 values in subscripts were not protected.
    pub expands_twice: bool,
}

impl ExpressionText {
    pub fn new(env: &Env) -> Self {
        Self {
            expands_twice: env.options.is_compatible_with(Opt::Compat51),
            ..Self::default()
        }
    }

    /// The parts, with a value for each one that is no literal.
    pub fn filled(self, parts: &[Part], values: &[Scalar]) -> Vec<u8> {
        let (mut text, mut values) = (self, values.iter());
        for part in parts {
            if let PartKind::Literal(literal) = &part.kind {
                text.push_source(literal);
            } else if let Some(value) = values.next() {
                text.push_value(&value.text());
            }
        }
        text.into_bytes()
    }

    pub fn push_source(&mut self, source: &[u8]) {
        for (at, byte) in (self.text.len()..).zip(source) {
            match byte {
                b'\'' if self.depth > 0 => self.is_in_quotes ^= true,
                _ if self.is_in_quotes => {}
                b'[' if self.depth == 0 => {
                    (self.depth, self.opened_at) = (1, at)
                }
                b'[' => self.depth += 1,
                b']' => self.depth = self.depth.saturating_sub(1),
                _ => {}
            }
        }
        self.text.extend_from_slice(source);
    }

    pub fn push_value(&mut self, value: &[u8]) {
        let special = if self.depth > 0 && !self.expands_twice {
            SUBSCRIPT_SPECIAL
        } else {
            b""
        };
        quote::escape_into(value, special, &mut self.text);
    }

    /// The name of the array whose subscript the text ends in.
    pub fn open_array(&self) -> Option<&[u8]> {
        let before = (self.depth > 0).then(|| &self.text[..self.opened_at])?;
        before.rsplit(|&byte| !is_name_byte(byte)).next()
    }

    /// Whether it ends in single quotes in a subscript.
    pub fn is_in_quotes(&self) -> bool {
        self.is_in_quotes
    }

    pub fn into_bytes(self) -> Vec<u8> {
        self.text
    }
}

/// An expression whose subscripts have been expanded, kept from being so again.
pub fn with_subscripts_quoted(expression: &[u8]) -> Vec<u8> {
    let (mut text, mut depth) = (Vec::new(), 0_usize);
    // An unclosed subscript is an error, whose message shows it as it is.
    let closed = bytes::find_last(b']', expression).unwrap_or(0);
    for (at, &byte) in expression.iter().enumerate() {
        match byte {
            _ if at > closed => {}
            b'[' => depth += 1,
            b']' => depth = depth.saturating_sub(1),
            _ if depth > 0 && SUBSCRIPT_SPECIAL.contains(&byte) => {
                text.push(b'\\')
            }
            _ => {}
        }
        text.push(byte);
    }
    text
}
