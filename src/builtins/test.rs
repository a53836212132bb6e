//! `test` and `[`.

use super::errors::MISUSE;
use crate::diagnostic::Message;
use crate::env::{Field, Flow, Opt, Outcome, Result, Status};
use crate::exec::{Shell, compare_files};
use crate::syntax::DEEPEST_NESTING;
use crate::syntax::ast::{BinaryTest, unary_test};
use crate::sys::{locale, stack};
use crate::text::{join, number};

const SPACE_BEFORE_BRACKET: &str =
    "`]` must be a word of its own: put a space before it";
const EMPTY_VARIABLE: &str =
    "an empty variable leaves no word behind: put it in double quotes";
const SEVERAL_WORDS: &str =
    "a variable with spaces makes several words: put it in double quotes";
const TEXT_AS_NUMBER: &str =
    "compare text with `=` or `!=`; `-eq` and its kin take whole numbers";

pub fn test(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    by_count(shell, arguments).map(|holds| Status::from(!holds))
}

pub fn bracket(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    match arguments.split_last() {
        Some((last, arguments)) if last == b"]" => test(shell, arguments),
        _ => Err(invalid(
            shell,
            Message::from(b"missing `]'").advising(SPACE_BEFORE_BRACKET),
        )),
    }
}

#[cold]
fn invalid(shell: &Shell, message: impl Into<Message>) -> Flow {
    shell.env.complain(message);
    Flow::BuiltinFailed(MISUSE)
}

#[cold]
fn not_an_integer(shell: &Shell, text: &[u8]) -> Flow {
    let message = Message::from(&join!(text, ": integer expected"));
    invalid(shell, message.about(text).advising(TEXT_AS_NUMBER))
}

#[inline]
fn binary_test(text: &[u8]) -> Option<BinaryTest> {
    BinaryTest::from_text(text)
        .filter(|&operator| operator != BinaryTest::Regex)
}

/// Up to four arguments, their number decides what each one is.
fn by_count(shell: &mut Shell, words: &[Field]) -> Result<bool> {
    match words {
        [] => Ok(false),
        [only] => Ok(!only.is_empty()),
        [left, operator, right]
            if let Some(operator) = binary_test(operator) =>
        {
            compare(shell, left, operator, right)
        }
        [left, and, right] if and == b"-a" => {
            Ok(!left.is_empty() && !right.is_empty())
        }
        [left, or, right] if or == b"-o" => {
            Ok(!left.is_empty() || !right.is_empty())
        }
        [not, rest @ ..] if not == b"!" && rest.len() <= 3 => {
            by_count(shell, rest).map(|holds| !holds)
        }
        [operator, operand] => match unary_test(operator) {
            Some(letter) => shell.holds(letter, operand),
            None => Err(invalid(
                shell,
                Message::from(&join!(operator, ": unary operator expected"))
                    .advising(EMPTY_VARIABLE),
            )),
        },
        [open, inner @ .., close]
            if open == b"(" && close == b")" && inner.len() <= 2 =>
        {
            by_count(shell, inner)
        }
        [_, operator, _] => Err(invalid(
            shell,
            Message::from(&join!(operator, ": binary operator expected"))
                .advising(SEVERAL_WORDS),
        )),
        _ => {
            let mut expression = Expression {
                shell,
                words,
                depth: 0,
            };
            let holds = expression.any()?;
            match expression.words {
                [] => Ok(holds),
                [next, ..] if next.starts_with(b"-") => Err(invalid(
                    shell,
                    &join!("syntax error: `", next, "' unexpected"),
                )),
                _ => Err(invalid(
                    shell,
                    Message::from(b"too many arguments")
                        .advising(SEVERAL_WORDS),
                )),
            }
        }
    }
}

#[inline]
fn compare(
    shell: &Shell,
    left: &[u8],
    operator: BinaryTest,
    right: &[u8],
) -> Result<bool> {
    let integer =
        |text| number::parse(text).ok_or_else(|| not_an_integer(shell, text));
    Ok(match operator {
        BinaryTest::Equal => left == right,
        BinaryTest::NotEqual => left != right,
        BinaryTest::Sorts(order) if shell.env.is_on(Opt::Posix) => {
            locale::compare(left, right) == order
        }
        BinaryTest::Sorts(order) => left.cmp(right) == order,
        BinaryTest::Numeric(order, is_wanted) => {
            (integer(left)?.cmp(&integer(right)?) == order) == is_wanted
        }
        _ => compare_files(left, operator, right),
    })
}

/// The grammar with `-a`, `-o` and parentheses. Every term is evaluated.
struct Expression<'a, 'b, 's> {
    shell: &'s mut Shell<'b>,
    words: &'a [Field],
    depth: u32,
}

impl Expression<'_, '_, '_> {
    fn eat(&mut self, word: &[u8]) -> bool {
        let is_next = self.words.first().is_some_and(|next| next == word);
        self.words = &self.words[usize::from(is_next)..];
        is_next
    }

    fn any(&mut self) -> Result<bool> {
        let mut holds = self.all()?;
        while self.eat(b"-o") {
            holds |= self.all()?;
        }
        Ok(holds)
    }

    fn all(&mut self) -> Result<bool> {
        let mut holds = self.negated()?;
        while self.eat(b"-a") {
            holds &= self.negated()?;
        }
        Ok(holds)
    }

    fn negated(&mut self) -> Result<bool> {
        let mut is_negated = false;
        while self.eat(b"!") {
            is_negated ^= true;
        }
        Ok(self.term()? != is_negated)
    }

    fn term(&mut self) -> Result<bool> {
        if self.eat(b"(") {
            return self.parenthesized();
        }
        let holds;
        (holds, self.words) = match self.words {
            [] => return Err(invalid(self.shell, b"argument expected")),
            [left, operator, right, rest @ ..]
                if let Some(operator) = binary_test(operator) =>
            {
                (compare(self.shell, left, operator, right)?, rest)
            }
            [operator, operand, rest @ ..]
                if let Some(letter) = unary_test(operator) =>
            {
                (self.shell.holds(letter, operand)?, rest)
            }
            [word, rest @ ..] => (!word.is_empty(), rest),
        };
        Ok(holds)
    }

    fn parenthesized(&mut self) -> Result<bool> {
        // Up to four words in parentheses go by their number, too.
        let count = self
            .words
            .iter()
            .take(5)
            .position(|word| word == b")" || word == b"(");
        if let Some(count @ 1..) = count
            && self.words[count] == b")"
            && !self.shell.env.options.is_compatible_with(Opt::Compat52)
        {
            let inner = &self.words[..count];
            self.words = &self.words[count + 1..];
            return by_count(self.shell, inner);
        }
        if self.depth == DEEPEST_NESTING {
            return Err(invalid(
                self.shell,
                &join!(
                    "maximum nesting level exceeded (",
                    DEEPEST_NESTING,
                    ")"
                ),
            ));
        }
        self.depth += 1;
        let holds = stack::with_room(|| self.any())?;
        self.depth -= 1;
        match self.words.split_off_first() {
            Some(close) if close == b")" => Ok(holds),
            Some(other) => {
                Err(invalid(self.shell, &join!("`)' expected, found ", other)))
            }
            None if self.shell.env.running.builtin == "[" => {
                Err(invalid(self.shell, b"`)' expected, found ]"))
            }
            None => Err(invalid(self.shell, b"`)' expected")),
        }
    }
}
