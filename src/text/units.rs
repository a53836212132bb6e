//! Stepping over quotes in text that is split by other rules than the grammar's:
//! at `$COMP_WORDBREAKS`, at `$IFS` for `compgen -W`, or into history words.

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
