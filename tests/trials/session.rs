//! Starts a shell out of reach of whatever started the tests.

use std::path::Path;
use std::process::Command;

use crate::support::sandbox::Sandbox;

/// `shell` as the leader of a new session: it has no terminal, no ignored
/// signal, and a process group that it may signal.
pub fn command(sandbox: &Sandbox, shell: &Path) -> Command {
    let mut command = sandbox.program("setsid");
    command.args(["env", "--default-signal"]).arg(shell);
    command
}
