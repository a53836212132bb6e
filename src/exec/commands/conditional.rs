//! `[[ ]]`.

use crate::env::vars::Value;
use crate::env::{Opt, Outcome, Result, Status};
use crate::exec::{Shell, compare_files};
use crate::expand::pattern_options;
use crate::pattern::regex::RegexError;
use crate::syntax::ast::{
    BinaryTest, Condition, Node, Part, PartKind, PatternWord,
};
use crate::sys::{locale, stack};
use crate::text::{join, number, quote};

/// The status of a bad number or regular expression.
const INVALID: Status = 2;

fn status_of(holds: bool) -> Status {
    Status::from(!holds)
}

/// Whether a word is written as `name[…`, so that its subscript is expanded with it.
fn shows_subscript(parts: &[Part]) -> bool {
    parts.iter().any(|part| match &part.kind {
        PartKind::Literal(text) => {
            text.contains(&b'[') && !text.contains(&b'~')
        }
        PartKind::DoubleQuoted(inner) => shows_subscript(inner),
        _ => false,
    })
}

impl Shell<'_> {
    pub(super) fn run_conditional(
        &mut self,
        node: &Node,
        condition: &Condition,
    ) -> Outcome {
        if !self.begin(node)? {
            return Ok(0);
        }
        let status = self.condition(condition, false)?;
        self.finish_command(node, status)
    }

    /// `is_negated` only shows in a trace: the caller does the negating.
    fn condition(
        &mut self,
        condition: &Condition,
        is_negated: bool,
    ) -> Outcome {
        if stack::is_low() {
            return stack::on_new_segment(|| {
                self.condition(condition, is_negated)
            });
        }
        match condition {
            Condition::Not(inner) => {
                Ok(status_of(self.condition(inner, !is_negated)? != 0))
            }
            Condition::Parenthesized(inner) => self.condition(inner, false),
            Condition::All(terms) | Condition::Any(terms) => {
                let mut status = 0;
                for term in terms {
                    status = self.condition(term, false)?;
                    if (status == 0) == matches!(condition, Condition::Any(_)) {
                        break;
                    }
                }
                Ok(status)
            }
            Condition::Unary(letter, operand) => {
                let text = self.expander().text(operand)?;
                self.trace_test(is_negated, &[&[b'-', *letter], &text]);
                let holds = match letter {
                    b'v' => {
                        let expands = !shows_subscript(operand)
                            || self
                                .env
                                .options
                                .is_compatible_with(Opt::Compat51)
                                && !self.env.is_on(Opt::ArrayExpandOnce);
                        self.expander().is_set(&text, expands)?
                    }
                    b't' if number::parse(&text).is_none() => {
                        self.env.report(&join!(
                            "[[: ",
                            text,
                            ": integer expected"
                        ));
                        return Ok(INVALID);
                    }
                    _ => self.holds(*letter, &text)?,
                };
                self.env.pool.recycle(text);
                Ok(status_of(holds))
            }
            Condition::Binary {
                left,
                operator,
                spelling,
                right,
            } => match self.env.is_on(Opt::Xtrace) {
                false
                    if let Some(holds) =
                        self.compare_ready_numbers(left, *operator, right) =>
                {
                    Ok(status_of(holds))
                }
                _ => self.binary_condition(
                    left,
                    (*operator, spelling),
                    right,
                    is_negated,
                ),
            },
        }
    }

    #[inline]
    fn compare_ready_numbers(
        &mut self,
        left: &[Part],
        operator: BinaryTest,
        right: &PatternWord,
    ) -> Option<bool> {
        let BinaryTest::Numeric(order, is_wanted) = operator else {
            return None;
        };
        let expander = self.expander();
        Some(
            (expander
                .ready_integer(left)?
                .cmp(&expander.ready_integer(&right.parts)?)
                == order)
                == is_wanted,
        )
    }

    fn binary_condition(
        &mut self,
        left: &[Part],
        (operator, spelling): (BinaryTest, &[u8]),
        right: &PatternWord,
        is_negated: bool,
    ) -> Outcome {
        let is_numeric = matches!(operator, BinaryTest::Numeric(..));
        let left = match is_numeric {
            true => self.expander().arithmetic_text(left)?,
            false => self.expander().text(left)?,
        };
        let mut options = pattern_options(self.env, Some(Opt::Nocasematch));
        options.extglob = true;
        let is_match =
            matches!(operator, BinaryTest::Equal | BinaryTest::NotEqual);
        if is_match && !self.env.is_on(Opt::Xtrace) {
            let matches =
                self.expander().pattern(right, options)?.matches(&left);
            self.env.pool.recycle(left);
            return Ok(status_of(matches == (operator == BinaryTest::Equal)));
        }
        let text = match operator {
            _ if is_match => self.expander().pattern_text(&right.parts)?,
            _ if is_numeric => self.expander().arithmetic_text(&right.parts)?,
            BinaryTest::Regex => self.expander().regex_text(&right.parts)?,
            _ => self.expander().text(&right.parts)?,
        };
        self.trace_test(is_negated, &[&left, spelling, &text]);
        let status = match operator {
            BinaryTest::Equal | BinaryTest::NotEqual => status_of(
                right.cache.compile(&text, options).matches(&left)
                    == (operator == BinaryTest::Equal),
            ),
            BinaryTest::Regex => self.match_regex(&left, &text),
            BinaryTest::Sorts(order)
                if self.env.options.is_compatible_with(Opt::Compat40) =>
            {
                status_of(left.cmp(&text) == order)
            }
            BinaryTest::Sorts(order) => {
                status_of(locale::compare(&left, &text) == order)
            }
            BinaryTest::Numeric(order, is_wanted) => {
                self.env.running.builtin = "[[";
                let numbers = self.numbers(&left, &text);
                self.env.running.builtin = "";
                status_of(numbers?.is_some_and(|(left, right)| {
                    (left.cmp(&right) == order) == is_wanted
                }))
            }
            _ => status_of(compare_files(&left, operator, &text)),
        };
        self.env.pool.recycle(left);
        self.env.pool.recycle(text);
        Ok(status)
    }

    fn numbers(
        &mut self,
        left: &[u8],
        right: &[u8],
    ) -> Result<Option<(i64, i64)>> {
        let Some(left) = self.expander().try_evaluate(left)? else {
            return Ok(None);
        };
        Ok(self
            .expander()
            .try_evaluate(right)?
            .map(|right| (left, right)))
    }

    fn match_regex(&mut self, text: &[u8], regex: &[u8]) -> Status {
        let ignores_case = self.env.is_on(Opt::Nocasematch);
        let groups = match self.rt.regexes.captures(regex, ignores_case, text) {
            Ok(groups) => groups,
            Err(RegexError::Invalid(reason)) => {
                self.env.report(&join!(
                    "[[: invalid regular expression `",
                    regex,
                    "': ",
                    reason
                ));
                return INVALID;
            }
            Err(error) => {
                self.env
                    .report(&join!("[[: ", regex, ": ", error.to_string()));
                return INVALID;
            }
        };
        let status = status_of(groups.is_some());
        let matched = Value::list(
            groups
                .into_iter()
                .flatten()
                .map(|range| text.get(range).unwrap_or_default()),
        );
        self.env
            .vars
            .entry_in(&self.env.names.rematch, 0)
            .set_value(matched);
        status
    }

    #[inline]
    fn trace_test(&mut self, is_negated: bool, words: &[&[u8]]) {
        if self.env.is_on(Opt::Xtrace) {
            let shown: Vec<_> = words
                .iter()
                .map(|word| {
                    if word.is_empty() {
                        quote::single(word)
                    } else {
                        word.to_vec()
                    }
                })
                .collect();
            self.trace(&join!(
                if is_negated { "[[ ! " } else { "[[ " },
                shown.join(&b' '),
                " ]]"
            ));
        }
    }
}
