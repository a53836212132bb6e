//! Byte strings: joining, characters, numbers, escapes and quoting.
//!
//! Functions from bytes to bytes that know nothing of the shell. Start at `join!`.

pub mod char_index;
pub mod chars;
pub mod class;
pub mod escape;
pub mod number;
pub mod quote;
pub mod units;

use crate::sys::{self, Errno, bytes};

/// Something that can be a piece of a byte string.
pub trait Piece {
    fn append_to(&self, out: &mut Vec<u8>);
}

macro_rules! impl_piece {
    ($($kind:ty),* => |$value:ident| $bytes:expr) => {$(
        impl Piece for $kind {
            fn append_to(&self, out: &mut Vec<u8>) {
                let $value = self;
                out.extend_from_slice($bytes);
            }
        }
    )*};
}

impl_piece!([u8], Vec<u8> => |bytes| bytes);
impl_piece!(str, String => |text| text.as_bytes());
impl_piece!(u8 => |byte| &[*byte]);
impl_piece!(i32, u32, i64, u64, usize => |number| itoa::Buffer::new().format(*number).as_bytes());
impl_piece!(Errno => |error| &sys::describe(*error));

/// Appends pieces (bytes, text, numbers, errors) to a `Vec<u8>`.
macro_rules! append {
    ($out:expr $(, $piece:expr)* $(,)?) => {{
        use $crate::text::Piece as _;
        let out: &mut Vec<u8> = $out;
        $(($piece).append_to(out);)*
    }};
}

/// Joins pieces (bytes, text, numbers, errors) into a `Vec<u8>`.
macro_rules! join {
    ($($piece:expr),* $(,)?) => {{
        let mut joined = Vec::new();
        $crate::text::append!(&mut joined $(, $piece)*);
        joined
    }};
}

pub(crate) use {append, join};

#[inline]
pub fn is_name_start(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || byte == b'_'
}

#[inline]
pub fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

/// The length of the variable name that `text` starts with, or 0.
pub fn name_length(text: &[u8]) -> usize {
    if !text.first().copied().is_some_and(is_name_start) {
        return 0;
    }
    text.iter().take_while(|&&byte| is_name_byte(byte)).count()
}

pub fn is_name(text: &[u8]) -> bool {
    !text.is_empty() && name_length(text) == text.len()
}

/// What follows the last slash.
pub fn base_name(path: &[u8]) -> &[u8] {
    bytes::find_last(b'/', path).map_or(path, |slash| &path[slash + 1..])
}

/// The text before and after the first `separator`.
pub fn split_once(text: &[u8], separator: u8) -> Option<(&[u8], &[u8])> {
    bytes::find(separator, text).map(|at| (&text[..at], &text[at + 1..]))
}
