//! `tr [-cds] SET [SET]`, with ASCII sets of characters, ranges and classes.

use super::call::{Call, STDIN, Status, require};
use super::environment::Locale;
use super::options::Options;
use crate::sys::bytes::find_text;
use crate::text::class::posix_class;

/// Takes one character, which may be written as an escape.
fn take_character(rest: &mut &[u8]) -> Option<u8> {
    let first = *rest.split_off_first()?;
    if first != b'\\' {
        return Some(first);
    }
    let is_octal = |byte: &&u8| matches!(byte, b'0'..=b'7');
    let digits =
        rest.split_off(..rest.iter().take(3).take_while(is_octal).count())?;
    if !digits.is_empty() {
        let value = u8::from_str_radix(str::from_utf8(digits).ok()?, 8);
        return value.ok().filter(u8::is_ascii);
    }
    Some(match *rest.split_off_first()? {
        b'a' => 7,
        b'b' => 8,
        b't' => b'\t',
        b'n' => b'\n',
        b'v' => 11,
        b'f' => 12,
        b'r' => b'\r',
        other => other,
    })
}

#[derive(Default)]
struct Set {
    members: Vec<u8>,
    has_class: bool,
}

impl Set {
    fn parse(mut rest: &[u8]) -> Option<Self> {
        require(rest.is_ascii() && rest.len() <= 256)?;
        let mut set = Self::default();
        while !rest.is_empty() {
            if let Some(after) = rest.strip_prefix(b"[:") {
                let end = find_text(b":]", after)?;
                set.members
                    .extend((0..128).filter(posix_class(&after[..end])?));
                (set.has_class, rest) = (true, &after[end + 2..]);
                continue;
            }
            // `[=c=]` and `[c*n]`
            if let [b'[', after @ ..] = rest {
                require(!after.starts_with(b"=") && !after.contains(&b'*'))?;
            }
            let first = take_character(&mut rest)?;
            let mut last = first;
            if let [b'-', after @ ..] = rest
                && !after.is_empty()
            {
                rest = after;
                last = take_character(&mut rest).filter(|&it| it >= first)?;
            }
            set.members.extend(first..=last);
        }
        Some(set)
    }

    fn table(&self) -> [bool; 256] {
        let mut table = [false; 256];
        for &member in &self.members {
            table[usize::from(member)] = true;
        }
        table
    }

    fn complement(&mut self) {
        let table = self.table();
        self.members =
            (0..=255).filter(|&it| !table[usize::from(it)]).collect();
    }
}

pub fn tr(call: &mut Call) -> Option<Status> {
    let options = Options::parse(call.arguments, "+cCds")?;
    let (deletes, squeezes) = (options.has(b'd'), options.has(b's'));
    let is_complement = options.has(b'c') || options.has(b'C');
    let (mut first, second) = match options.operands[..] {
        [first] if deletes != squeezes => (Set::parse(first)?, None),
        [first, second] if squeezes || !deletes => {
            (Set::parse(first)?, Some(Set::parse(second)?))
        }
        _ => return None,
    };
    if is_complement {
        first.complement();
    }
    let mut translation: [u8; 256] = std::array::from_fn(|byte| byte as u8);
    if let Some(second) = second.as_ref().filter(|_| !deletes) {
        let changes_case = matches!(
            options.operands[..],
            [b"[:lower:]", b"[:upper:]"] | [b"[:upper:]", b"[:lower:]"]
        );
        require(match second.has_class {
            true => {
                changes_case
                    && !is_complement
                    && call.environment.locale <= Locale::English
            }
            false => {
                !(is_complement && first.has_class) || second.members.len() == 1
            }
        })?;
        let padding = std::iter::repeat(second.members.last()?);
        let targets = second.members.iter().chain(padding);
        for (&from, &to) in first.members.iter().zip(targets) {
            translation[usize::from(from)] = to;
        }
    }
    let table_if = |is_used, set: &Set| match is_used {
        true => set.table(),
        false => [false; 256],
    };
    let deleted = table_if(deletes, &first);
    let squeezed = table_if(squeezes, second.as_ref().unwrap_or(&first));
    let text = call.read(STDIN)?;
    // Other characters pass unchanged whether or not the program knows UTF-8.
    let names_only_ascii = !is_complement
        && !first.has_class
        && !second.is_some_and(|set| set.has_class);
    let has_bytes = call.environment.locale == Locale::Bytes;
    require(names_only_ascii || has_bytes || text.is_ascii())?;
    for byte in text.into_iter().filter(|&it| !deleted[usize::from(it)]) {
        let byte = translation[usize::from(byte)];
        if !squeezed[usize::from(byte)] || call.output.last() != Some(&byte) {
            call.output.push(byte);
        }
    }
    Some(0)
}
