//! `umask`.

use crate::builtins::errors::fail;
use crate::builtins::options::Options;
use crate::env::{Field, Outcome};
use crate::exec::Shell;
use crate::sys::process::swap_umask;
use crate::text::join;

const ALL: u32 = 0o777;
const CLASSES: [(u8, u32); 4] =
    [(b'u', 0o700), (b'g', 0o070), (b'o', 0o007), (b'a', ALL)];
const PERMISSIONS: [(u8, u32); 3] =
    [(b'r', 0o444), (b'w', 0o222), (b'x', 0o111)];

/// Takes the letters that are in `table`, and joins their bits.
fn take_bits(text: &mut &[u8], table: &[(u8, u32)]) -> u32 {
    let mut bits = 0;
    while let Some((_, more)) =
        table.iter().find(|known| text.first() == Some(&known.0))
    {
        bits |= more;
        *text = &text[1..];
    }
    bits
}

/// Takes what follows an operator. `u`, `g`, `o` and `X` go by `before`.
fn take_permissions(text: &mut &[u8], before: u32) -> u32 {
    let mut bits = 0;
    loop {
        bits |= take_bits(text, &PERMISSIONS);
        match text.first() {
            Some(b'u') => bits = (before >> 6 & 7) * 0o111,
            Some(b'g') => bits = (before >> 3 & 7) * 0o111,
            Some(b'o') => bits = (before & 7) * 0o111,
            Some(b'X') if before & 0o111 != 0 => bits |= 0o111,
            Some(b'X' | b's' | b't') => {}
            _ => return bits,
        }
        *text = &text[1..];
    }
}

/// Applies clauses such as `u=rwx,go-w+X` to what is allowed.
fn apply_symbolic(before: u32, mut text: &[u8]) -> Result<u32, Vec<u8>> {
    let invalid = |byte: u8, what: &str| {
        join!("`", byte, "': invalid symbolic mode ", what)
    };
    let mut allowed = before;
    loop {
        let who = Some(take_bits(&mut text, &CLASSES))
            .filter(|&who| who != 0)
            .unwrap_or(ALL);
        let mut operator = text.split_off_first().copied().unwrap_or(b' ');
        loop {
            let bits = take_permissions(&mut text, before) & who;
            allowed = match operator {
                b'+' => allowed | bits,
                b'-' => allowed & !bits,
                b'=' => allowed & !who | bits,
                _ => return Err(invalid(operator, "operator")),
            };
            match text.split_off_first() {
                None => return Ok(allowed),
                Some(b',') => break,
                Some(&next @ (b'+' | b'-' | b'=')) => operator = next,
                Some(&other) => return Err(invalid(other, "character")),
            }
        }
    }
}

fn symbolic(allowed: u32) -> Vec<u8> {
    let clause = |&(class, who): &(u8, u32)| {
        let letters = PERMISSIONS
            .iter()
            .filter(|permission| permission.1 & who & allowed != 0)
            .map(|permission| permission.0);
        [class, b'=']
            .into_iter()
            .chain(letters)
            .collect::<Vec<u8>>()
    };
    CLASSES[..3]
        .iter()
        .map(clause)
        .collect::<Vec<_>>()
        .join(&b',')
}

pub fn umask(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    let options = Options::parse(shell, arguments, "pS")?;
    let mut mask = swap_umask(0o077);
    swap_umask(mask);
    if let Some(text) = options.operands.first() {
        let parsed = match text.first() {
            Some(b'0'..=b'9') => {
                let octal = str::from_utf8(text)
                    .ok()
                    .and_then(|text| u32::from_str_radix(text, 8).ok());
                octal
                    .filter(|&mask| mask <= 0o7777)
                    .ok_or_else(|| join!(text, ": octal number out of range"))
            }
            _ => apply_symbolic(!mask, text).map(|allowed| !allowed),
        };
        mask = parsed.map_err(|problem| fail(shell, &problem))? & ALL;
        swap_umask(mask);
    }
    let as_command = options.has(b'p') && options.operands.is_empty();
    match options.has(b'S') {
        true => shell.print(&join!(
            if as_command { "umask -S " } else { "" },
            symbolic(!mask),
            "\n"
        )),
        false if options.operands.is_empty() => shell.print(&join!(
            if as_command { "umask " } else { "" },
            format!("{mask:04o}\n")
        )),
        false => Ok(0),
    }
}
