//! Leaving a command other than by finishing it.

pub type Status = i32;

/// Passed up with `?` to whoever handles it. Any message has been printed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flow {
    /// Out of this many loops.
    Break(u32),
    Continue(u32),
    Return(Status),
    Exit(Status),
    /// Give up the top-level command (or that of the nearest `eval`) and go on
    /// with the next, as after `$((1/0))`.
    Abandon(Status),
    /// The same, but `eval` and `source` give up too.
    Abort(Status),
    /// An error that ends a script but not a prompt, as `${name?}` does.
    Fatal(Status),
    /// The running builtin ends early, with this status.
    Failed(Status),
    /// Ctrl-C in an interactive shell.
    Interrupt,
}

impl Flow {
    /// The status of a subshell or a script that this ends.
    pub fn status(self) -> Status {
        match self {
            Self::Break(_) | Self::Continue(_) => 0,
            Self::Return(status)
            | Self::Failed(status)
            | Self::Exit(status)
            | Self::Abandon(status)
            | Self::Abort(status)
            | Self::Fatal(status) => status,
            Self::Interrupt => 130,
        }
    }
}

pub type Result<T> = std::result::Result<T, Flow>;

/// How a command ended.
pub type Outcome = Result<Status>;
