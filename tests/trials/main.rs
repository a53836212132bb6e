//! The tests that are found or skipped at run time: the cases of `tests/cases`,
//! generated programs, and other people's tools.
//! `tests/README.md` says how to add one.

mod case_file;
mod cases;
mod generated;
mod needs;
mod session;
mod tools;

#[path = "../suite/support"]
mod support {
    pub mod reference;
    pub mod sandbox;
    #[allow(dead_code, reason = "`suite` uses the rest")]
    pub mod terminal;
}

use std::process::ExitCode;

use libtest_mimic::Arguments;

use generated::settle;

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args().collect();
    if arguments[0] == settle::NAME {
        settle::main(&arguments[1..]);
        return ExitCode::SUCCESS;
    }
    let mut trials = cases::trials();
    trials.extend(generated::trials());
    trials.extend(tools::trials());
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}
