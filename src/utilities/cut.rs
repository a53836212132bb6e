//! `cut -b LIST`, `cut -c LIST` and `cut -f LIST [-d CHAR] [-s]`.

use std::ops::RangeInclusive;

use super::call::{Call, Status, lines, require};
use super::options::Options;
use crate::text::{self, number};

/// Positions, counted from 1.
struct List(Vec<RangeInclusive<u32>>);

impl List {
    fn parse(list: &[u8]) -> Option<Self> {
        let position = |digits: &[u8], default| match digits {
            [] => Some(default),
            // The program puts very large positions in the wrong order.
            _ => number::parse_digits(digits)
                .filter(|it| (1..=1_000_000).contains(it)),
        };
        let range = |item: &[u8]| {
            let (first, last) =
                text::split_once(item, b'-').unwrap_or((item, item));
            require(!first.is_empty() || !last.is_empty())?;
            Some(position(first, 1)?..=position(last, u32::MAX)?)
                .filter(|range| !range.is_empty())
        };
        let ranges = list.split(|&byte| byte == b',').map(range);
        let ranges: Vec<_> = ranges.collect::<Option<_>>()?;
        (ranges.len() <= 32).then_some(Self(ranges))
    }

    fn select<T>(
        &self,
        items: impl Iterator<Item = T>,
    ) -> impl Iterator<Item = T> {
        (items.zip(1..))
            .filter(|(_, at)| self.0.iter().any(|range| range.contains(at)))
            .map(|(item, _)| item)
    }
}

pub fn cut(call: &mut Call) -> Option<Status> {
    let options = Options::parse(call.arguments, "b:c:f:d:s")?;
    let mut lists = options.given.iter().filter(|it| b"bcf".contains(&it.0));
    let (&(unit, list), None) = (lists.next()?, lists.next()) else {
        return None;
    };
    let list = List::parse(list)?;
    require(unit == b'f' || options.given.len() == 1)?;
    let delimiter = match options.single(b'd')? {
        None => b'\t',
        Some(&[byte]) if byte.is_ascii() && byte != b'\n' => byte,
        Some(_) => return None,
    };
    for operand in options.inputs() {
        for line in lines(&call.read_text(operand)?) {
            if unit != b'f' {
                call.output.extend(list.select(line.iter()));
                call.output.push(b'\n');
            } else if line.contains(&delimiter) {
                let fields = line.split(|&byte| byte == delimiter);
                let fields: Vec<_> = list.select(fields).collect();
                call.print_line(&fields.join(&delimiter));
            } else if !options.has(b's') {
                call.print_line(line);
            }
        }
    }
    Some(0)
}
