//! `printf`.
//!
//! Takes a format and arguments, and gives text. Start at [`printf`];
//! `specification` reads one conversion.

mod numbers;
mod specification;

use std::ops::ControlFlow;

use crate::builtins::errors::{MISUSE, fail, not_a_name, required, usage};
use crate::builtins::options::Options;
use crate::diagnostic::Message;

use crate::env::{Field, Flow, Outcome, Result, Status};
use crate::exec::Shell;
use crate::sys::{Errno, bytes, time};
use crate::text::escape::{self, Dialect};
use crate::text::{self, chars, join, quote};
use specification::Specification;

/// Output beyond this much is written before more is made.
const LARGEST_HELD: usize = 64 * 1024;

pub fn printf(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    let options = Options::parse(shell, arguments, "v:")?;
    let variable = options.value(b'v');
    if let Some(variable) = variable
        .filter(|variable| shell.expander().split_operand(variable).is_none())
    {
        not_a_name(shell, variable);
        return Ok(MISUSE);
    }
    let Some((format, arguments)) = options.operands.split_first() else {
        return Err(usage(shell));
    };
    let out = shell.env.pool.buffer();
    let mut printer = Printer {
        shell,
        arguments,
        out,
        printed: 0,
        is_for_variable: variable.is_some(),
        status: 0,
    };
    let status = match printer.repeat(format) {
        Ok(()) => printer.status,
        Err(Flow::BuiltinFailed(status)) => status,
        Err(flow) => return Err(flow),
    };
    let out = printer.out;
    let delivered = match variable {
        Some(variable) => {
            let value =
                text::split_once(&out, 0).map_or(&out[..], |split| split.0);
            Status::from(!shell.expander().assign_reference(variable, value)?)
        }
        None => shell.print(&out)?,
    };
    shell.env.pool.recycle(out);
    Ok(status.max(delivered))
}

struct Printer<'a, 'b> {
    shell: &'a mut Shell<'b>,
    /// Those that have not been used.
    arguments: &'a [Field],
    out: Vec<u8>,
    /// How much has been written before `out`.
    printed: usize,
    is_for_variable: bool,
    status: Status,
}

impl<'a> Printer<'a, '_> {
    fn repeat(&mut self, format: &[u8]) -> Result<()> {
        loop {
            if self.out.len() > LARGEST_HELD && !self.is_for_variable {
                self.flush()?;
            }
            let left = self.arguments.len();
            if self.format(format)?.is_break()
                || self.arguments.is_empty()
                || self.arguments.len() == left
            {
                return Ok(());
            }
        }
    }

    fn next_argument(&mut self) -> &'a [u8] {
        self.arguments.split_off_first().map_or(&[], Vec::as_slice)
    }

    /// Prints a message after the whole lines that come before it.
    #[cold]
    fn warn(&mut self, message: impl Into<Message>) {
        if let Some(end) =
            bytes::find_last(b'\n', &self.out).filter(|_| !self.is_for_variable)
            && self.shell.print(&self.out[..=end]) == Ok(0)
        {
            self.printed += self.out.drain(..=end).len();
        }
        self.shell.env.complain(message);
    }

    /// Breaks at a `\c` in the argument of `%b`.
    fn format(&mut self, mut format: &[u8]) -> Result<ControlFlow<()>> {
        let start = self.printed + self.out.len();
        while let Some(at) =
            format.iter().position(|byte| matches!(byte, b'%' | b'\\'))
        {
            self.out.extend_from_slice(&format[..at]);
            format = match format[at..] {
                [b'%', b'%', ref rest @ ..] => {
                    self.out.push(b'%');
                    rest
                }
                [b'%', b's', ref rest @ ..] => {
                    let argument = self.next_argument();
                    self.out.extend_from_slice(argument);
                    rest
                }
                [b'%', ref rest @ ..] => match self.convert(rest, start)? {
                    ControlFlow::Continue(rest) => rest,
                    ControlFlow::Break(()) => {
                        return Ok(ControlFlow::Break(()));
                    }
                },
                _ => self.escape(&format[at + 1..]),
            };
        }
        self.out.extend_from_slice(format);
        Ok(ControlFlow::Continue(()))
    }

    fn escape<'f>(&mut self, text: &'f [u8]) -> &'f [u8] {
        let length =
            escape::decode_one(text, Dialect::PrintfFormat, &mut self.out)
                .continue_value()
                .unwrap_or(0);
        self.check_escape(text);
        &text[length..]
    }

    /// Warns of `\x` or `\u` without digits. `text` follows a backslash.
    fn check_escape(&mut self, text: &[u8]) {
        match text {
            [_, next, ..] if next.is_ascii_hexdigit() => {}
            [b'x', ..] => self.warn(b"missing hex digit for \\x"),
            [kind @ (b'u' | b'U'), ..] => {
                self.warn(&join!("missing unicode digit for \\", kind))
            }
            _ => {}
        }
    }

    fn check_escapes(&mut self, mut text: &[u8]) {
        while let Some((_, escape @ [first, rest @ ..])) =
            text::split_once(text, b'\\')
            && *first != b'c'
        {
            self.check_escape(escape);
            text = rest;
        }
    }

    /// Does one conversion, and returns the rest of the format. `start` is
    /// where this turn's output began.
    fn convert<'f>(
        &mut self,
        whole: &'f [u8],
        start: usize,
    ) -> Result<ControlFlow<(), &'f [u8]>> {
        let mut rest = whole;
        let mut specification = Specification::take(&mut rest, || self.size());
        let Some(&conversion) = rest.split_off_first() else {
            self.warn(&join!("`%", whole, "': missing format character"));
            return Err(Flow::BuiltinFailed(1));
        };
        specification.is_wide = match conversion {
            b's' | b'c' => specification.is_wide,
            _ => matches!(conversion, b'S' | b'C'),
        };
        let conversion = if specification.is_wide {
            conversion.to_ascii_lowercase()
        } else {
            conversion
        };
        match specification.oversized {
            Some(digits) if b"bqQ(".contains(&conversion) => {
                self.refuse_size(digits)
            }
            Some(_) => {
                self.warn(&join!(Errno::EOVERFLOW));
                return Err(Flow::BuiltinFailed(1));
            }
            None => {}
        }
        if matches!(conversion, b's' | b'c' | b'q' | b'Q')
            && specification.width > LARGEST_HELD
            && !self.is_for_variable
        {
            self.print_wide(specification, conversion)?;
            return Ok(ControlFlow::Continue(rest));
        }
        let size = specification.largest_size();
        if size > LARGEST_HELD {
            self.shell.become_real()?;
        }
        if self.out.try_reserve(size).is_err() {
            return Err(fail(self.shell, b"cannot allocate memory"));
        }
        match conversion {
            b'd' | b'i' | b'o' | b'u' | b'x' | b'X' => {
                self.integer(&specification, conversion)
            }
            b'a' | b'A' | b'e' | b'E' | b'f' | b'F' | b'g' | b'G' => {
                self.float(&specification, conversion)
            }
            b's' | b'c' | b'q' | b'Q' => {
                self.string(&specification, conversion)
            }
            b'b' => {
                let mut decoded = Vec::new();
                let argument = self.next_argument();
                self.check_escapes(argument);
                let flow = escape::decode(
                    argument,
                    Dialect::PrintfArgument,
                    &mut decoded,
                );
                specification.pad(specification.cut(&decoded), &mut self.out);
                return Ok(flow.map_continue(|()| rest));
            }
            b'n' => {
                let (name, count) = (
                    self.next_argument(),
                    join!(self.printed + self.out.len() - start),
                );
                if !name.is_empty() && !text::is_name(name) {
                    self.warn(Message::not_a_name(name).about(name));
                    return Err(Flow::BuiltinFailed(1));
                }
                required(
                    name.is_empty()
                        || self
                            .shell
                            .expander()
                            .assign_reference(name, &count)?,
                )?;
            }
            b'(' => {
                return Ok(ControlFlow::Continue(
                    self.time(&specification, rest).unwrap_or(whole),
                ));
            }
            _ => {
                self.warn(&join!(
                    "`",
                    conversion,
                    "': invalid format character"
                ));
                return Err(Flow::BuiltinFailed(1));
            }
        }
        Ok(ControlFlow::Continue(rest))
    }

    /// Writes what is held, and fails if that does.
    fn flush(&mut self) -> Result<()> {
        let status = self.shell.print(&self.out)?;
        self.printed += self.out.len();
        self.out.clear();
        required(status == 0)
    }

    /// A string whose padding is too long to be held in memory.
    #[cold]
    fn print_wide(
        &mut self,
        mut specification: Specification,
        conversion: u8,
    ) -> Result<()> {
        self.flush()?;
        let width = std::mem::take(&mut specification.width);
        self.string(&specification, conversion);
        let mut missing =
            width.saturating_sub(specification.length_of(&self.out));
        let text = match specification.is_left_aligned {
            true => Vec::new(),
            false => std::mem::take(&mut self.out),
        };
        while missing > 0 {
            let count = missing.min(LARGEST_HELD);
            self.out.resize(self.out.len() + count, b' ');
            self.flush()?;
            missing -= count;
        }
        self.out.extend(text);
        Ok(())
    }

    fn string(&mut self, specification: &Specification, conversion: u8) {
        let argument = self.next_argument();
        let quoted = if specification.flags.contains(&b'#') {
            quote::always
        } else {
            quote::backslashes
        };
        match conversion {
            b'c' if specification.is_wide && !argument.is_empty() => {
                specification.pad(
                    &argument[..chars::first_length(argument)],
                    &mut self.out,
                )
            }
            b'c' => specification
                .pad(argument.get(..1).unwrap_or(b"\0"), &mut self.out),
            b'q' => specification
                .pad(specification.cut(&quoted(argument)), &mut self.out),
            b'Q' => specification
                .pad(&quoted(specification.cut(argument)), &mut self.out),
            _ => specification.pad(specification.cut(argument), &mut self.out),
        }
    }

    /// `%(format)T`, from after the parenthesis; `None` if it is not that.
    fn time<'f>(
        &mut self,
        specification: &Specification,
        text: &'f [u8],
    ) -> Option<&'f [u8]> {
        let mut depth = 1;
        let end = text.iter().position(|&byte| {
            depth += i32::from(byte == b'(') - i32::from(byte == b')');
            depth == 0
        });
        let (template, after) = text.split_at(end.unwrap_or(text.len()));
        let Some(rest) = after.strip_prefix(b")T") else {
            self.warn(&join!(
                "warning: `",
                after.get(1..2).unwrap_or_default(),
                "': invalid time format specification"
            ));
            self.out.push(b'%');
            return None;
        };
        let seconds = match if self.arguments.is_empty() {
            -1
        } else {
            self.signed()
        } {
            -1 => time::since_epoch().as_secs() as i64,
            -2 => self.shell.env.dynamic.start_time,
            seconds => seconds,
        };
        let shown = time::format(
            if template.is_empty() { b"%X" } else { template },
            seconds,
            self.shell.env.time_zone().as_deref(),
        );
        specification.pad(specification.cut(&shown), &mut self.out);
        Some(rest)
    }
}
