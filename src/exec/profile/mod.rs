//! `--profile`: where the wall time goes. Only the main shell measures, so a
//! forked subshell counts toward the line that started it.

mod report;

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;

use crate::source::{Origin, Source};
use crate::syntax::ast::{Command, CommandKind};
use crate::syntax::{Name, print};
use crate::sys::private_fd::PrivateFd;
use crate::sys::process::{self, Pid};

/// Deeper calls are folded into the stack at this depth.
const DEEPEST_STACK: usize = 256;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Site {
    Function(Rc<[u8]>),
    Line(Rc<[u8]>, u32),
}

#[derive(Default)]
struct Tally {
    /// The first command that ran there.
    text: Vec<u8>,
    calls: u64,
    own: Duration,
    total: Duration,
    processes: u64,
    /// Time in a recursive call is in the total of the outermost already.
    open: u32,
}

/// A place that is running, or that called the one that is.
struct Visit {
    site: Site,
    start: Instant,
    stack: usize,
    /// The innermost function, this one included.
    function: Option<Site>,
}

struct Profile {
    owner: Pid,
    /// For folded stacks; without it a table goes to standard error.
    file: Option<PrivateFd>,
    start: Instant,
    /// Time and processes up to here have been handed out.
    settled: (Instant, u64),
    tallies: FxHashMap<Site, Tally>,
    visits: Vec<Visit>,
    /// Each stack: the one that it extends, its last place, and its own time.
    stacks: Vec<(Option<usize>, Site, Duration)>,
    stack_numbers: FxHashMap<(Option<usize>, Site), usize>,
}

thread_local! {
    static IS_ON: Cell<bool> = const { Cell::new(false) };
    static PROFILE: RefCell<Option<&'static mut Profile>> = const { RefCell::new(None) };
}

#[inline(always)]
pub fn is_on() -> bool {
    IS_ON.get()
}

pub fn start(file: Option<PrivateFd>) {
    let now = Instant::now();
    let profile = Profile {
        owner: process::id(),
        file,
        start: now,
        settled: (now, 0),
        tallies: FxHashMap::default(),
        visits: Vec::new(),
        stacks: Vec::new(),
        stack_numbers: FxHashMap::default(),
    };
    PROFILE.set(Some(Box::leak(Box::new(profile))));
    IS_ON.set(true);
}

/// Reports, if this is the process that was asked to, and stops measuring.
pub fn finish() {
    if IS_ON.replace(false)
        && let Some(profile) = PROFILE
            .take()
            .filter(|profile| profile.owner == process::id())
    {
        while !profile.visits.is_empty() {
            profile.leave();
        }
        report::write(profile);
    }
}

impl Profile {
    /// Gives what has been spent to the running line and function.
    fn settle(&mut self) -> Instant {
        let now = (Instant::now(), process::count_started());
        let before = std::mem::replace(&mut self.settled, now);
        let Some(visit) = self.visits.last() else {
            return now.0;
        };
        self.stacks[visit.stack].2 += now.0 - before.0;
        for site in [&visit.site].into_iter().chain(
            visit
                .function
                .as_ref()
                .filter(|&function| *function != visit.site),
        ) {
            let tally = self.tallies.entry(site.clone()).or_default();
            tally.own += now.0 - before.0;
            tally.processes += now.1 - before.1;
        }
        now.0
    }

    fn enter(&mut self, site: Site, text: impl FnOnce() -> Vec<u8>) {
        let start = self.settle();
        let tally = self.tallies.entry(site.clone()).or_insert_with(|| Tally {
            text: text(),
            ..Tally::default()
        });
        tally.calls += 1;
        tally.open += 1;
        let outer = self.visits.last();
        let function = if matches!(site, Site::Function(_)) {
            Some(site.clone())
        } else {
            outer.and_then(|visit| visit.function.clone())
        };
        let stack = match outer.map(|visit| visit.stack) {
            Some(stack) if self.visits.len() >= DEEPEST_STACK => stack,
            outer => *self
                .stack_numbers
                .entry((outer, site.clone()))
                .or_insert_with(|| {
                    self.stacks.push((outer, site.clone(), Duration::ZERO));
                    self.stacks.len() - 1
                }),
        };
        self.visits.push(Visit {
            site,
            start,
            stack,
            function,
        });
    }

    fn leave(&mut self) {
        let now = self.settle();
        let Some(visit) = self.visits.pop() else {
            return;
        };
        let tally = self.tallies.entry(visit.site).or_default();
        tally.open -= 1;
        if tally.open == 0 {
            tally.total += now - visit.start;
        }
    }
}

fn measured<T>(
    site: Site,
    text: impl FnOnce() -> Vec<u8>,
    run: impl FnOnce() -> T,
) -> T {
    PROFILE.with_borrow_mut(|profile| {
        profile.as_mut().map(|profile| profile.enter(site, text))
    });
    let result = run();
    PROFILE.with_borrow_mut(|profile| {
        profile.as_mut().map(|profile| profile.leave())
    });
    result
}

#[cold]
pub(super) fn in_function<T>(name: &Name, run: impl FnOnce() -> T) -> T {
    measured(Site::Function(name.bytes().into()), Vec::new, run)
}

/// Commands that only hold others are no line of their own.
#[cold]
pub(super) fn in_command<T>(
    source: &Source,
    command: &Command,
    run: impl FnOnce() -> T,
) -> T {
    use CommandKind::{AndOr, Function, Group, If, Loop};
    let line = match (&command.kind, source.origin) {
        (AndOr(..) | Function(_) | Group(_) | If(_) | Loop(_), _) => {
            return run();
        }
        (_, Origin::Text(_)) => source.first_line,
        _ => command.first_line,
    };
    let file = match source.origin {
        Origin::Argument => b"-c"[..].into(),
        _ => source.name.clone(),
    };
    let site = Site::Line(file, line);
    // A `$(…)` or a loop's body on the same line is part of that one visit.
    let is_entered = PROFILE.with_borrow(|profile| {
        profile
            .as_ref()
            .and_then(|profile| profile.visits.last())
            .is_some_and(|visit| visit.site == site)
    });
    if is_entered {
        run()
    } else {
        measured(site, || print::heading(command), run)
    }
}
