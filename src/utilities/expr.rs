//! `expr`, on integers of 64 bits.

use std::cmp::Ordering;

use super::call::{Call, Status, require};
use super::environment::Locale;
use super::regex::{Dialect, Groups};
use crate::text::{join, number};

/// The operators by precedence, the loosest first.
const LEVELS: [&[&str]; 6] = [
    &["|"],
    &["&"],
    &["=", "==", "!=", "<", "<=", ">", ">="],
    &["+", "-"],
    &["*", "/", "%"],
    &[":"],
];

fn digits_of(value: &[u8]) -> Option<&[u8]> {
    Some(value.strip_prefix(b"-").unwrap_or(value))
        .filter(|digits| number::is_digits(digits))
}

fn integer(value: &[u8]) -> Option<i64> {
    digits_of(value).and_then(|_| number::parse(value))
}

fn is_null(value: &[u8]) -> bool {
    value.is_empty()
        || digits_of(value).is_some_and(|it| it.iter().all(|&it| it == b'0'))
}

struct Parser<'a, 'b> {
    call: &'a mut Call<'b>,
    rest: &'b [Vec<u8>],
}

impl Parser<'_, '_> {
    fn expression(&mut self, level: usize) -> Option<Vec<u8>> {
        let Some(operators) = LEVELS.get(level) else {
            return self.operand();
        };
        let mut value = self.expression(level + 1)?;
        while let Some(next) = self.rest.first()
            && let Some(operator) =
                operators.iter().find(|it| it.as_bytes() == next)
        {
            self.rest = &self.rest[1..];
            let right = self.expression(level + 1)?;
            value = self.apply(operator, value, right)?;
        }
        Some(value)
    }

    fn operand(&mut self) -> Option<Vec<u8>> {
        match &self.rest.split_off_first()?[..] {
            b"(" => {
                let value = self.expression(0)?;
                (self.rest.split_off_first()? == b")").then_some(value)
            }
            b")" => None,
            b"+" => self.rest.split_off_first().cloned(),
            b"length" => Some(join!(self.text_operand()?.len())),
            b"index" => {
                let (text, set) = (self.text_operand()?, self.text_operand()?);
                let at = text.iter().position(|byte| set.contains(byte));
                Some(join!(at.map_or(0, |at| at + 1)))
            }
            b"match" => {
                let (text, pattern) = (self.operand()?, self.operand()?);
                self.match_start(&text, &pattern)
            }
            b"substr" => {
                let text = self.text_operand()?;
                let start = number::parse_digits::<u32>(&self.operand()?)?;
                let length = number::parse_digits::<u32>(&self.operand()?)?;
                let rest =
                    text.into_iter().skip(start.checked_sub(1)? as usize);
                Some(rest.take(length as usize).collect())
            }
            word => Some(word.to_vec()),
        }
    }

    fn text_operand(&mut self) -> Option<Vec<u8>> {
        self.operand().filter(|text| self.call.is_text(text))
    }

    fn apply(
        &mut self,
        operator: &str,
        left: Vec<u8>,
        right: Vec<u8>,
    ) -> Option<Vec<u8>> {
        let arithmetic = |apply: fn(i64, i64) -> Option<i64>| {
            Some(join!(apply(integer(&left)?, integer(&right)?)?))
        };
        let comparison = |holds: fn(Ordering) -> bool| {
            let order = match (digits_of(&left), digits_of(&right)) {
                (Some(_), Some(_)) => integer(&left)?.cmp(&integer(&right)?),
                _ if left == right => Ordering::Equal,
                _ => {
                    require(self.call.environment.locale <= Locale::Plain)?;
                    require(left.is_ascii() && right.is_ascii())?;
                    left.cmp(&right)
                }
            };
            Some(join!(i32::from(holds(order))))
        };
        match operator {
            "|" if !is_null(&left) => Some(left),
            "|" if !is_null(&right) => Some(right),
            "&" if !is_null(&left) && !is_null(&right) => Some(left),
            "|" | "&" => Some(join!("0")),
            "=" | "==" => comparison(Ordering::is_eq),
            "!=" => comparison(Ordering::is_ne),
            "<" => comparison(Ordering::is_lt),
            "<=" => comparison(Ordering::is_le),
            ">" => comparison(Ordering::is_gt),
            ">=" => comparison(Ordering::is_ge),
            "+" => arithmetic(i64::checked_add),
            "-" => arithmetic(i64::checked_sub),
            "*" => arithmetic(i64::checked_mul),
            "/" => arithmetic(i64::checked_div),
            "%" => arithmetic(i64::checked_rem),
            _ => self.match_start(&left, &right),
        }
    }

    /// `text : pattern`
    fn match_start(&mut self, text: &[u8], pattern: &[u8]) -> Option<Vec<u8>> {
        require(self.call.is_text(text))?;
        let regex = self.call.compile(pattern, Dialect::BASIC)?;
        let mut groups = Groups::default();
        let wanted = &mut groups[..=regex.groups];
        let is_match =
            self.call.find(&regex, text, 0, wanted)? && groups[0].start == 0;
        Some(match (regex.groups, is_match) {
            (0, true) => join!(groups[0].end),
            (0, false) => join!("0"),
            (_, true) => text[groups[1].clone()].to_vec(),
            (_, false) => Vec::new(),
        })
    }
}

pub fn expr(call: &mut Call) -> Option<Status> {
    let rest = call.arguments;
    // The count bounds the depth of parentheses.
    require(rest.len() <= 64 && !rest.first()?.starts_with(b"--"))?;
    let mut parser = Parser { call, rest };
    let value = parser.expression(0)?;
    require(parser.rest.is_empty())?;
    call.print_line(&value);
    Some(is_null(&value).into())
}
