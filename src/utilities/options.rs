//! Short options, as GNU `getopt` reads them. A long one is declined.

use super::call::{STDIN, require};

#[derive(Default)]
pub struct Options<'a> {
    /// Each letter and its value, in the order given.
    pub given: Vec<(u8, &'a [u8])>,
    pub operands: Vec<&'a [u8]>,
}

impl<'a> Options<'a> {
    /// In `letters`, a `:` follows one that takes a value, and a leading `+`
    /// ends the options at the first operand.
    pub fn parse(arguments: &'a [Vec<u8>], letters: &str) -> Option<Self> {
        let (letters, mut options) = (letters.as_bytes(), Self::default());
        let mut arguments = arguments.iter().map(Vec::as_slice);
        while let Some(argument) = arguments.next() {
            let mut rest = match argument {
                b"--" => break,
                [b'-', rest @ ..] if !rest.is_empty() => rest,
                operand => {
                    options.operands.push(operand);
                    match letters.starts_with(b"+") {
                        true => break,
                        false => continue,
                    }
                }
            };
            while let Some(&letter) = rest.split_off_first() {
                require(letter.is_ascii_alphabetic())?;
                let at = letters.iter().position(|&known| known == letter)?;
                let value = match letters.get(at + 1) {
                    Some(b':') if rest.is_empty() => arguments.next()?,
                    Some(b':') => std::mem::take(&mut rest),
                    _ => b"",
                };
                options.given.push((letter, value));
            }
        }
        options.operands.extend(arguments);
        Some(options)
    }

    pub fn has(&self, letter: u8) -> bool {
        self.values(letter).next().is_some()
    }

    pub fn values(&self, letter: u8) -> impl Iterator<Item = &'a [u8]> {
        let given = self.given.iter().filter(move |it| it.0 == letter);
        given.map(|it| it.1)
    }

    /// The option's value, if it has one. A repeated option is declined.
    pub fn single(&self, letter: u8) -> Option<Option<&'a [u8]>> {
        let mut values = self.values(letter);
        let first = values.next();
        values.next().is_none().then_some(first)
    }

    /// The operands, or standard input if there are none.
    pub fn inputs(&self) -> &[&'a [u8]] {
        match &self.operands[..] {
            [] => &[STDIN],
            operands => operands,
        }
    }

    /// The one input. More are declined.
    pub fn only_input(&self) -> Option<&'a [u8]> {
        match self.inputs() {
            [only] => Some(only),
            _ => None,
        }
    }
}
