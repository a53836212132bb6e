//! `%1`, `%+`, `%name` and `%?text`.

use crate::builtins::errors::{bad_operand, fail};
use crate::env::Result;
use crate::exec::Shell;
use crate::exec::jobs::JobKey;
use crate::text::{join, number};

/// The job that a word names; its `%` may be left out.
pub fn find_job(shell: &Shell, word: &[u8]) -> Result<JobKey> {
    let jobs = &shell.rt.jobs;
    let name = word.strip_prefix(b"%").unwrap_or(word);
    let found = match name {
        b"" | b"%" | b"+" => jobs.current_and_previous()[0],
        b"-" => jobs.current_and_previous().into_iter().flatten().last(),
        _ if number::is_digits(name) => jobs
            .numbered()
            .find(|job| job.number == number::parse_digits(name))
            .map(|job| job.key),
        _ => {
            let mut matching =
                jobs.numbered().filter(|job| match name.strip_prefix(b"?") {
                    Some(piece) => {
                        memchr::memmem::find(&job.text(), piece).is_some()
                    }
                    None => job.text().starts_with(name),
                });
            let first = matching.next().map(|job| job.key);
            if matching.next().is_some() {
                return Err(bad_operand(shell, name, "ambiguous job spec"));
            }
            first
        }
    };
    found.ok_or_else(|| {
        fail(
            shell,
            &join!(
                if word.is_empty() { b"current" } else { word },
                ": no such job"
            ),
        )
    })
}
