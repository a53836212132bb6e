//! Writing a file's name so that the shell reads it back.

use crate::syntax::draft::Draft;
use crate::text::units::unquote;
use crate::text::{self, join, quote};

/// The quote that is open at the end of a word.
pub fn open_quote(word: &[u8]) -> Option<u8> {
    let opened = Draft::parse(&join!(": ", word)).end.open_quote?;
    Some(word[opened - 2]).filter(|it| b"\"'".contains(it))
}

/// As it is written inside `quote`, which stays open.
fn escaped(name: &[u8], quote: Option<u8>, spares_dollar: bool) -> Vec<u8> {
    let mut out = Vec::new();
    for (at, &byte) in name.iter().enumerate() {
        match (quote, byte) {
            (_, b'$') if spares_dollar => out.push(byte),
            (Some(b'\''), b'\'') => out.extend(b"'\\''"),
            (Some(b'\''), _) => out.push(byte),
            (Some(_), b'!') => out.extend(b"\"\\!\""),
            (Some(_), _) => quote::escape_into(&[byte], b"\"\\$`", &mut out),
            (None, b'\n') => out.extend(b"$'\\n'"),
            (None, b'~' | b'#') if at == 0 => out.extend([b'\\', byte]),
            (None, _) => quote::escape_into(
                &[byte],
                b" \t'\"\\|&;()<>!{}*[]?$`=:@",
                &mut out,
            ),
        }
    }
    out
}

/// `path` in the manner of `typed`, whose directory is kept as it was written,
/// `~` and variables included.
pub fn like_typed(path: &[u8], typed: &[u8], spares_dollar: bool) -> Vec<u8> {
    let quote = open_quote(typed);
    let directory = &typed[..typed.len() - text::base_name(typed).len()];
    let inherited = open_quote(directory);
    let (kept, rest) = match path.strip_prefix(&unquote(directory)[..]) {
        Some(rest) if inherited.is_none() || inherited == quote => {
            (directory, rest)
        }
        _ => (&b""[..], path),
    };
    if kept.is_empty() && typed.starts_with(b"~") && path.starts_with(b"~") {
        let (home, rest) =
            path.split_at(memchr::memchr(b'/', path).unwrap_or(path.len()));
        return join!(home, escaped(rest, None, spares_dollar));
    }
    let opener = Vec::from_iter(quote.filter(|_| open_quote(kept).is_none()));
    join!(kept, opener, escaped(rest, quote, spares_dollar))
}

/// One of the alternatives between `{` and `}`.
pub fn in_braces(name: &[u8]) -> Vec<u8> {
    let parts = name.split(|&byte| byte == b',');
    parts
        .map(|it| escaped(it, None, false))
        .collect::<Vec<_>>()
        .join(&b"\\,"[..])
}
