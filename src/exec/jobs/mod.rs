//! The shell's children, grouped into jobs.
//!
//! Takes the processes that the executor starts, and gives their statuses.
//! Start at [`Job`], then `launch` and `wait`; `control` has the terminal.

mod control;
mod coprocess;
mod describe;
mod launch;
mod notices;
mod wait;

use std::collections::VecDeque;

use crate::env::Status;
use crate::syntax::Name;
use crate::syntax::ast::Node;
use crate::sys::fd::Fd;
use crate::sys::lazy_fork;
use crate::sys::process::{self, Pid, State, WaitOptions};
use crate::sys::spawn::Group;
use crate::sys::terminal::Modes;
pub(super) use launch::Launch;

/// How many ended jobs stay in the table, and how many statuses after that.
const MOST_ENDED_JOBS: usize = 1024;
const MOST_REMEMBERED: usize = 32_768;

#[derive(Clone)]
pub struct Process {
    /// 0 for a stage that needed no process, or got none.
    pub pid: Pid,
    pub state: State,
    pub command: Option<Node>,
}

/// Names a job for as long as the shell lives; job numbers are reused.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct JobKey(u64);

#[derive(Clone, Default)]
pub struct Job {
    pub key: JobKey,
    /// Only a job in the background or a stopped one has a number.
    pub number: Option<usize>,
    pub processes: Vec<Process>,
    /// Set under job control.
    pub group: Option<Group>,
    /// The state that the user was last told of.
    pub reported: Option<State>,
    /// `disown -h`
    pub survives_hangup: bool,
    /// It belongs to the shell that this subshell was forked from.
    pub is_inherited: bool,
    /// Nobody is going to ask about it.
    pub is_detached: bool,

    has_pipefail: bool,
    /// What became of the process that was the last to change.
    last_change: Option<State>,
    /// When it last started, stopped or resumed, on the scale of the keys.
    touched: u64,
    /// The terminal's modes when it stopped.
    modes: Option<Modes>,
}

impl Job {
    /// The process that decides what became of the job.
    pub fn state(&self) -> State {
        let mut states =
            self.processes.iter().rev().map(|process| process.state);
        let live = states.clone().filter(|state| !state.has_ended());
        let decisive = live.min_by_key(|state| *state != State::Running);
        decisive
            .or_else(|| {
                states.find(|state| !self.has_pipefail || state.status() != 0)
            })
            .unwrap_or(State::Exited(0))
    }

    pub fn status(&self) -> Status {
        self.state().status()
    }

    pub fn has_ended(&self) -> bool {
        self.processes
            .iter()
            .all(|process| process.state.has_ended())
    }

    pub fn has_process(&self, pid: Pid) -> bool {
        pid != 0 && self.processes.iter().any(|process| process.pid == pid)
    }

    /// The first process, which under job control names the group.
    pub fn leader(&self) -> Pid {
        self.pids().next().unwrap_or(0)
    }

    pub fn pids(&self) -> impl DoubleEndedIterator<Item = Pid> {
        self.processes
            .iter()
            .map(|process| process.pid)
            .filter(|&pid| pid != 0)
    }
}

/// Our ends of the pipes of a `coproc`; -1 once the script has closed one.
pub struct Coprocess {
    pub job: JobKey,
    pub name: Name,
    pub ends: [Fd; 2],
}

#[derive(Default)]
pub struct Jobs {
    /// In the order of their keys.
    table: Vec<Job>,
    /// The statuses of processes whose jobs have left the table.
    remembered: VecDeque<(Pid, Status)>,
    /// Jobs that left a crowded table before `wait -n` had told of them.
    unclaimed: VecDeque<(Pid, Status)>,
    last_key: u64,
    count_of_ended: usize,
    /// Jobs get process groups of their own.
    has_control: bool,
    terminal: Option<control::Terminal>,
    /// The number of the command that was last warned against leaving.
    warned_at: Option<usize>,
    /// The `lazy_fork::generation` of the process whose children these are.
    generation: u32,
    pub(super) coprocesses: Vec<Coprocess>,
}

impl Jobs {
    fn index_of(&self, key: JobKey) -> Option<usize> {
        self.table.binary_search_by_key(&key, |job| job.key).ok()
    }

    fn insert(&mut self, mut job: Job) -> JobKey {
        self.last_key += 1;
        (job.key, job.touched) = (JobKey(self.last_key), self.last_key);
        self.table.push(job);
        JobKey(self.last_key)
    }

    pub fn get(&self, key: JobKey) -> Option<&Job> {
        self.index_of(key).map(|index| &self.table[index])
    }

    pub fn get_mut(&mut self, key: JobKey) -> Option<&mut Job> {
        self.index_of(key).map(|index| &mut self.table[index])
    }

    /// Every job, those without a number too.
    pub fn all(&self) -> impl DoubleEndedIterator<Item = &Job> {
        self.table.iter()
    }

    /// The jobs that `jobs` lists.
    pub fn numbered(&self) -> impl DoubleEndedIterator<Item = &Job> {
        self.all().filter(|job| job.number.is_some())
    }

    /// `%+` and `%-`: the latest, with stopped jobs before the others.
    pub fn current_and_previous(&self) -> [Option<JobKey>; 2] {
        let rank = |job: &&Job| (job.is_stopped(), job.touched);
        let best = |taken: Option<JobKey>| {
            let others = self.numbered().filter(|job| Some(job.key) != taken);
            others.max_by_key(rank).map(|job| job.key)
        };
        let current = best(None);
        [current, best(current)]
    }

    pub fn remembered_status(&self, pid: Pid) -> Option<Status> {
        let known = self.unclaimed.iter().chain(&self.remembered);
        known
            .rev()
            .find(|known| known.0 == pid)
            .map(|known| known.1)
    }

    /// Takes the first of the jobs that have left the table unannounced whose last
    /// process `is_wanted`.
    pub fn claim(
        &mut self,
        is_wanted: impl Fn(Pid) -> bool,
    ) -> Option<(Pid, Status)> {
        let index = self.unclaimed.iter().position(|job| is_wanted(job.0))?;
        self.unclaimed.remove(index)
    }

    pub fn forget_statuses(&mut self) {
        self.unclaimed.clear();
        self.remembered.clear();
    }

    pub fn remove(&mut self, key: JobKey) -> Option<Job> {
        self.index_of(key).map(|index| self.table.remove(index))
    }

    /// Takes an ended job out of the table; `wait` still knows its status.
    pub fn retire(&mut self, key: JobKey) {
        let Some(job) = self.remove(key) else { return };
        self.remembered
            .extend(job.pids().map(|pid| (pid, job.status())));
        let excess = self.remembered.len().saturating_sub(MOST_REMEMBERED);
        self.remembered.drain(..excess);
    }

    /// Keeps the table small in a script that never waits.
    fn prune(&mut self) {
        let is_crowded = self.table.len() > 2 * MOST_ENDED_JOBS;
        let listed = if is_crowded {
            self.table.len() - MOST_ENDED_JOBS
        } else {
            0
        };
        let is_due = |(index, job): &(usize, &Job)| {
            (job.is_detached || *index < listed && job.number.is_some())
                && job.has_ended()
        };
        let due: Vec<_> = self
            .table
            .iter()
            .enumerate()
            .filter(is_due)
            .map(|(_, job)| {
                (
                    job.key,
                    job.number.and(job.pids().next_back()),
                    job.status(),
                )
            })
            .collect();
        for (key, pid, status) in due {
            self.unclaimed.extend(pid.map(|pid| (pid, status)));
            self.retire(key);
        }
    }

    /// Gives a job the next free number, and returns it.
    pub fn give_number(&mut self, key: JobKey) -> usize {
        let next = self
            .numbered()
            .filter_map(|job| job.number)
            .max()
            .unwrap_or(0)
            + 1;
        self.get_mut(key)
            .map_or(next, |job| *job.number.get_or_insert(next))
    }

    fn record(&mut self, pid: Pid, state: State) {
        self.count_of_ended += usize::from(state.has_ended());
        for job in self.table.iter_mut().rev() {
            let mut processes = job.processes.iter_mut();
            if let Some(process) =
                processes.find(|it| it.pid == pid && !it.state.has_ended())
            {
                process.state = state;
                job.last_change = Some(state);
                return;
            }
        }
    }

    /// Notes what has become of the children, without waiting.
    pub fn reap(&mut self) {
        while let Ok(Some((pid, state))) = process::wait_any(WaitOptions {
            block: false,
            stops: self.has_control,
        }) {
            self.record(pid, state);
        }
    }

    /// How many children have ended since this was last asked.
    pub fn take_count_of_ended(&mut self) -> usize {
        std::mem::take(&mut self.count_of_ended)
    }

    /// A subshell can list its parent's jobs, but not wait for them.
    fn enter_subshell(&mut self) {
        self.table.retain(|job| job.number.is_some());
        self.table
            .iter_mut()
            .for_each(|job| job.is_inherited = true);
        self.forget_statuses();
        self.generation = lazy_fork::generation();
        (self.has_control, self.terminal) = (false, None);
    }

    pub fn forget_inherited(&mut self) {
        self.table.retain(|job| !job.is_inherited);
    }

    pub fn has_control(&self) -> bool {
        self.has_control
    }
}
