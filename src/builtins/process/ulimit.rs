//! `ulimit`.

use nix::sys::resource::{RLIM_INFINITY, Resource, getrlimit};

use crate::builtins::errors::{bad_operand, fail, misuse, required};
use crate::env::{Field, Opt, Outcome, Result};
use crate::exec::Shell;
use crate::sys::{self, Errno, stack};
use crate::text::{join, number};

struct Limit {
    letter: u8,
    /// `None` for the size of a pipe, which is fixed.
    resource: Option<Resource>,
    name: &'static str,
    unit: &'static str,
}

const fn limit(
    letter: u8,
    resource: Resource,
    name: &'static str,
    unit: &'static str,
) -> Limit {
    Limit {
        letter,
        resource: Some(resource),
        name,
        unit,
    }
}

#[rustfmt::skip]
const LIMITS: [Limit; 17] = [
    limit(b'R', Resource::RLIMIT_RTTIME, "real-time non-blocking time", "microseconds"),
    limit(b'c', Resource::RLIMIT_CORE, "core file size", "blocks"),
    limit(b'd', Resource::RLIMIT_DATA, "data seg size", "kbytes"),
    limit(b'e', Resource::RLIMIT_NICE, "scheduling priority", ""),
    limit(b'f', Resource::RLIMIT_FSIZE, "file size", "blocks"),
    limit(b'i', Resource::RLIMIT_SIGPENDING, "pending signals", ""),
    limit(b'l', Resource::RLIMIT_MEMLOCK, "max locked memory", "kbytes"),
    limit(b'm', Resource::RLIMIT_RSS, "max memory size", "kbytes"),
    limit(b'n', Resource::RLIMIT_NOFILE, "open files", ""),
    Limit { letter: b'p', resource: None, name: "pipe size", unit: "512 bytes" },
    limit(b'q', Resource::RLIMIT_MSGQUEUE, "POSIX message queues", "bytes"),
    limit(b'r', Resource::RLIMIT_RTPRIO, "real-time priority", ""),
    limit(b's', Resource::RLIMIT_STACK, "stack size", "kbytes"),
    limit(b't', Resource::RLIMIT_CPU, "cpu time", "seconds"),
    limit(b'u', Resource::RLIMIT_NPROC, "max user processes", ""),
    limit(b'v', Resource::RLIMIT_AS, "virtual memory", "kbytes"),
    limit(b'x', Resource::RLIMIT_LOCKS, "file locks", ""),
];

/// `-S` and `-H`.
#[derive(Clone, Copy, Default)]
struct Sides {
    soft: bool,
    hard: bool,
}

impl Limit {
    fn scale(&self, shell: &Shell) -> u64 {
        match self.unit {
            "blocks" if shell.env.is_on(Opt::Posix) => 512,
            "blocks" | "kbytes" => 1024,
            "512 bytes" => 512,
            _ => 1,
        }
    }

    fn current(&self) -> sys::Result<(u64, u64)> {
        self.resource.map_or(
            Ok((libc::PIPE_BUF as u64, libc::PIPE_BUF as u64)),
            getrlimit,
        )
    }

    fn show(
        &self,
        shell: &mut Shell,
        sides: Sides,
        is_labelled: bool,
    ) -> Result<()> {
        let (soft, hard) = self.current().map_err(|error| {
            fail(shell, &join!(self.name, ": cannot get limit: ", error))
        })?;
        let value = match if sides.hard && !sides.soft {
            hard
        } else {
            soft
        } {
            RLIM_INFINITY => "unlimited".to_owned(),
            value => (value / self.scale(shell)).to_string(),
        };
        let note = format!(
            "({}{}-{}) ",
            self.unit,
            if self.unit.is_empty() { "" } else { ", " },
            char::from(self.letter)
        );
        let label = if is_labelled {
            format!("{:20} {note:>20}", self.name)
        } else {
            String::new()
        };
        required(shell.print(&join!(label, value, "\n"))? == 0)
    }

    fn set(&self, shell: &mut Shell, sides: Sides, text: &[u8]) -> Result<()> {
        let refuse = |error: Errno| {
            fail(shell, &join!(self.name, ": cannot modify limit: ", error))
        };
        let (soft, hard) = self.current().map_err(refuse)?;
        let value = match text {
            // For whoever cannot raise it, the hard limit is as far as there is none.
            b"unlimited"
                if sides.soft
                    && !sides.hard
                    && sys::user::effective_id() != 0 =>
            {
                hard
            }
            b"unlimited" => RLIM_INFINITY,
            b"soft" => soft,
            b"hard" => hard,
            _ if !number::is_digits(text) => {
                return Err(bad_operand(shell, text, "invalid number"));
            }
            _ => number::parse_digits::<u64>(text)
                .and_then(|count| count.checked_mul(self.scale(shell)))
                .ok_or_else(|| {
                    bad_operand(shell, text, "limit out of range")
                })?,
        };
        let (soft, hard) = (
            if sides.soft || !sides.hard {
                value
            } else {
                soft
            },
            if sides.hard || !sides.soft {
                value
            } else {
                hard
            },
        );
        self.resource
            .ok_or(Errno::EINVAL)
            .and_then(|resource| sys::process::set_limit(resource, soft, hard))
            .map_err(refuse)?;
        shell.rt.limits = Default::default();
        if self.resource == Some(Resource::RLIMIT_STACK) {
            stack::measure();
        }
        Ok(())
    }
}

pub fn ulimit(shell: &mut Shell, mut words: &[Field]) -> Outcome {
    let find = |letter| LIMITS.iter().find(|limit| limit.letter == letter);
    let (mut sides, mut shows_all) = (Sides::default(), false);
    let mut requests: Vec<(&Limit, Option<&[u8]>)> = Vec::new();
    while let Some([b'-', letters @ ..]) = words
        .first()
        .map(Vec::as_slice)
        .filter(|word| word.len() > 1)
    {
        words = &words[1..];
        let mut letters = letters;
        if letters == b"-" {
            break;
        }
        while let Some(&letter) = letters.split_off_first() {
            match letter {
                b'S' => sides.soft = true,
                b'H' => sides.hard = true,
                b'a' => shows_all = true,
                _ => {
                    let limit = find(letter).ok_or_else(|| {
                        misuse(shell, &join!("-", letter, ": invalid option"))
                    })?;
                    let is_value_next = letters.is_empty()
                        && words
                            .first()
                            .is_some_and(|word| !word.starts_with(b"-"));
                    let value = if is_value_next {
                        words.split_off_first().map(Vec::as_slice)
                    } else {
                        Some(std::mem::take(&mut letters))
                            .filter(|rest| !rest.is_empty())
                    };
                    requests.push((limit, value));
                }
            }
        }
    }
    if shows_all {
        requests = LIMITS.iter().map(|limit| (limit, None)).collect();
    } else if requests.is_empty() {
        requests.extend(find(b'f').map(|limit| (limit, None)));
    }
    if let Some((_, value @ None)) = requests.last_mut().filter(|_| !shows_all)
    {
        *value = words.first().map(Vec::as_slice);
    }
    for (limit, value) in &requests {
        match value {
            Some(text) => limit.set(shell, sides, text)?,
            None => limit.show(shell, sides, requests.len() > 1)?,
        }
    }
    Ok(0)
}
