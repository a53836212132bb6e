//! `head` and `tail` on one input, with `-n`, `-c` or `-NUMBER`.

use super::call::{Call, Status, require};
use super::options::Options;
use crate::text::number;

struct Request<'a> {
    counts_lines: bool,
    /// The `+` or `-` before the count.
    sign: Option<u8>,
    count: usize,
    operand: &'a [u8],
}

impl<'a> Request<'a> {
    fn parse(arguments: &'a [Vec<u8>]) -> Option<Self> {
        let short = (arguments.first())
            .and_then(|first| first.strip_prefix(b"-"))
            .filter(|digits| number::is_digits(digits));
        let options = match short {
            Some(_) => Options::parse(&arguments[1..], "")?,
            None => Options::parse(arguments, "n:c:")?,
        };
        let (letter, count) = match options.given[..] {
            [] => (b'n', short.unwrap_or(b"10")),
            [only] => only,
            _ => return None,
        };
        let (sign, digits) = match count {
            [sign @ (b'+' | b'-'), digits @ ..] => (Some(*sign), digits),
            digits => (None, digits),
        };
        let operand = options.only_input()?;
        // To `tail`, `+2` is an option; `-c` alone is one too.
        require(!operand.starts_with(b"+"))?;
        require(short.is_none() || arguments.len() <= 2)?;
        // With a count of 0 they may read nothing at all.
        let count = number::parse_digits::<u32>(digits).filter(|&it| it > 0)?;
        Some(Self {
            counts_lines: letter == b'n',
            sign,
            count: count as usize,
            operand,
        })
    }

    /// The length of the first `count` lines or bytes.
    fn first(&self, text: &[u8], count: usize) -> usize {
        match self.counts_lines {
            true => whole_lines(text).take(count).map(<[u8]>::len).sum(),
            false => count.min(text.len()),
        }
    }

    /// The length of all but the last lines or bytes.
    fn before_last(&self, text: &[u8]) -> usize {
        let last = whole_lines(text).rev().take(self.count).map(<[u8]>::len);
        match self.counts_lines {
            true => text.len() - last.sum::<usize>(),
            false => text.len().saturating_sub(self.count),
        }
    }
}

fn whole_lines(text: &[u8]) -> impl DoubleEndedIterator<Item = &[u8]> {
    text.split_inclusive(|&byte| byte == b'\n')
}

pub fn head(call: &mut Call) -> Option<Status> {
    let request = Request::parse(call.arguments)?;
    let mut text = call.read(request.operand)?;
    if let Some(sign) = request.sign {
        require(sign == b'-' && !call.shares_offset())?;
        text.truncate(request.before_last(&text));
        call.output = text;
        return Some(0);
    }
    let end = request.first(&text, request.count);
    if end < text.len() {
        // `head -c` takes from a pipe no more than it needs.
        match request.counts_lines {
            true => call.stop_early(request.operand, Some(end))?,
            false => call.stop_at(request.operand, end),
        }
    }
    text.truncate(end);
    call.output = text;
    Some(0)
}

pub fn tail(call: &mut Call) -> Option<Status> {
    let request = Request::parse(call.arguments)?;
    let text = call.read(request.operand)?;
    let start = match request.sign {
        Some(b'+') => request.first(&text, request.count - 1),
        _ => request.before_last(&text),
    };
    // `tail -c +N` seeks in a file, even past its end.
    require(start < text.len() || request.counts_lines)?;
    call.output.extend_from_slice(&text[start..]);
    Some(0)
}
