//! The reserved words.

#[inline]
pub fn is_reserved_word(text: &[u8]) -> bool {
    matches!(
        text,
        b"!" | b"[["
            | b"]]"
            | b"{"
            | b"}"
            | b"case"
            | b"coproc"
            | b"do"
            | b"done"
            | b"elif"
            | b"else"
            | b"esac"
            | b"fi"
            | b"for"
            | b"function"
            | b"if"
            | b"in"
            | b"select"
            | b"then"
            | b"time"
            | b"until"
            | b"while"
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
