//! The options of a builtin.

use smallvec::SmallVec;

use super::errors::{MISUSE, misuse};
use crate::diagnostic::Message;
use crate::env::{Field, Flow, Result};
use crate::exec::Shell;
use crate::text::join;

pub struct Given<'a> {
    pub letter: u8,
    /// Written with `-`, not `+`.
    pub is_on: bool,
    pub value: &'a [u8],
}

pub struct Options<'a> {
    pub given: SmallVec<[Given<'a>; 4]>,
    pub operands: &'a [Field],
}

impl<'a> Options<'a> {
    /// In `letters`, a colon follows each one that takes a value, and a leading
    /// `+` allows that sign.
    #[inline]
    pub fn parse(
        shell: &mut Shell,
        arguments: &'a [Field],
        letters: &str,
    ) -> Result<Self> {
        let mut options = Self {
            given: SmallVec::new(),
            operands: arguments,
        };
        while let Some([sign @ (b'-' | b'+'), group @ ..]) =
            options.operands.first().map(Vec::as_slice)
        {
            if group.is_empty() || *sign == b'+' && !letters.starts_with('+') {
                break;
            }
            options.operands = &options.operands[1..];
            match (sign, group) {
                (b'-', b"-") => break,
                (b'-', b"-help") => {
                    return Err(super::help_topics::of_running(shell)
                        .err()
                        .unwrap_or(Flow::BuiltinFailed(MISUSE)));
                }
                _ => options.take_group(
                    shell,
                    *sign,
                    group,
                    letters.as_bytes(),
                )?,
            }
        }
        Ok(options)
    }

    fn take_group(
        &mut self,
        shell: &Shell,
        sign: u8,
        mut group: &'a [u8],
        letters: &[u8],
    ) -> Result<()> {
        let argument = group;
        let refuse = |letter: u8, problem: &str| {
            let text = join!(sign, letter, ": ", problem);
            misuse(shell, Message::from(&text).about(&join!(sign, argument)))
        };
        while let Some(&letter) = group.split_off_first() {
            let known = letters
                .iter()
                .position(|&known| known == letter && !b":+".contains(&letter));
            let at = known.ok_or_else(|| refuse(letter, "invalid option"))?;
            let value = match letters.get(at + 1) {
                Some(b':') if group.is_empty() => {
                    self.operands.split_off_first().ok_or_else(|| {
                        refuse(letter, "option requires an argument")
                    })?
                }
                Some(b':') => std::mem::take(&mut group),
                _ => &[][..],
            };
            self.given.push(Given {
                letter,
                is_on: sign == b'-',
                value,
            });
        }
        Ok(())
    }

    #[inline]
    pub fn has(&self, letter: u8) -> bool {
        self.value(letter).is_some()
    }

    #[inline]
    pub fn value(&self, letter: u8) -> Option<&'a [u8]> {
        self.given
            .iter()
            .rfind(|given| given.letter == letter && given.is_on)
            .map(|given| given.value)
    }

    /// Which of these letters was given last.
    pub fn last_of(&self, letters: &[u8]) -> Option<u8> {
        self.given
            .iter()
            .map(|given| given.letter)
            .rfind(|letter| letters.contains(letter))
    }
}

/// The operands of a builtin that has no options.
pub fn operands<'a>(
    shell: &mut Shell,
    arguments: &'a [Field],
) -> Result<&'a [Field]> {
    Options::parse(shell, arguments, "").map(|options| options.operands)
}

/// The operands of a builtin without options, of which one may start with `-`.
#[inline]
pub fn after_dashes<'a>(
    shell: &mut Shell,
    arguments: &'a [Field],
) -> Result<&'a [Field]> {
    match arguments.first().map(Vec::as_slice) {
        Some(b"--" | b"--help") => operands(shell, arguments),
        _ => Ok(arguments),
    }
}
