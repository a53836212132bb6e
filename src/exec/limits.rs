//! Whether the resource limits could tell a shortcut from a process.

use std::cell::OnceCell;

use nix::sys::resource::{RLIM_INFINITY, Resource, getrlimit};

const AMPLE_MEMORY: u64 = 1 << 30;

/// Each answer is worked out once; `ulimit` starts afresh.
#[derive(Default)]
pub struct Limits {
    are_wide: OnceCell<bool>,
    suit_programs: OnceCell<bool>,
}

fn soft(resource: Resource) -> u64 {
    getrlimit(resource).map_or(0, |limits| limits.0)
}

impl Limits {
    /// Whether the limits on memory and processor time are so far off that it
    /// does not matter which process a short subshell is charged to.
    pub(super) fn are_wide(&self) -> bool {
        *self.are_wide.get_or_init(|| {
            soft(Resource::RLIMIT_AS) >= AMPLE_MEMORY
                && soft(Resource::RLIMIT_DATA) >= AMPLE_MEMORY
                && soft(Resource::RLIMIT_CPU) == RLIM_INFINITY
        })
    }

    /// Whether no limit could stop a small program from loading or writing.
    pub(super) fn suit_programs(&self) -> bool {
        *self.suit_programs.get_or_init(|| {
            self.are_wide()
                && soft(Resource::RLIMIT_FSIZE) == RLIM_INFINITY
                && soft(Resource::RLIMIT_NOFILE) >= 64
                && soft(Resource::RLIMIT_STACK) >= 1 << 20
        })
    }
}
