//! Builtins about processes: signals, jobs and limits.
//!
//! Each takes arguments and gives a status. Start at `jobs` or `signals`;
//! `job_names` reads a jobspec.

mod job_names;
mod jobs;
mod resume;
mod signals;
mod ulimit;
mod umask;
mod wait;

pub use jobs::{disown, jobs};
pub use resume::{bg, fg, suspend};
pub use signals::{kill, trap};
pub use ulimit::ulimit;
pub use umask::umask;
pub use wait::wait;

use super::options::operands;
use crate::env::{Field, Outcome};
use crate::exec::Shell;
use crate::sys::locale;
use crate::sys::time::{CpuTime, format_duration};

pub fn times(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    operands(shell, arguments)?;
    let line = |time: CpuTime| {
        format!(
            "{} {}\n",
            format_duration(time.user, 3, true),
            format_duration(time.system, 3, true)
        )
    };
    shell.print(&locale::with_decimal_point(
        &(line(CpuTime::of_shell()) + &line(CpuTime::of_children())),
    ))
}
