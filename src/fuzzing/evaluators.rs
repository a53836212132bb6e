//! Arithmetic, patterns and `printf`. Each line of an input is one operand.

use crate::builtins;
use crate::env::{Env, Field, Result};
use crate::exec::{Builtins, Runtime, Shell};
use crate::expand::{Expander, Host};
use crate::pattern::{Greed, Options, Pattern};
use crate::syntax::Name;
use crate::syntax::ast::{Backquoted, Node, SubshellBody};

fn lines(input: &[u8]) -> impl Iterator<Item = &[u8]> {
    // No word of a script can hold a NUL.
    let end = input.iter().position(|&byte| byte == 0);
    input[..end.unwrap_or(input.len())].split(|&byte| byte == b'\n')
}

/// A subscript may hold a substitution, which here yields nothing.
struct RunsNothing;

impl Host for RunsNothing {
    fn capture(
        &mut self,
        _: &mut Env,
        _: &SubshellBody,
        _: &mut Vec<u8>,
    ) -> Result<()> {
        Ok(())
    }

    fn capture_backquoted(
        &mut self,
        _: &mut Env,
        _: &Backquoted,
        _: &mut Vec<u8>,
    ) -> Result<()> {
        Ok(())
    }

    fn capture_in_place(
        &mut self,
        _: &mut Env,
        _: &[Node],
        _: &mut Vec<u8>,
    ) -> Result<()> {
        Ok(())
    }

    fn reply_of(&mut self, _: &mut Env, _: &[Node]) -> Result<Vec<u8>> {
        Ok(Vec::new())
    }

    fn substitute_process(
        &mut self,
        _: &mut Env,
        _: &SubshellBody,
        _: bool,
    ) -> Result<Vec<u8>> {
        Ok(Vec::new())
    }

    fn job_count(&self) -> usize {
        0
    }
}

/// An expression, and the values of `x` and `y`.
pub(super) fn arithmetic(input: &[u8]) {
    let mut lines = lines(input);
    let expression = lines.next().unwrap_or_default();
    let (mut env, mut host) = (Env::new(b"fuzz"), RunsNothing);
    for (name, value) in ["x", "y"].into_iter().zip(lines) {
        env.store(&Name::new(name), value);
    }
    let mut expander = Expander::new(&mut env, &mut host);
    let _ = expander.try_evaluate(expression);
    // As written in a script, it is compiled with holes for its expansions.
    let _ = expander.template_text(&[b"$((", expression, b"))"].concat());
}

/// A pattern and a text. The ways to match must agree with each other.
pub(super) fn pattern(input: &[u8]) {
    let mut lines = lines(input);
    let [source, text] = [(); 2].map(|()| lines.next().unwrap_or_default());
    let options = Options {
        extglob: true,
        ignore_case: lines.next().is_some(),
        collate_ranges: lines.next().is_some(),
    };
    let pattern = Pattern::new(source, options);
    let found = [Greed::Shortest, Greed::Longest].map(|greed| {
        (pattern.prefix(text, greed), pattern.suffix(text, greed))
    });
    let (matches, first) = (pattern.matches(text), pattern.find(text));
    pattern.matches_hidden(text);
    // A stray byte may match a part of a character, from one side only.
    let (Ok(_), Ok(text)) = (str::from_utf8(source), str::from_utf8(text))
    else {
        return;
    };
    let cuts = || (0..=text.len()).filter(|&at| text.is_char_boundary(at));
    let fits = |part: &str| pattern.matches(part.as_bytes());
    let ends: Vec<_> = cuts().filter(|&at| fits(&text[..at])).collect();
    let starts: Vec<_> = cuts().filter(|&at| fits(&text[at..])).collect();
    assert_eq!(found[0], (ends.first().copied(), starts.last().copied()));
    assert_eq!(found[1], (ends.last().copied(), starts.first().copied()));
    assert_eq!(matches, first == Some(0..text.len()));
    assert!(first.is_none_or(|range| fits(&text[range])));
}

/// A format and its arguments.
pub(super) fn printf(input: &[u8]) {
    let words: Vec<Field> = lines(input).map(<[u8]>::to_vec).collect();
    let (format, arguments) = (&words[0], &words[1..]);
    // `%n` assigns to its argument, whose subscript could run a command.
    let may_run = format.contains(&b'n')
        && arguments.iter().any(|word| word.contains(&b'['));
    // A width of 2,000,000,000 is valid, and only slow.
    let may_be_wide = format
        .windows(6)
        .any(|run| run.iter().all(u8::is_ascii_digit))
        || format.contains(&b'*')
            && arguments.iter().any(|word| word.len() > 5);
    if may_run || may_be_wide {
        return;
    }
    let printf = Builtins::new(builtins::TABLE).find(b"printf").unwrap();
    let mut shell = Shell {
        env: &mut Env::new(b"fuzz"),
        rt: &mut Runtime::default(),
    };
    let _ = shell.call_builtin(
        printf,
        &[vec![b"--".to_vec()], words].concat(),
        true,
    );
}
