//! Arguments, start-up files, and the choice of what to run.

mod arguments;
mod long_options;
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
    let _ = environment;
    match lang::serve(
        language,
        &Request {
            program,
            script: invocation.script,
            mode,
        },
    ) {
        Reply::Finished(status) => status,
        Reply::Translated(_) => 2,
    }
}
