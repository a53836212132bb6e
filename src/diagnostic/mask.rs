//! `SHELL_MASK`: the values that show as `***` in what the shell itself prints.
//!
//! The environment reports the values with [`Mask::update`], and whoever prints
//! passes its text through [`Mask::hide`].

use std::borrow::Cow;
use std::collections::{BTreeSet, VecDeque};
use std::ops::Range;
use std::rc::Rc;

use memchr::memmem;

use super::printable::printable;
use crate::pattern::{self, Pattern};
use crate::text::{self, quote};

/// A value stays secret after its variable has lost it, since copies may live on.
const MOST_FORMER_VALUES: usize = 256;
/// A shorter line of a value, such as `}`, would hide more than it protects.
const SHORTEST_LINE: usize = 4;

#[derive(Clone, Default)]
struct Secrets {
    /// The value of `SHELL_MASK`.
    setting: Vec<u8>,
    patterns: Rc<[Pattern]>,
    values: BTreeSet<Vec<u8>>,
    former_values: VecDeque<Vec<u8>>,
}

/// It hides nothing until it has patterns. A copy is cheap, and independent.
#[derive(Clone, Default)]
pub struct Mask(Option<Rc<Secrets>>);

impl Mask {
    pub const HIDDEN: &str = "***";

    fn change(&mut self, step: impl FnOnce(&mut Secrets)) {
        self.0.as_mut().map(Rc::make_mut).map(step);
    }

    /// Takes patterns with colons between, and says whether they are new.
    pub fn set_patterns(&mut self, setting: &[u8]) -> bool {
        if self.0.as_ref().map_or(&[][..], |it| &it.setting) == setting {
            return false;
        }
        let options = pattern::Options::default();
        let patterns = setting.split(|&byte| byte == b':');
        let secrets = Secrets {
            setting: setting.to_vec(),
            patterns: patterns.map(|it| Pattern::new(it, options)).collect(),
            ..self.0.take().map(Rc::unwrap_or_clone).unwrap_or_default()
        };
        self.0 = (!setting.is_empty()).then(|| secrets.into());
        true
    }

    /// Whether this is the name of a variable whose values are hidden.
    #[inline]
    pub fn covers(&self, name: &[u8]) -> bool {
        self.0.as_ref().is_some_and(|secrets| {
            secrets.patterns.iter().any(|it| it.matches(name))
        })
    }

    /// Replaces the values that the covered variables have.
    pub fn update(&mut self, values: BTreeSet<Vec<u8>>) {
        self.change(|secrets| {
            for old in std::mem::replace(&mut secrets.values, values) {
                secrets.remember(old);
            }
        });
    }

    /// Hides a value that is only about to be assigned, if the variable is covered.
    pub fn learn(&mut self, name: &[u8], value: &[u8]) {
        if self.covers(name) {
            self.change(|secrets| secrets.remember(value.to_vec()));
        }
    }

    /// Learns the value from an argument such as those of `export` and `env`.
    pub fn learn_from_word(&mut self, word: &[u8]) {
        let (name, rest) = word.split_at(text::name_length(word));
        if let [b'=' | b'[', ..] | [b'+', b'=', ..] = rest
            && let Some((_, value)) = text::split_once(rest, b'=')
            && !name.is_empty()
        {
            self.learn(name, value);
        }
    }

    pub fn hide<'a>(&self, text: &'a [u8]) -> Cow<'a, [u8]> {
        match &self.0 {
            Some(secrets) => replace(text, &secrets.find(text)).into(),
            None => text.into(),
        }
    }

    /// Hides secrets in the pieces of one text, also those that lie across a cut.
    pub fn hide_across<const N: usize>(
        &self,
        pieces: [&[u8]; N],
    ) -> [Vec<u8>; N] {
        let Some(secrets) = &self.0 else {
            return pieces.map(<[u8]>::to_vec);
        };
        let (is_secret, mut end) = (secrets.find(&pieces.concat()), 0);
        pieces.map(|piece| {
            end += piece.len();
            replace(piece, &is_secret[end - piece.len()..end])
        })
    }
}

/// Text without what quoting and word splitting can add or change: no quotes,
/// no backslashes, and one space for any white space. With each byte comes its
/// offset in `text`.
fn bare(text: &[u8]) -> (Vec<u8>, Vec<usize>) {
    let (mut bytes, mut offsets) = (Vec::new(), Vec::new());
    for (offset, &byte) in text.iter().enumerate() {
        let byte = if byte.is_ascii_whitespace() {
            b' '
        } else {
            byte
        };
        if !(b"\\'\"".contains(&byte)
            || byte == b' ' && bytes.last() == Some(&b' '))
        {
            bytes.push(byte);
            offsets.push(offset);
        }
    }
    (bytes, offsets)
}

/// The bare texts that give a value away.
fn spellings(value: &[u8]) -> Vec<Vec<u8>> {
    let mut all = vec![value.to_vec()];
    if value.contains(&b'\n') {
        let lines = value.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
        all.extend(
            lines
                .filter(|it| it.len() >= SHORTEST_LINE)
                .map(<[u8]>::to_vec),
        );
    }
    if quote::needs_ansi_c(value) {
        all.push(quote::ansi_c(value).split_off(1));
        all.push(printable(value).into_bytes());
    }
    let trimmed = all.iter().map(|it| bare(it).0.trim_ascii().to_vec());
    trimmed.filter(|it| !it.is_empty()).collect()
}

/// An error in arithmetic ends with a piece of its expression.
fn error_token(text: &[u8]) -> Option<Range<usize>> {
    const OPENING: &[u8] = b"(error token is \"";
    let start = memmem::rfind(text, OPENING)? + OPENING.len();
    Some(start..start + memmem::rfind(&text[start..], b"\")")?)
}

impl Secrets {
    fn remember(&mut self, value: Vec<u8>) {
        if !self.values.contains(&value) && !self.former_values.contains(&value)
        {
            self.former_values.truncate(MOST_FORMER_VALUES - 1);
            self.former_values.push_front(value);
        }
    }

    /// For each byte of `text`, whether it is part of a secret.
    fn find(&self, text: &[u8]) -> Vec<bool> {
        let mut is_secret = vec![false; text.len()];
        let (bare, offsets) = bare(text);
        let values = self.values.iter().chain(&self.former_values);
        for spelling in values.flat_map(|value| spellings(value)) {
            // Two places may overlap, as those of `a a` do in `a a a`.
            let (finder, mut from) = (memmem::Finder::new(&spelling), 0);
            while let Some(start) =
                finder.find(&bare[from..]).map(|at| at + from)
            {
                from = start + 1;
                is_secret[offsets[start]..=offsets[start + spelling.len() - 1]]
                    .fill(true);
            }
        }
        if let Some(token) =
            error_token(text).filter(|_| is_secret.contains(&true))
        {
            is_secret[token].fill(true);
        }
        is_secret
    }
}

fn replace(text: &[u8], is_secret: &[bool]) -> Vec<u8> {
    let (mut shown, mut start) = (Vec::new(), 0);
    for run in is_secret.chunk_by(bool::eq) {
        shown.extend_from_slice(match run[0] {
            true => Mask::HIDDEN.as_bytes(),
            false => &text[start..start + run.len()],
        });
        start += run.len();
    }
    shown
}
