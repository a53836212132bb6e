//! HTML's character references, such as `&mdash;` and `&#8212;`.

use crate::source::decode;

const LONGEST_NAME: usize = 10;

/// The names of U+00A0 to U+00FF, in order.
const LATIN_1: &str = "nbsp iexcl cent pound curren yen brvbar sect uml copy \
    ordf laquo not shy reg macr deg plusmn sup2 sup3 acute micro para middot \
    cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave Aacute Acirc \
    Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute \
    Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave \
    Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring \
    aelig ccedil egrave eacute ecirc euml igrave iacute icirc iuml eth ntilde \
    ograve oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml \
    yacute thorn yuml";

/// The names of U+03B1 to U+03C9, in order.
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa \
    lambda mu nu xi omicron pi rho sigmaf sigma tau upsilon phi chi psi omega";

/// The others that prose uses. None is a keyword, so `&end;` stays a command.
#[rustfmt::skip]
const NAMED: &[(&str, char)] = &[
    ("amp", '&'), ("lt", '<'), ("gt", '>'), ("quot", '"'), ("apos", '\''),
    ("ensp", '\u{2002}'), ("emsp", '\u{2003}'), ("thinsp", '\u{2009}'),
    ("ndash", '–'), ("mdash", '—'), ("hellip", '…'), ("lsaquo", '‹'),
    ("rsaquo", '›'), ("lsquo", '‘'), ("rsquo", '’'), ("sbquo", '‚'),
    ("ldquo", '“'), ("rdquo", '”'), ("bdquo", '„'), ("bull", '•'),
    ("dagger", '†'), ("Dagger", '‡'), ("trade", '™'), ("numero", '№'),
    ("minus", '−'), ("ne", '≠'), ("le", '≤'), ("ge", '≥'), ("asymp", '≈'),
    ("equiv", '≡'), ("infin", '∞'), ("radic", '√'), ("sum", '∑'),
    ("permil", '‰'), ("prime", '′'), ("Prime", '″'), ("euro", '€'),
    ("larr", '←'), ("uarr", '↑'), ("rarr", '→'), ("darr", '↓'), ("harr", '↔'),
    ("lArr", '⇐'), ("uArr", '⇑'), ("rArr", '⇒'), ("dArr", '⇓'), ("hArr", '⇔'),
    ("hearts", '♥'), ("diams", '♦'), ("clubs", '♣'), ("spades", '♠'),
    ("loz", '◊'), ("star", '☆'), ("starf", '★'), ("check", '✓'),
    ("Delta", 'Δ'), ("Sigma", 'Σ'), ("Omega", 'Ω'),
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
        let latin_1 = LATIN_1.split(' ').zip('\u{a0}'..);
        let greek = GREEK.split(' ').zip('α'..);
        let mut all = NAMED.iter().copied().chain(latin_1).chain(greek);
        return all.find(|it| it.0 == name).map(|it| it.1);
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
