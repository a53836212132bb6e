//! The reserved words.

#[inline]
pub fn is_reserved_word(text: &[u8]) -> bool {
    closes_list(text)
        || opens_compound(text)
        || matches!(
            text,
            b"!" | b"time" | b"function" | b"coproc" | b"in" | b"]]"
        )
}

#[inline(always)]
pub(super) fn opens_compound(text: &[u8]) -> bool {
    matches!(
        text,
        b"{" | b"[["
            | b"if"
            | b"while"
            | b"until"
            | b"for"
            | b"select"
            | b"case"
    )
}

#[inline(always)]
pub(super) fn closes_list(text: &[u8]) -> bool {
    matches!(
        text,
        b"}" | b"then" | b"elif" | b"else" | b"fi" | b"do" | b"done" | b"esac"
    )
}
