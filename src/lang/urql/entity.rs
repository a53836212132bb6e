//! HTML's character references, such as `&mdash;` and `&#8212;`.

use crate::source::decode;

const LONGEST_NAME: usize = 10;

/// Those that prose uses. None is a keyword, so `&end;` stays a command.
#[rustfmt::skip]
const NAMED: &[(&str, char)] = &[
    ("amp", '&'), ("lt", '<'), ("gt", '>'), ("quot", '"'), ("apos", '\''),
    ("nbsp", '\u{a0}'), ("ensp", '\u{2002}'), ("emsp", '\u{2003}'),
    ("thinsp", '\u{2009}'), ("shy", '\u{ad}'), ("ndash", '–'), ("mdash", '—'),
    ("hellip", '…'), ("laquo", '«'), ("raquo", '»'), ("lsaquo", '‹'),
    ("rsaquo", '›'), ("lsquo", '‘'), ("rsquo", '’'), ("sbquo", '‚'),
    ("ldquo", '“'), ("rdquo", '”'), ("bdquo", '„'), ("bull", '•'),
    ("middot", '·'), ("sect", '§'), ("para", '¶'), ("dagger", '†'),
    ("copy", '©'), ("reg", '®'), ("trade", '™'), ("numero", '№'), ("deg", '°'),
    ("plusmn", '±'), ("minus", '−'), ("times", '×'), ("divide", '÷'),
    ("ne", '≠'), ("le", '≤'), ("ge", '≥'), ("asymp", '≈'), ("infin", '∞'),
    ("frac12", '½'), ("frac14", '¼'), ("frac34", '¾'), ("sup2", '²'),
    ("sup3", '³'), ("permil", '‰'), ("prime", '′'), ("micro", 'µ'),
    ("euro", '€'), ("pound", '£'), ("yen", '¥'), ("cent", '¢'),
    ("larr", '←'), ("uarr", '↑'), ("rarr", '→'), ("darr", '↓'), ("harr", '↔'),
    ("hearts", '♥'), ("diams", '♦'), ("clubs", '♣'), ("spades", '♠'),
    ("loz", '◊'), ("star", '☆'), ("starf", '★'), ("check", '✓'),
    ("iexcl", '¡'), ("iquest", '¿'), ("aacute", 'á'), ("agrave", 'à'),
    ("auml", 'ä'), ("ccedil", 'ç'), ("eacute", 'é'), ("egrave", 'è'),
    ("euml", 'ë'), ("iacute", 'í'), ("ntilde", 'ñ'), ("oacute", 'ó'),
    ("ouml", 'ö'), ("uacute", 'ú'), ("uuml", 'ü'), ("szlig", 'ß'),
];

/// The character that the text after an `&` names, and how many characters
/// name it, the `;` included. All of those are ASCII.
pub fn after_ampersand(
    mut text: impl Iterator<Item = char>,
) -> Option<(char, usize)> {
    let mut name = String::new();
    loop {
        match text.next()? {
            ';' => return Some((character_named(&name)?, name.len() + 1)),
            next @ ('#' | '0'..='9' | 'a'..='z' | 'A'..='Z')
                if name.len() < LONGEST_NAME =>
            {
                name.push(next);
            }
            _ => return None,
        }
    }
}

fn character_named(name: &str) -> Option<char> {
    let Some(number) = name.strip_prefix('#') else {
        return NAMED.iter().find(|it| it.0 == name).map(|it| it.1);
    };
    let code = match number.strip_prefix(['x', 'X']) {
        Some(digits) => u32::from_str_radix(digits, 16),
        None => number.parse(),
    };
    match code.ok()? {
        // Pages write the dashes and quotes of a Windows code page so.
        code @ 0x80..0xa0 => Some(decode::windows_1251(code as u8)),
        code => char::from_u32(code)
            .filter(|c| !c.is_control() || matches!(c, '\t' | '\n')),
    }
}
