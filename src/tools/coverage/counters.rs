//! The counts of this process, and the files that they are for.

use std::os::unix::ffi::OsStringExt;
use std::rc::{Rc, Weak};

use rustc_hash::FxHashMap;

use super::lcov::Report;
use super::probes::{self, Probe};
use super::tracefile::as_path;
use crate::source::{Origin, Source};
use crate::syntax::ast::Node;
use crate::sys::{fs, lazy_fork, signal};
use crate::tools::walk;

struct File {
    path: Vec<u8>,
    size: usize,
    /// Its probes in the order of the text, as indexes into all probes.
    probes: Vec<usize>,
    /// Its first reading, until the lines that never ran have been reported.
    unreported: Option<Rc<Source>>,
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
type Identity = (Rc<[u8]>, u64, u64, (i64, i64));

#[derive(Default)]
pub struct Counters {
    /// Which process the counts belong to.
    generation: u32,
    /// The first is never used, since 0 marks a command without a counter.
    counts: Vec<u64>,
    probes: Vec<Placed>,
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
        self.counts = vec![0; self.counts.len()];
        signal::delay_death_by(signal::SIGPIPE);
        // Dropping these would only copy pages that are shared with the parent.
        for file in &mut self.files {
            std::mem::forget(file.unreported.take());
        }
    }

    #[inline]
    pub fn count(&mut self, counter: usize) {
        self.notice_fork();
        if let Some(count) = self.counts.get_mut(counter) {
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
        let seen = &mut self.readings[reading].probes_seen;
        let known = &mut self.files[file].probes;
        probes::plan(commands, &mut |node, probe| {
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
        });
    }

    fn reading_of(&mut self, source: &Rc<Source>) -> usize {
        let is_it = |it: &Reading| it.source.as_ptr() == Rc::as_ptr(source);
        if let Some(index) = self.readings.iter().rposition(is_it) {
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
        let (device, inode) = (status.0.st_dev, status.0.st_ino);
        let identity = (source.name.clone(), device, inode, status.modified());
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
                unreported: Some(source.clone()),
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
            self.counts[next..].iter().position(|&it| it > 0)
        {
            let after = self
                .probes
                .partition_point(|it| it.first_counter <= next + skipped);
            let placed = &self.probes[after - 1];
            next = placed.first_counter + placed.probe.counters();
            let counts = &mut self.counts[placed.first_counter..next];
            report
                .record(&self.files[placed.file].path)
                .add_probe(&placed.probe, counts);
            counts.fill(0);
        }
        for file in &mut self.files {
            let Some(source) = file.unreported.take() else {
                continue;
            };
            let record = report.record(&file.path);
            for &index in &file.probes {
                record.add_probe(&self.probes[index].probe, &[]);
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
