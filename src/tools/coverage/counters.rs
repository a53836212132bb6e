//! The counts of this process, and the files that they are for.

use std::os::unix::ffi::OsStringExt;
use std::rc::{Rc, Weak};

use rustc_hash::FxHashMap;

use super::lcov::Report;
use super::probes::{self, Probe};
use super::tracefile::as_path;
use crate::source::{Origin, Source};
use crate::syntax::ast::{CommandKind, Function, FunctionBody, Node};
use crate::sys::{fs, lazy_fork, signal};
use crate::tools::walk;

struct File {
    path: Vec<u8>,
    size: usize,
    /// Its probes in the order of the text, as indexes into all probes.
    probes: Vec<usize>,
    /// The probes of the functions that got theirs when called, by their line.
    probes_of_functions: FxHashMap<u32, Vec<usize>>,
    /// Its first reading, until the lines that never ran have been reported.
    unreported: Option<FirstReading>,
}

struct FirstReading {
    source: Rc<Source>,
    /// The functions that get probes only if they are called.
    waiting: Vec<Rc<Function>>,
}

struct Placed {
    probe: Probe,
    file: usize,
    first_counter: usize,
}

/// A file that is being run. One that is sourced again reuses its probes.
struct Reading {
    source: Weak<Source>,
    /// `None` for what is no regular file.
    file: Option<usize>,
    probes_seen: usize,
}

/// A file's name as it was given, its device, its inode and its time.
type Identity = (Rc<[u8]>, fs::FileId, (i64, i64));

#[derive(Default)]
struct Table {
    /// The first is never used, since 0 marks a command without a counter.
    counts: Vec<u64>,
    probes: Vec<Placed>,
}

impl Table {
    /// Gives `node` the counters of the next of the `known` probes, which an
    /// earlier reading of the same text has left, or else new ones.
    fn place(
        &mut self,
        node: &Node,
        probe: Probe,
        file: usize,
        known: &mut Vec<usize>,
        seen: &mut usize,
    ) {
        if known
            .get(*seen)
            .is_none_or(|&it| self.probes[it].probe != probe)
        {
            let first_counter = self.counts.len().max(1);
            self.counts.resize(first_counter + probe.counters(), 0);
            *seen = known.len();
            known.push(self.probes.len());
            self.probes.push(Placed {
                probe,
                file,
                first_counter,
            });
        }
        node.counter
            .set(self.probes[known[*seen]].first_counter as u32);
        *seen += 1;
    }
}

#[derive(Default)]
pub struct Counters {
    /// Which process the counts belong to.
    generation: u32,
    table: Table,
    files: Vec<File>,
    identities: FxHashMap<Identity, Option<usize>>,
    readings: Vec<Reading>,
}

impl Counters {
    /// What was counted before a fork is the parent's to report. That holds
    /// for the virtual part of a subshell too, so no step counts twice.
    #[inline]
    fn notice_fork(&mut self) {
        if self.generation != lazy_fork::generation() {
            self.start_afresh();
        }
    }

    #[cold]
    fn start_afresh(&mut self) {
        self.generation = lazy_fork::generation();
        self.table.counts = vec![0; self.table.counts.len()];
        signal::delay_death_by(signal::SIGPIPE);
        // Dropping these would only copy pages that are shared with the parent.
        for file in &mut self.files {
            std::mem::forget(file.unreported.take());
        }
    }

    #[inline]
    pub fn count(&mut self, counter: usize) {
        self.notice_fork();
        if let Some(count) = self.table.counts.get_mut(counter) {
            *count += 1;
        }
    }

    /// Gives counters to commands that have been read from a file.
    pub fn place(&mut self, source: &Rc<Source>, commands: &[Node]) {
        if !matches!(source.origin, Origin::Script | Origin::Sourced) {
            return;
        }
        let reading = self.reading_of(source);
        let Some(file) = self.readings[reading].file else {
            return;
        };
        // Such a body is not parsed until it is called, and most never are.
        if let [only] = commands
            && let CommandKind::Function(function) = &only.kind
            && matches!(function.body, FunctionBody::Deferred(_))
        {
            let first = self.files[file].unreported.as_mut();
            if let Some(first) =
                first.filter(|it| Rc::ptr_eq(&it.source, source))
            {
                first.waiting.push(function.clone());
            }
            return;
        }
        let seen = &mut self.readings[reading].probes_seen;
        let known = &mut self.files[file].probes;
        probes::plan(commands, &mut |node, probe| {
            self.table.place(node, probe, file, known, seen)
        });
    }

    /// Gives counters to the body of a function that `place` has passed over.
    #[cold]
    pub fn place_body(&mut self, function: &Function) {
        let reading = self.find_reading(&function.source);
        let Some(file) = reading.and_then(|it| self.readings[it].file) else {
            return;
        };
        let functions = &mut self.files[file].probes_of_functions;
        let (known, mut seen) =
            (functions.entry(function.first_line).or_default(), 0);
        probes::plan_body(function, &mut |node, probe| {
            self.table.place(node, probe, file, known, &mut seen)
        });
    }

    fn find_reading(&self, source: &Rc<Source>) -> Option<usize> {
        let is_it = |it: &Reading| it.source.as_ptr() == Rc::as_ptr(source);
        self.readings.iter().rposition(is_it)
    }

    fn reading_of(&mut self, source: &Rc<Source>) -> usize {
        if let Some(index) = self.find_reading(source) {
            return index;
        }
        self.readings.retain(|it| it.source.strong_count() > 0);
        let file = self.file_of(source);
        let source = Rc::downgrade(source);
        self.readings.push(Reading {
            source,
            file,
            probes_seen: 0,
        });
        self.readings.len() - 1
    }

    fn file_of(&mut self, source: &Rc<Source>) -> Option<usize> {
        // This may make a virtual subshell real.
        let status = fs::status(&source.name)
            .ok()
            .filter(fs::Status::is_regular)?;
        self.notice_fork();
        signal::delay_death_by(signal::SIGPIPE);
        let identity = (source.name.clone(), status.id(), status.modified());
        *self.identities.entry(identity).or_insert_with(|| {
            let path = std::fs::canonicalize(as_path(&source.name)).ok()?;
            let path = path.into_os_string().into_vec();
            // LCOV has no way to write such a name.
            if path.contains(&b'\n') {
                return None;
            }
            self.files.push(File {
                path,
                size: status.0.st_size as usize,
                probes: Vec::new(),
                probes_of_functions: FxHashMap::default(),
                unreported: Some(FirstReading {
                    source: source.clone(),
                    waiting: Vec::new(),
                }),
            });
            Some(self.files.len() - 1)
        })
    }

    /// What has been counted since the last call, and a 0 for everything else
    /// in the files that are new.
    pub fn take_report(&mut self) -> Report {
        self.notice_fork();
        let mut report = Report::default();
        let mut next = 0;
        while let Some(skipped) =
            self.table.counts[next..].iter().position(|&it| it > 0)
        {
            let after = self
                .table
                .probes
                .partition_point(|it| it.first_counter <= next + skipped);
            let placed = &self.table.probes[after - 1];
            next = placed.first_counter + placed.probe.counters();
            let counts = &mut self.table.counts[placed.first_counter..next];
            report
                .record(&self.files[placed.file].path)
                .add_probe(&placed.probe, counts);
            counts.fill(0);
        }
        for file in &mut self.files {
            let Some(FirstReading { source, waiting }) = file.unreported.take()
            else {
                continue;
            };
            let record = report.record(&file.path);
            for &index in &file.probes {
                record.add_probe(&self.table.probes[index].probe, &[]);
            }
            for function in waiting {
                probes::plan_body(&function, &mut |_, probe| {
                    record.add_probe(&probe, &[])
                });
            }
            // The shell has not read what follows an `exit` or a `return`.
            if source.text().len() < file.size {
                let text = walk::text_of_file(&file.path).unwrap_or_default();
                let all = walk::commands_of(&text);
                probes::plan(&all, &mut |_, probe| {
                    record.add_probe(&probe, &[])
                });
            }
        }
        report
    }
}
