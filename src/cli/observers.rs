//! Starting the tools that watch a script.

use nix::fcntl::OFlag;

use super::arguments::Invocation;
use crate::env::Opt;
use crate::exec::Shell;
use crate::source::Script;
use crate::sys::fs;
use crate::sys::private_fd::PrivateFd;
use crate::text::join;
use crate::tools::{Coverage, Debugger, Profiler};

/// What to tell the user.
type Problem = Vec<u8>;

/// Starts those that also watch the start-up files.
pub fn start(
    shell: &mut Shell,
    invocation: &Invocation,
) -> Result<Option<&'static Profiler>, Problem> {
    start_coverage(shell, invocation)?;
    start_profile(shell, invocation)
}

/// Follows the start-up files, so that the first stop is in the script.
pub fn start_debugger(
    shell: &mut Shell,
    invocation: &Invocation,
) -> Result<(), Problem> {
    if invocation.long.has("debug") {
        if shell.env.is_on(Opt::Interactive) {
            return Err(join!("--debug needs a script"));
        }
        let debugger = Debugger::new(shell)?;
        shell.add_observer(debugger);
    }
    Ok(())
}

fn start_coverage(
    shell: &mut Shell,
    invocation: &Invocation,
) -> Result<(), Problem> {
    if let Some(path) = invocation.long.file("coverage") {
        if matches!(invocation.script, Script::File(script) if fs::is_same_file(script, path))
        {
            return Err(join!("coverage: ", path, ": is the script itself"));
        }
        let file = Some(path).filter(|path| !path.is_empty());
        let coverage = Coverage::begin(shell.env, file)?;
        shell.add_observer(coverage);
        return Ok(());
    }
    // Such a shell writes no file on the word of its environment.
    let is_wary = shell.env.is_on(Opt::Privileged)
        || shell.env.is_on(Opt::RestrictedShell);
    match (!is_wary).then(|| Coverage::join(shell.env)).flatten() {
        Some(Ok(coverage)) => _ = shell.add_observer(coverage),
        // A test run is worth more than its measurement.
        Some(Err(problem)) => shell.env.report_plainly(&problem),
        None => {}
    }
    Ok(())
}

/// The file is opened now, before the script can change directory.
fn start_profile(
    shell: &mut Shell,
    invocation: &Invocation,
) -> Result<Option<&'static Profiler>, Problem> {
    let Some(path) = invocation.long.file("profile") else {
        return Ok(None);
    };
    let flags = OFlag::O_WRONLY | OFlag::O_CREAT | OFlag::O_TRUNC;
    let file = (!path.is_empty())
        .then(|| PrivateFd::open(path, flags))
        .transpose()
        .map_err(|error| join!(path, ": ", error))?;
    let profiler =
        Profiler::new(file).map_err(|error| join!("--profile: ", error))?;
    Ok(Some(shell.add_observer(profiler)))
}
