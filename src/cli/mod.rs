//! Arguments, start-up files, and the choice of what to run.

mod arguments;
mod long_options;
mod start;
mod startup_files;
mod streams;

use crate::env::Status;
use crate::lang::{self, Language, Mode, Reply, Request};
use crate::sys::{fd, stack};
use crate::text::join;
use arguments::{Invocation, Refusal};

/// Runs the shell as a process with these arguments and this environment.
pub fn run(
    arguments: &[&'static [u8]],
    environment: &[&'static [u8]],
) -> Status {
    stack::measure();
    let invocation = match Invocation::parse(arguments) {
        Ok(invocation) => invocation,
        Err(refusal) => return refusal.tell(),
    };
    let (program, language, mode) =
        (invocation.program, invocation.language(), invocation.mode());
    if mode == Mode::EmitBash && language != Language::Sushi {
        return Refusal::new(
            program,
            b"--emit-bash: only Sushiscript can be translated",
        )
        .tell();
    }
    if let Err(problem) = streams::replace(&invocation.long) {
        let _ = fd::write_all(fd::STDERR, &join!(program, ": ", problem, "\n"));
        return 1;
    }
    let request = Request {
        program,
        script: invocation.script,
        mode,
    };
    match (language != Language::Shell).then(|| lang::serve(language, &request))
    {
        Some(Reply::Finished(status)) => status,
        Some(Reply::Translated(code)) => {
            start::run_shell(&invocation, environment, Some(&code))
        }
        None => start::run_shell(&invocation, environment, None),
    }
}
