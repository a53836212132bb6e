//! The tokens of arithmetic.

use std::ops::Range;

use super::{ArithError, BinaryOp, Fault, HOLE};
use crate::sys::bytes;
use crate::text::{is_name_byte, is_name_start, name_length};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    Number(i64),
    Hole,
    Name {
        name: Range<usize>,
        subscript: Option<Range<usize>>,
    },
    Binary(BinaryOp),
    Assign(BinaryOp),
    /// `++` or `--`, with what it adds.
    Step(i64),
    /// One of `( ) ? : , ! ~`.
    Mark(u8),
    Unknown,
    End,
    /// Stands for all that follows a fault.
    Failed,
}

/// The length of the `[…]` that `text` starts with, if it closes.
pub fn subscript_length(text: &[u8]) -> Option<usize> {
    let (mut at, mut depth) = (0, 0);
    loop {
        let byte = *text.get(at)?;
        at += 1;
        match byte {
            b'\\' => at += 1,
            b'\'' | b'"' | b'`' => at += bytes::find(byte, &text[at..])? + 1,
            b'[' => depth += 1,
            b']' if depth == 1 => return Some(at),
            b']' => depth -= 1,
            _ => {}
        }
    }
}

/// The token at `start`, and its length.
pub(super) fn scan(
    text: &[u8],
    start: usize,
    follows_name: bool,
) -> Result<(Token, usize), ArithError> {
    let rest = &text[start..];
    let fail = |fault, length| ArithError {
        fault,
        token: start..start + length,
    };
    Ok(match *rest {
        [] => (Token::End, 0),
        [HOLE, ..] => (Token::Hole, 1),
        [b'0'..=b'9', ..] => {
            let length = rest
                .iter()
                .take_while(|&&byte| {
                    is_name_byte(byte) || matches!(byte, b'#' | b'@')
                })
                .count();
            (
                Token::Number(
                    number(&rest[..length])
                        .map_err(|fault| fail(fault, length))?,
                ),
                length,
            )
        }
        [first, ..] if is_name_start(first) => {
            let name = start..start + name_length(rest);
            if text.get(name.end) != Some(&b'[') {
                return Ok((
                    Token::Name {
                        name: name.clone(),
                        subscript: None,
                    },
                    name.len(),
                ));
            }
            let length = subscript_length(&text[name.end..])
                .ok_or(fail(Fault::BadSubscript, rest.len()))?;
            let subscript = Some(name.end + 1..name.end + length - 1);
            (
                Token::Name {
                    name: name.clone(),
                    subscript,
                },
                name.len() + length,
            )
        }
        // Without a variable beside it, `--` is two minus signs.
        [sign @ (b'+' | b'-'), second, ref after @ ..]
            if second == sign
                && (follows_name
                    || name_length(after.trim_ascii_start()) > 0) =>
        {
            (Token::Step(if sign == b'+' { 1 } else { -1 }), 2)
        }
        _ => operator(rest),
    })
}

fn operator(text: &[u8]) -> (Token, usize) {
    use BinaryOp::*;
    let (operator, length) = match *text {
        [b'*', b'*', ..] => return (Token::Binary(Power), 2),
        [b'|', b'|', ..] => return (Token::Binary(Or), 2),
        [b'&', b'&', ..] => return (Token::Binary(And), 2),
        [b'=', b'=', ..] => return (Token::Binary(Equal), 2),
        [b'!', b'=', ..] => return (Token::Binary(NotEqual), 2),
        [b'<', b'=', ..] => return (Token::Binary(LessOrEqual), 2),
        [b'>', b'=', ..] => return (Token::Binary(GreaterOrEqual), 2),
        [b'=', ..] => return (Token::Assign(Right), 1),
        [b'<', b'<', ..] => (ShiftLeft, 2),
        [b'>', b'>', ..] => (ShiftRight, 2),
        [b'<', ..] => (Less, 1),
        [b'>', ..] => (Greater, 1),
        [b'|', ..] => (BitOr, 1),
        [b'^', ..] => (BitXor, 1),
        [b'&', ..] => (BitAnd, 1),
        [b'+', ..] => (Add, 1),
        [b'-', ..] => (Subtract, 1),
        [b'*', ..] => (Multiply, 1),
        [b'/', ..] => (Divide, 1),
        [b'%', ..] => (Remainder, 1),
        [mark @ (b'(' | b')' | b'?' | b':' | b',' | b'!' | b'~'), ..] => {
            return (Token::Mark(mark), 1);
        }
        _ => return (Token::Unknown, 1),
    };
    match text.get(length) {
        Some(b'=') => (Token::Assign(operator), length + 1),
        _ => (Token::Binary(operator), length),
    }
}

/// Decimal, `0` octal, `0x` hexadecimal, or `base#digits`. It wraps around.
fn number(text: &[u8]) -> Result<i64, Fault> {
    let (mut base, digits) = match text {
        [b'0', b'x' | b'X', digits @ ..] => (Some(16), digits),
        [b'0', digits @ ..] => (Some(8), digits),
        _ => (None, text),
    };
    let mut value: i64 = 0;
    for (at, &byte) in digits.iter().enumerate() {
        let radix = base.unwrap_or(10);
        let digit = match byte {
            b'#' if base.is_some() => return Err(Fault::InvalidNumber),
            b'#' if !(2..=64).contains(&value) => {
                return Err(Fault::InvalidBase);
            }
            b'#' if at + 1 == digits.len() => {
                return Err(Fault::InvalidConstant);
            }
            b'#' => {
                base = Some(std::mem::take(&mut value));
                continue;
            }
            b'0'..=b'9' => byte - b'0',
            b'a'..=b'z' => byte - b'a' + 10,
            b'A'..=b'Z' => byte - b'A' + if radix <= 36 { 10 } else { 36 },
            b'@' => 62,
            _ => 63,
        };
        if i64::from(digit) >= radix {
            return Err(Fault::DigitTooGreat);
        }
        value = value.wrapping_mul(radix).wrapping_add(digit.into());
    }
    Ok(value)
}
