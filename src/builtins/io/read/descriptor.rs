//! Reading from a file, a pipe or a terminal, with limits and a prompt.

use std::time::{Duration, Instant};

use super::line::Line;
use super::{END_OF_INPUT, assign, fill_line};
use crate::builtins::errors::{bad_operand, fail, not_a_name};
use crate::builtins::io::{count_of, delimiter_of, input_of};
use crate::builtins::options::Options;

use crate::env::{Flow, Opt, Outcome, Result, Status};
use crate::exec::{Answer, Question, Shell};
use crate::sys::fd::{self, Fd};
use crate::sys::locale::{self, Encoding};
use crate::sys::read_line::{self, Stop};
use crate::sys::typing::TypingMode;
use crate::sys::{Errno, lazy_fork, signal};
use crate::text::{chars, join};

const TIMED_OUT: Status = 128 + libc::SIGALRM;
const LARGEST_PIECE: usize = 64 * 1024;

struct Reader {
    input: Fd,
    delimiter: Option<u8>,
    is_raw: bool,
    /// How many characters to take at most.
    limit: Option<usize>,
    deadline: Option<Instant>,
    /// `-s`
    is_hidden: bool,
    typing: Option<TypingMode>,
    /// A byte has been asked for.
    has_begun: bool,
}

#[inline]
pub fn read_descriptor(shell: &mut Shell, options: &Options) -> Outcome {
    let input = input_of(shell, options)?;
    let exact = count_of(shell, options, b'N', "invalid number")?;
    let limit = exact.or(count_of(shell, options, b'n', "invalid number")?);
    let timeout = timeout_of(shell, options)?;
    if timeout == Some(Duration::ZERO) {
        return Ok(Status::from(fd::is_readable(input, 0) != Ok(true)));
    }
    if let Some(first) = options
        .operands
        .first()
        .filter(|first| shell.expander().split_operand(first).is_none())
    {
        return Err(not_a_name(shell, first));
    }
    let mut reader = Reader {
        input,
        delimiter: exact.is_none().then(|| delimiter_of(options)),
        is_raw: options.has(b'r'),
        limit,
        deadline: timeout
            .and_then(|timeout| Instant::now().checked_add(timeout)),
        is_hidden: options.has(b's'),
        typing: None,
        has_begun: false,
    };
    if options.last_of(b"eE").is_some()
        && !reader.is_hidden
        && fd::is_terminal(input)
    {
        let (line, status) = reader.read_edited(shell, options)?;
        return assign(shell, options, &line, exact.is_some()).map(|()| status);
    }
    reader.prepare_terminal();
    if let Some(prompt) = options.value(b'p').filter(|_| fd::is_terminal(input))
    {
        let _ = fd::write_all(fd::STDERR, prompt);
    }
    let mut line = Line::new(shell.env.pool.buffer());
    let status = match reader.delimiter {
        Some(delimiter) if limit.is_none() && timeout.is_none() => {
            fill_line(&mut line, delimiter, reader.is_raw, |out| {
                reader.take(shell, Some(delimiter), LARGEST_PIECE, out)
            })?
        }
        _ => reader.read_characters(shell, &mut line)?,
    };
    drop(reader);
    assign(shell, options, &line, exact.is_some())?;
    shell.env.pool.recycle(line.text);
    Ok(status)
}

#[inline]
fn timeout_of(shell: &Shell, options: &Options) -> Result<Option<Duration>> {
    let parse = |text: &[u8]| {
        let digits = str::from_utf8(text).ok().filter(|text| {
            text.bytes()
                .all(|byte| byte.is_ascii_digit() || b".+".contains(&byte))
        })?;
        Duration::try_from_secs_f64(if digits.is_empty() {
            0.0
        } else {
            digits.parse().ok()?
        })
        .ok()
    };
    match options.value(b't') {
        Some(text) => parse(text).map(Some).ok_or_else(|| {
            bad_operand(shell, text, "invalid timeout specification")
        }),
        None => Ok(shell
            .env
            .text(&shell.env.names.timeout)
            .and_then(|text| parse(&text))
            .filter(|timeout| !timeout.is_zero())),
    }
}

impl Reader {
    /// `-e` and `-E`
    #[cold]
    fn read_edited(
        &self,
        shell: &mut Shell,
        options: &Options,
    ) -> Result<(Line, Status)> {
        shell.become_real()?;
        let ask = shell.rt.asker.ok_or(Flow::BuiltinFailed(END_OF_INPUT))?;
        let mut question = Question {
            input: self.input,
            prompt: options.value(b'p').unwrap_or_default(),
            initial: options.value(b'i').unwrap_or_default(),
            deadline: self.deadline,
            is_command: false,
            completes_commands: options.has(b'E'),
            delimiter: self.delimiter.filter(|&it| it != b'\n'),
            limit: self.limit,
        };
        let mut line = Line::default();
        loop {
            let start = line.text.len();
            match ask(shell, &question)? {
                Answer::Line(text) => line.text.extend(text),
                Answer::End => return Ok((line, END_OF_INPUT)),
                Answer::TimedOut => return Ok((line, TIMED_OUT)),
            }
            if self.is_raw || !line.unescape_from(start) {
                return Ok((line, 0));
            }
            (question.prompt, question.initial) = (b"", b"");
        }
    }

    fn prepare_terminal(&mut self) {
        let is_by_character =
            self.limit.is_some() || self.delimiter != Some(b'\n');
        if (self.is_hidden || is_by_character)
            && !read_line::is_known_file(self.input)
        {
            self.typing =
                TypingMode::set(self.input, self.is_hidden, is_by_character);
        }
    }

    fn take(
        &mut self,
        shell: &mut Shell,
        delimiter: Option<u8>,
        limit: usize,
        out: &mut Vec<u8>,
    ) -> Result<Stop> {
        loop {
            // A device that is always ready never interrupts a read.
            if signal::any_pending() && !lazy_fork::is_active() {
                self.go_on_after(shell, Errno::EINTR)?;
            }
            match read_line::read_until(self.input, delimiter, limit, out) {
                Ok(stop) => return Ok(stop),
                Err(error) => self.go_on_after(shell, error)?,
            }
        }
    }

    /// A trap runs at once, with the terminal as it was, and reading goes on.
    #[cold]
    fn go_on_after(&mut self, shell: &mut Shell, error: Errno) -> Result<()> {
        if error != Errno::EINTR {
            shell.end_if_signalled()?;
            return Err(fail(
                shell,
                &join!("read error: ", self.input, ": ", error),
            ));
        }
        let signal =
            signal::all_pending().find(|&signal| signal != signal::SIGCHLD);
        self.typing = None;
        shell.handle_signals()?;
        if let Some(signal) = signal.filter(|_| shell.env.is_on(Opt::Posix)) {
            return Err(Flow::BuiltinFailed(128 + signal));
        }
        self.prepare_terminal();
        Ok(())
    }

    /// A byte, or the status for why there is none.
    fn next_byte(
        &mut self,
        shell: &mut Shell,
        scratch: &mut Vec<u8>,
    ) -> Result<std::result::Result<u8, Status>> {
        while let Some(deadline) = self.deadline {
            let left = deadline.saturating_duration_since(Instant::now());
            match fd::is_readable(
                self.input,
                left.as_micros()
                    .div_ceil(1000)
                    .try_into()
                    .unwrap_or(i32::MAX),
            ) {
                // However short the time, what is there at first is taken.
                _ if left.is_zero() && self.has_begun => {
                    return Ok(Err(TIMED_OUT));
                }
                Ok(true) => break,
                Ok(false) if left.is_zero() => return Ok(Err(TIMED_OUT)),
                Ok(false) => {}
                Err(error) => self.go_on_after(shell, error)?,
            }
        }
        self.has_begun = true;
        self.take(shell, None, 1, scratch)?;
        Ok(scratch.pop().ok_or(END_OF_INPUT))
    }

    fn read_characters(
        &mut self,
        shell: &mut Shell,
        line: &mut Line,
    ) -> Outcome {
        let (mut count, mut is_escaped) = (0, false);
        // Where the last character starts, while it is incomplete.
        let mut unfinished = None;
        let mut scratch = Vec::new();
        while unfinished.is_some()
            || self.limit.is_none_or(|limit| count < limit)
        {
            let byte = match self.next_byte(shell, &mut scratch)? {
                Ok(byte) => byte,
                Err(status) => return Ok(status),
            };
            match (byte, std::mem::take(&mut is_escaped)) {
                (b'\n' | 0, true) => continue,
                (_, true) => line.push_escaped(byte),
                (0x30.., _)
                    if unfinished.is_some()
                        && locale::encoding() == Encoding::Multibyte =>
                {
                    line.text.push(byte)
                }
                (b'\\', _) if !self.is_raw => {
                    is_escaped = true;
                    continue;
                }
                _ if Some(byte) == self.delimiter => break,
                (0, _) => continue,
                _ => line.text.push(byte),
            }
            let is_continuation = byte & 0xc0 == 0x80
                || unfinished.is_some()
                    && locale::encoding() == Encoding::Multibyte;
            let start =
                unfinished.filter(|_| is_continuation).unwrap_or_else(|| {
                    count += 1;
                    line.text.len().saturating_sub(1)
                });
            unfinished = Some(start)
                .filter(|&start| chars::is_incomplete(&line.text[start..]));
        }
        Ok(0)
    }
}
