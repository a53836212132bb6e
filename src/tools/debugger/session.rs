//! What the user has asked for. It is kept where all of the script's processes
//! see it, so that a breakpoint set in a subshell holds in its parent.

use std::collections::BTreeMap;
use std::fmt;

use crate::sys::process::Pid;
use crate::sys::shared_memory::Locked;

#[derive(Clone, PartialEq)]
pub enum Target {
    Line { file: String, line: u32 },
    Function(String),
    Variable(String),
}

/// A breakpoint or a watchpoint.
#[derive(Clone)]
pub struct Point {
    pub number: u32,
    pub target: Target,
    /// A command that must succeed; empty if there is none.
    pub condition: String,
}

impl fmt::Display for Point {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let number = self.number;
        match &self.target {
            Target::Line { file, line } => {
                write!(out, "Breakpoint {number} at {file}:{line}")
            }
            Target::Function(name) => {
                write!(out, "Breakpoint {number} in {name}")
            }
            Target::Variable(name) => {
                write!(out, "Watchpoint {number} on {name}")
            }
        }?;
        match self.condition.is_empty() {
            true => Ok(()),
            false => write!(out, " if {}", self.condition),
        }
    }
}

/// How deep a command lies.
#[derive(Clone, Copy)]
pub struct Depth {
    /// In calls, substitutions, `eval`s, traps and simple stages of pipelines.
    pub nesting: usize,
    pub calls: usize,
    pub subshells: usize,
}

impl Depth {
    pub const ANY: Self = Self {
        nesting: usize::MAX,
        calls: usize::MAX,
        subshells: usize::MAX,
    };

    pub fn is_within(self, limit: Self) -> bool {
        self.nesting <= limit.nesting
            && self.calls <= limit.calls
            && self.subshells <= limit.subshells
    }
}

/// The process that began a background job, or 0 for the foreground.
pub type Job = Pid;

#[derive(Default)]
pub struct Session {
    /// Tells a process whether its copy is still good.
    revision: u64,
    pub points: Vec<Point>,
    pub last_number: u32,
    /// A job that is listed stops at its next command within that depth.
    pub steps: BTreeMap<Job, Depth>,
    pub history: Vec<String>,
    /// The script has ended, and the jobs that it has left run freely.
    pub is_over: bool,
    pub has_quit: bool,
}

/// The number, the name, the line and the condition. The line is absent for a
/// variable, and 0 for a function.
type StoredPoint = (u32, String, Option<u32>, String);
type Stored = (
    Vec<StoredPoint>,
    u32,
    Vec<(Job, [usize; 3])>,
    Vec<String>,
    bool,
    bool,
);

fn store(point: &Point) -> StoredPoint {
    let (name, line) = match point.target.clone() {
        Target::Line { file, line } => (file, Some(line)),
        Target::Function(name) => (name, Some(0)),
        Target::Variable(name) => (name, None),
    };
    (point.number, name, line, point.condition.clone())
}

fn restore((number, name, line, condition): StoredPoint) -> Point {
    let target = match line {
        None => Target::Variable(name),
        Some(0) => Target::Function(name),
        Some(line) => Target::Line { file: name, line },
    };
    Point {
        number,
        target,
        condition,
    }
}

impl Session {
    /// Takes over what other processes have changed.
    pub fn load(&mut self, shared: &mut Locked) {
        let Some((revision, text)) = shared.bytes().split_first_chunk() else {
            return;
        };
        let revision = u64::from_ne_bytes(*revision);
        if revision == self.revision {
            return;
        }
        let Ok((points, last_number, steps, history, is_over, has_quit)) =
            serde_json::from_slice::<Stored>(text)
        else {
            return;
        };
        let step = |(job, [nesting, calls, subshells]): (Job, [usize; 3])| {
            (
                job,
                Depth {
                    nesting,
                    calls,
                    subshells,
                },
            )
        };
        *self = Self {
            revision,
            points: points.into_iter().map(restore).collect(),
            last_number,
            steps: steps.into_iter().map(step).collect(),
            history,
            is_over,
            has_quit,
        };
    }

    pub fn save(&mut self, shared: &mut Locked) {
        self.revision += 1;
        let step = |(&job, it): (&Job, &Depth)| {
            (job, [it.nesting, it.calls, it.subshells])
        };
        let stored: Stored = (
            self.points.iter().map(store).collect(),
            self.last_number,
            self.steps.iter().map(step).collect(),
            self.history.clone(),
            self.is_over,
            self.has_quit,
        );
        let mut bytes = self.revision.to_ne_bytes().to_vec();
        // Writing to memory cannot fail.
        let _ = serde_json::to_writer(&mut bytes, &stored);
        if !shared.write_from(0, &bytes) && !self.history.is_empty() {
            self.history.clear();
            self.save(shared);
        }
    }
}
