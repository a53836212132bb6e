//! Starting the tools that watch a script.

use nix::fcntl::OFlag;

use super::arguments::Invocation;
use crate::exec::Shell;
use crate::sys::private_fd::PrivateFd;
use crate::text::join;
use crate::tools::Profiler;

/// What to tell the user.
type Problem = Vec<u8>;

/// The file is opened now, before the script can change directory.
pub fn start_profile(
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
