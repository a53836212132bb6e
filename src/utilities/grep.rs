//! `grep` on text, with `-EFG`, `-e`, `-m`, `-ivwx` and `-achHlnoqs`.

use std::ops::Range;
use std::rc::Rc;

use super::call::{Call, STDIN, Status, lines, require};
use super::options::Options;
use super::regex::{Dialect, Regex, Syntax};
use crate::text::{self, append, number};

struct Search<'a> {
    options: &'a Options<'a>,
    patterns: Vec<Rc<Regex>>,
    /// How many lines of a file may be selected.
    most: usize,
}

impl Search<'_> {
    fn matches(&self, call: &mut Call, line: &[u8]) -> Option<bool> {
        let is_word = |at: Option<usize>| {
            at.and_then(|at| line.get(at))
                .is_some_and(|&byte| text::is_name_byte(byte))
        };
        let (is_whole, is_words) =
            (self.options.has(b'x'), self.options.has(b'w'));
        for regex in &self.patterns {
            let mut found = [const { 0..0 }];
            let wanted = usize::from(is_whole || is_words);
            let mut start = 0;
            while call.find(regex, line, start, &mut found[..wanted])? {
                let [Range { start: first, end }] = found;
                if is_whole && end - first < line.len() {
                    break;
                }
                let is_inside =
                    is_word(first.checked_sub(1)) || is_word(Some(end));
                if !is_words || !is_inside {
                    return Some(true);
                }
                start = first + 1;
            }
        }
        Some(false)
    }

    /// For `-o`: each part of the line that matches.
    fn print_parts(
        &self,
        call: &mut Call,
        prefix: &[u8],
        line: &[u8],
    ) -> Option<()> {
        let (mut found, mut start) = ([const { 0..0 }], 0);
        while start < line.len()
            && call.find(&self.patterns[0], line, start, &mut found)?
        {
            let [part] = found.clone();
            start = part.end.max(part.start + 1);
            if !part.is_empty() {
                append!(&mut call.output, prefix, line[part], "\n");
            }
        }
        Some(())
    }

    /// Says whether a line was selected.
    fn search(
        &self,
        call: &mut Call,
        operand: &[u8],
        shows_name: bool,
    ) -> Option<bool> {
        let has = |letter| self.options.has(letter);
        // What it calls standard input depends on the language.
        require(operand != STDIN || !shows_name && !has(b'l'))?;
        let name = match shows_name {
            true => text::join!(operand, ":"),
            false => Vec::new(),
        };
        let mut count = 0_usize;
        for (line, number) in lines(&call.read_text(operand)?).zip(1_usize..) {
            if count == self.most {
                call.stop_early(operand, None)?;
                require(!call.shares_offset())?;
                break;
            }
            if self.matches(call, line)? == has(b'v') {
                continue;
            }
            count += 1;
            if has(b'q') {
                return call.stop_early(operand, None).map(|()| true);
            } else if has(b'l') {
                call.print_line(operand);
                return Some(true);
            } else if has(b'c') {
                continue;
            }
            let mut prefix = name.clone();
            if has(b'n') {
                append!(&mut prefix, number, ":");
            }
            match has(b'o') {
                true => self.print_parts(call, &prefix, line)?,
                false => append!(&mut call.output, prefix, line, "\n"),
            }
        }
        if has(b'c') && !has(b'q') && !has(b'l') {
            append!(&mut call.output, name, count, "\n");
        }
        Some(count > 0)
    }
}

pub fn grep(call: &mut Call) -> Option<Status> {
    let mut options = Options::parse(call.arguments, "EFGe:m:ivwxachHlnoqs")?;
    let mut sources: Vec<_> = options.values(b'e').collect();
    if sources.is_empty() {
        require(!options.operands.is_empty())?;
        sources.push(options.operands.remove(0));
    }
    let has = |letter| options.has(letter);
    let syntax = match (has(b'E'), has(b'F'), has(b'G')) {
        (false, false, _) => Syntax::Basic,
        (true, false, false) => Syntax::Extended,
        (false, true, false) => Syntax::Fixed,
        _ => return None,
    };
    let dialect = Dialect {
        syntax,
        ignores_case: has(b'i'),
        allows_stray_backslash: false,
    };
    let mut patterns = Vec::new();
    for source in sources.iter().flat_map(|it| it.split(|&it| it == b'\n')) {
        // With an empty pattern it may not read its input at all.
        require(!source.is_empty())?;
        patterns.push(call.compile(source, dialect)?);
    }
    require(!has(b'w') || patterns.iter().all(|regex| regex.is_plain_text()))?;
    let is_simple = patterns.len() == 1 && !b"vwx".iter().any(|&it| has(it));
    require(is_simple || !has(b'o'))?;
    let shows_name = match (has(b'h'), has(b'H')) {
        (true, true) => return None,
        (hides, shows) => shows || !hides && options.operands.len() > 1,
    };
    let most = match options.single(b'm')? {
        Some(digits) => number::parse_digits(digits).filter(|&it| it > 0)?,
        None => u32::MAX,
    };
    let search = Search {
        most: most as usize,
        options: &options,
        patterns,
    };
    let mut is_found = false;
    for operand in options.inputs() {
        is_found |= search.search(call, operand, shows_name)?;
        if is_found && has(b'q') {
            break;
        }
    }
    Some((!is_found).into())
}
