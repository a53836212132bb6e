//! `getopts`.

use crate::builtins::errors::{MISUSE, not_a_name, usage};
use crate::builtins::options::operands;
use crate::env::{Field, Outcome, Status};
use crate::exec::Shell;
use crate::syntax::Name;
use crate::text::{self, join};

enum Found {
    End,
    Option(u8, Option<Vec<u8>>),
    Unknown(u8),
    WithoutValue(u8),
}

/// Where in the words the next letter is.
struct Cursor {
    word: usize,
    /// 0 between words.
    offset: usize,
}

impl Cursor {
    fn next(&mut self, words: &[Field], letters: &[u8]) -> Found {
        let Some(word) = words.get(self.word) else {
            (self.word, self.offset) = (words.len(), 0);
            return Found::End;
        };
        if self.offset == 0 || self.offset >= word.len() {
            if !matches!(word[..], [b'-', _, ..]) || word == b"--" {
                (self.word, self.offset) =
                    (self.word + usize::from(word == b"--"), 0);
                return Found::End;
            }
            self.offset = 1;
        }
        let (letter, rest) = (word[self.offset], &word[self.offset + 1..]);
        let known = letters
            .iter()
            .position(|&known| known == letter && letter != b':');
        let takes_value =
            known.is_some_and(|at| letters.get(at + 1) == Some(&b':'));
        (self.word, self.offset) = if rest.is_empty() || takes_value {
            (self.word + 1, 0)
        } else {
            (self.word, self.offset + 1)
        };
        match words.get(self.word) {
            _ if known.is_none() => Found::Unknown(letter),
            _ if !takes_value => Found::Option(letter, None),
            _ if !rest.is_empty() => Found::Option(letter, Some(rest.to_vec())),
            None => Found::WithoutValue(letter),
            Some(value) => {
                self.word += 1;
                Found::Option(letter, Some(value.clone()))
            }
        }
    }
}

pub fn getopts(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    let [letters, name, given @ ..] = operands(shell, arguments)? else {
        return Err(usage(shell));
    };
    let index = shell
        .env
        .number_of("OPTIND")
        .and_then(|index| usize::try_from(index).ok())
        .unwrap_or(1);
    let mut cursor = Cursor {
        word: index.saturating_sub(1),
        offset: shell.env.derived.option_offset,
    };
    let found = cursor.next(
        if given.is_empty() {
            &shell.env.params.arguments
        } else {
            given
        },
        letters,
    );
    shell
        .expander()
        .assign_text(&Name::new("OPTIND"), &join!(cursor.word + 1))?;
    shell.env.derived.option_offset = cursor.offset;

    let is_silent = letters.starts_with(b":");
    let complain = |problem: &str, letter: u8| {
        if shell.env.text_of("OPTERR").is_none_or(|text| {
            text.is_empty()
                || text::number::parse(&text).is_some_and(|number| number != 0)
        }) {
            shell.env.write_stderr(&join!(
                shell.env.params.script_name,
                ": ",
                problem,
                " -- ",
                letter,
                "\n"
            ));
        }
        (b'?', None)
    };
    let status = Status::from(matches!(found, Found::End));
    let (letter, value) = match found {
        Found::End => (b'?', None),
        Found::Option(letter, value) => (letter, value),
        Found::Unknown(letter) if is_silent => (b'?', Some(vec![letter])),
        Found::WithoutValue(letter) if is_silent => (b':', Some(vec![letter])),
        Found::Unknown(letter) => complain("illegal option", letter),
        Found::WithoutValue(letter) => {
            complain("option requires an argument", letter)
        }
    };
    let value_name = Name::new("OPTARG");
    match value {
        Some(value) => drop(shell.expander().assign_text(&value_name, &value)?),
        None if letter != b'?'
            && !shell.expander().check_writable(&value_name, None)? => {}
        // After an error or at the end, not even `readonly` keeps it.
        None => drop(shell.env.take_variable(&value_name)),
    }
    if !text::is_name(name) {
        return Err(not_a_name(shell, name));
    }
    Ok(
        if shell.expander().assign_text(&Name::new(name), &[letter])?
            || status != 0
        {
            status
        } else {
            MISUSE
        },
    )
}
