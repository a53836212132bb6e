//! Stepping over quotes and substitutions.

/// Where the piece that starts at `start` ends: a quoted string, a
/// substitution, an escaped byte, or else one byte. What is never closed ends
/// with the text.
pub fn unit_end(text: &[u8], start: usize) -> usize {
    // What closes each open construct; `$` stands for the end of `$'…'`.
    let mut open = Vec::new();
    let mut at = start;
    while let Some(&byte) = text.get(at) {
        at += 1;
        match (open.last().copied(), byte, text.get(at)) {
            (Some(b'$'), b'\'', _) => drop(open.pop()),
            (Some(closer), ..) if closer == byte && closer != b'$' => {
                open.pop();
            }
            (Some(b'\''), ..) => {}
            (_, b'\\', _) => at += 1,
            (Some(b'$' | b'`'), ..) => {}
            (_, b'$', Some(&opener @ (b'(' | b'{'))) => {
                open.push(if opener == b'(' { b')' } else { b'}' });
                at += 1;
            }
            (_, b'`', _) => open.push(byte),
            (Some(b'"'), ..) => {}
            (_, b'$', Some(b'\'')) => {
                open.push(b'$');
                at += 1;
            }
            (_, b'\'' | b'"', _) => open.push(byte),
            (Some(b')'), b'(', _) => open.push(b')'),
            _ => {}
        }
        if open.is_empty() {
            break;
        }
    }
    at.min(text.len())
}

/// A word without its quotes and backslashes. Nothing is expanded.
pub fn unquote(word: &[u8]) -> Vec<u8> {
    let (mut plain, mut quote) = (Vec::new(), None);
    let mut bytes = word.iter().copied().peekable();
    while let Some(byte) = bytes.next() {
        match (quote, byte) {
            (None, b'\'' | b'"') => quote = Some(byte),
            (Some(open), _) if open == byte => quote = None,
            (None, b'\\') => plain.extend(bytes.next()),
            (Some(b'"'), b'\\') => plain.push(
                bytes
                    .next_if(|next| b"\"\\$`".contains(next))
                    .unwrap_or(byte),
            ),
            _ => plain.push(byte),
        }
    }
    plain
}

/// The words and operators of a line, as history expansion counts them.
pub fn words(text: &[u8]) -> Vec<&[u8]> {
    let (mut found, mut at) = (Vec::new(), 0);
    let is_operator = |at: usize| b";&|()<>".contains(&text[at]);
    while at < text.len() {
        let start = at;
        while at < text.len()
            && !text[at].is_ascii_whitespace()
            && !is_operator(at)
        {
            at = unit_end(text, at);
        }
        let may_redirect = text[start..at].iter().all(u8::is_ascii_digit);
        let digits = |from: usize| {
            let is_target =
                |byte: &&u8| byte.is_ascii_digit() || **byte == b'-';
            text[from..].iter().take_while(is_target).count()
        };
        at += match text[at..] {
            [b'<' | b'>', b'&', ..] if may_redirect => 2 + digits(at + 2),
            [b'<', b'<', b'<' | b'-', ..] if may_redirect => 3,
            [b'<', b'<', ..] | [b'>', b'>' | b'|', ..] if may_redirect => 2,
            [b'<' | b'>', ..] if may_redirect => 1,
            _ if at > start => 0,
            [b';', b';', ..] | [b'&', b'&' | b'>', ..] | [b'|', b'|', ..] => 2,
            _ => 1,
        };
        if !text[start].is_ascii_whitespace() {
            found.push(&text[start..at]);
        }
    }
    found
}
