//! The time and the processes of each line, function and stack.

use std::rc::Rc;
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;

use crate::sys::process;

/// Deeper calls are folded into the stack at this depth.
const DEEPEST_STACK: usize = 256;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Site {
    Function(Rc<[u8]>),
    Line(Rc<[u8]>, u32),
}

#[derive(Default)]
pub struct Tally {
    /// The first command that ran there.
    pub text: Vec<u8>,
    pub calls: u64,
    pub own: Duration,
    pub total: Duration,
    pub processes: u64,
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

pub struct Profile {
    pub start: Instant,
    /// Time and processes up to here have been handed out.
    settled: (Instant, u64),
    pub tallies: FxHashMap<Site, Tally>,
    visits: Vec<Visit>,
    /// Each stack: the one that it extends, its last place, and its own time.
    pub stacks: Vec<(Option<usize>, Site, Duration)>,
    stack_numbers: FxHashMap<(Option<usize>, Site), usize>,
}

impl Profile {
    pub fn new() -> Self {
        let now = Instant::now();
        Self {
            start: now,
            settled: (now, 0),
            tallies: FxHashMap::default(),
            visits: Vec::new(),
            stacks: Vec::new(),
            stack_numbers: FxHashMap::default(),
        }
    }

    pub fn running(&self) -> Option<&Site> {
        self.visits.last().map(|visit| &visit.site)
    }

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

    pub fn enter(&mut self, site: Site, text: impl FnOnce() -> Vec<u8>) {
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

    pub fn leave(&mut self) {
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
