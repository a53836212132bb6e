//! Arguments, start-up files, and the choice of what to run.
//!
//! Takes the process's arguments and environment, and gives its exit status.
//! Start at [`run`], then `start`.

mod arguments;
mod dump;
mod import_bash;
mod language;
mod long_options;
mod manual;
mod observers;
mod prompt_setup;
mod start;
mod startup_files;
mod streams;

use crate::diagnostic;
use crate::env::Status;
use crate::lang::{self, Reply};
use crate::request::{Mode, Request};
use crate::sys::stack;
use crate::text::join;
use arguments::{Invocation, Refusal};
use language::Language;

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
    if invocation.long.has("manual") {
        return manual::print(invocation.program);
    }
    if invocation.long.has("import-bash") {
        return import_bash::run(invocation.program, environment);
    }
    let (program, language, mode) =
        (invocation.program, invocation.language(), invocation.mode());
    if mode == Mode::EmitBash && language != Language::Sushi {
        return Refusal::new(
            program,
            b"--emit-bash: only Sushiscript can be translated",
        )
        .tell();
    }
    if invocation.long.has("explain")
        || environment.contains(&&b"SHELL_EXPLAIN=1"[..])
    {
        diagnostic::force_explanations();
    }
    if invocation.long.file("profile").is_some()
        && !matches!(language, Language::Shell | Language::Sushi)
    {
        return Refusal::new(
            program,
            b"--profile: only shell scripts and Sushiscript can be profiled",
        )
        .tell();
    }
    let needs_shell = invocation.long.file("coverage").is_some()
        || invocation.long.has("debug");
    if needs_shell && language != Language::Shell {
        return Refusal::new(
            program,
            b"--coverage and --debug work only on shell scripts",
        )
        .tell();
    }
    if let Err(problem) = streams::replace(&invocation.long) {
        diagnostic::write(&join!(program, ": ", problem, "\n"));
        return 1;
    }
    let request = Request {
        program,
        script: invocation.script,
        mode,
    };
    match language {
        Language::Shell if mode == Mode::Dump => dump::dump(&request),
        Language::Shell => start::run_shell(&invocation, environment, None),
        Language::Sushi => match lang::serve_sushi(&request) {
            Reply::Finished(status) => status,
            Reply::Translated(code) => {
                start::run_shell(&invocation, environment, Some(&code))
            }
        },
        Language::Basic => lang::serve_basic(&request),
        Language::Urql => lang::serve_urql(&request),
    }
}
