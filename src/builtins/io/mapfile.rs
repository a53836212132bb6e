//! `mapfile`, also called `readarray`.

use super::read::indexed_array;
use super::{count_of, delimiter_of, input_of};
use crate::builtins::errors::{MISUSE, fail, required};
use crate::builtins::options::Options;
use crate::env::vars::Key;
use crate::env::{Field, Outcome, Result};
use crate::exec::Shell;
use crate::expand::{ArrayItems, Location, Mode};
use crate::sys::fd::{self, Fd};
use crate::sys::read_line::{self, Stop};
use crate::sys::{Errno, bytes, read_state};
use crate::text::{self, join, quote};

const DEFAULT_QUANTUM: usize = 5000;

struct Lines {
    input: Fd,
    delimiter: u8,
    /// All of the input, where nobody can see how much of it has been taken.
    whole: Option<Vec<u8>>,
    taken: usize,
}

impl Lines {
    fn read_whole(&mut self, shell: &mut Shell) -> Result<()> {
        let mut whole = Vec::new();
        read_state::share_all();
        while let Ok(1..) | Err(Errno::EINTR) =
            fd::read_some(self.input, &mut whole, 64 * 1024)
        {
            shell.handle_signals()?;
        }
        self.whole = Some(whole);
        Ok(())
    }

    /// The next line with its delimiter; empty at the end.
    fn next(&mut self, shell: &mut Shell) -> Result<Vec<u8>> {
        if let Some(whole) = &self.whole {
            let rest = &whole[self.taken..];
            let line = bytes::find(self.delimiter, rest)
                .map_or(rest, |end| &rest[..=end]);
            self.taken += line.len();
            return Ok(line.to_vec());
        }
        let mut line = Vec::new();
        loop {
            match read_line::read_until(
                self.input,
                Some(self.delimiter),
                usize::MAX,
                &mut line,
            ) {
                Ok(Stop::Delimiter) => break line.push(self.delimiter),
                Err(Errno::EINTR) => shell.handle_signals()?,
                _ => break,
            }
        }
        Ok(line)
    }
}

pub fn mapfile(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    let options = Options::parse(shell, arguments, "td:n:O:s:u:C:c:")?;
    let mut lines = Lines {
        input: input_of(shell, &options)?,
        delimiter: delimiter_of(&options),
        whole: None,
        taken: 0,
    };
    let limit = count_of(shell, &options, b'n', "invalid line count")?
        .filter(|&limit| limit > 0);
    let skipped =
        count_of(shell, &options, b's', "invalid line count")?.unwrap_or(0);
    let origin = count_of(shell, &options, b'O', "invalid array origin")?;
    let quantum = count_of(shell, &options, b'c', "invalid callback quantum")?
        .unwrap_or(DEFAULT_QUANTUM);
    if quantum == 0 {
        return Err(fail(shell, b"0: invalid callback quantum"));
    }
    if options.operands.first().is_some_and(Vec::is_empty) {
        shell.env.complain(b"empty array variable name");
        return Ok(MISUSE);
    }
    let name = indexed_array(
        shell,
        options.operands.first().map_or(b"MAPFILE", Vec::as_slice),
    )?;
    required(shell.expander().assign_array(
        &name,
        None,
        ArrayItems::default(),
        Mode::of(origin.is_some()),
    )?)?;
    if limit.is_none() && !options.has(b'C') {
        lines.read_whole(shell)?;
    }
    let mut location = Location::from(name);
    for number in 0..limit.map_or(usize::MAX, |limit| limit + skipped) {
        let mut line = lines.next(shell)?;
        if line.is_empty() {
            break;
        }
        let Some(count) = number.checked_sub(skipped) else {
            continue;
        };
        line.pop_if(|last| *last == lines.delimiter && options.has(b't'));
        line.truncate(
            text::split_once(&line, 0)
                .map_or(line.len(), |split| split.0.len()),
        );
        let index = origin.unwrap_or(0) + count;
        if let Some(callback) =
            options.value(b'C').filter(|_| (count + 1) % quantum == 0)
        {
            shell.run_text(
                &join!(callback, " ", index, " ", quote::single(&line)),
                "mapfile",
            )?;
        }
        location.key = Some(Key::Index(index as i64));
        required(shell.expander().assign_at(
            &location,
            None,
            line.into(),
            Mode::Replace,
        )?)?;
    }
    Ok(0)
}
