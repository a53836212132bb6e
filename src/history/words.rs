//! The words that `!:1` and its kin count.

use crate::text::units::unit_end;

/// `<(`, `>(` or an extglob group.
fn opens_group(text: &[u8]) -> bool {
    matches!(
        text,
        [b'<' | b'>' | b'@' | b'?' | b'*' | b'+' | b'!', b'(', ..]
    )
}

/// Where the parentheses that open at `at` end.
fn group_end(text: &[u8], mut at: usize) -> usize {
    let mut depth = 0;
    while let Some(&byte) = text.get(at) {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        at = unit_end(text, at);
        if depth == 0 {
            break;
        }
    }
    at
}

/// The words and operators of a line, as history expansion counts them.
pub fn words(text: &[u8]) -> Vec<&[u8]> {
    let (mut found, mut at) = (Vec::new(), 0);
    let is_operator = |at: usize| b";&|()<>".contains(&text[at]);
    while at < text.len() {
        let start = at;
        while at < text.len()
            && !text[at].is_ascii_whitespace()
            && (!is_operator(at) || opens_group(&text[at..]))
        {
            at = if opens_group(&text[at..]) {
                group_end(text, at + 1)
            } else {
                unit_end(text, at)
            };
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
