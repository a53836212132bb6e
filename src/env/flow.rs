//! Leaving a command other than by finishing it.

pub type Status = i32;

/// How many loops a `break` or `continue` has yet to reach, and its status.
/// Packed, so that an `Outcome` stays in registers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Jump(u32);

impl Jump {
    pub fn new(loops: u32, status: Status) -> Self {
        Self(loops << 8 | u32::from(status as u8))
    }

    fn loops(self) -> u32 {
        self.0 >> 8
    }

    pub fn status(self) -> Status {
        (self.0 as u8).into()
    }

    /// What is left of it for the loop around this one, if anything.
    pub fn outer(self) -> Option<Self> {
        (self.loops() > 1).then(|| Self::new(self.loops() - 1, self.status()))
    }
}

/// Passed up with `?` to whoever handles it. Any message has been printed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flow {
    Break(Jump),
    Continue(Jump),
    Return(Status),
    Exit(Status),
    /// Gives up the top-level command, or that of the nearest `eval` or `source`,
    /// and goes on with the next, as after `$((1/0))`.
    DiscardCommand(Status),
    /// Gives up the top-level command, with any `eval` or `source` that is in it.
    DiscardToTopLevel(Status),
    /// An error that ends a script but not a prompt, as `${name?}` does.
    ExitUnlessInteractive(Status),
    /// The running builtin ends early, with this status.
    BuiltinFailed(Status),
    /// `exec` has succeeded without a command: its redirections are to last.
    KeepRedirections,
    /// Ctrl-C in an interactive shell.
    Interrupt,
    /// A child has taken the subshell over, and this process goes back to where
    /// the subshell began.
    Forked,
}

impl Flow {
    /// The status of a subshell or a script that this ends.
    pub fn status(self) -> Status {
        match self {
            Self::Break(jump) | Self::Continue(jump) => jump.status(),
            Self::Return(status)
            | Self::BuiltinFailed(status)
            | Self::Exit(status)
            | Self::DiscardCommand(status)
            | Self::DiscardToTopLevel(status)
            | Self::ExitUnlessInteractive(status) => status,
            Self::Interrupt => 130,
            Self::Forked => 1,
            Self::KeepRedirections => 0,
        }
    }

    /// Gives a `break` or `continue` another status.
    pub fn with_jump_status(self, status: Status) -> Self {
        match self {
            Self::Break(jump) => Self::Break(Jump::new(jump.loops(), status)),
            Self::Continue(jump) => {
                Self::Continue(Jump::new(jump.loops(), status))
            }
            other => other,
        }
    }
}

pub type Result<T> = std::result::Result<T, Flow>;

/// How a command ended.
pub type Outcome = Result<Status>;
