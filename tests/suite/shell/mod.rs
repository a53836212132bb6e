//! The shell, where a test needs more than a script and its output.

mod command_line;
mod docs;
mod dump;
mod examples;
mod explain;
mod faults;
mod limits;
mod safety;
mod saved_files;

use crate::support::sandbox::{Finished, Sandbox};

/// Runs `script` as the file `t.sh`, after these options.
pub fn run_file(options: &[&str], script: impl AsRef<[u8]>) -> Finished {
    let sandbox = Sandbox::new();
    sandbox.write("t.sh", script);
    sandbox.run(&[options, &["t.sh"]].concat(), "")
}

fn run(script: &str) -> Finished {
    run_file(&[], script)
}

#[track_caller]
pub fn assert_has(text: &str, piece: &str) {
    assert!(text.contains(piece), "expected\n{piece}\nin\n{text}");
}
