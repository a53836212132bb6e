//! Counts by file, and their form as an LCOV tracefile.

use std::collections::{BTreeMap, BTreeSet};

use super::probes::Probe;
use crate::text::{self, append, join, number};

pub const END_OF_RECORD: &[u8] = b"end_of_record\n";

/// The counts for one file.
#[derive(Default)]
pub struct Record {
    pub lines: BTreeMap<u32, u64>,
    /// By line and name.
    pub functions: BTreeMap<(u32, Vec<u8>), u64>,
    /// By line, block and branch.
    pub branches: BTreeMap<(u32, u32, u32), u64>,
}

/// By absolute path.
#[derive(Default)]
pub struct Report(pub BTreeMap<Vec<u8>, Record>);

fn add<K: Ord>(counts: &mut BTreeMap<K, u64>, key: K, more: u64) {
    let count = counts.entry(key).or_default();
    *count = count.saturating_add(more);
}

/// How many of the things have run, and how many there are.
pub fn hit_and_found<K>(counts: &BTreeMap<K, u64>) -> (usize, usize) {
    (
        counts.values().filter(|&&count| count > 0).count(),
        counts.len(),
    )
}

impl Record {
    /// `counts` are the probe's counters; those that are missing are 0.
    pub fn add_probe(&mut self, probe: &Probe, counts: &[u64]) {
        let mut counts = counts.iter().copied();
        let mut next = || counts.next().unwrap_or(0);
        let runs = next();
        if let Some(line) = probe.line {
            add(&mut self.lines, line, runs);
        }
        if let Some((line, name)) = &probe.function {
            add(&mut self.functions, (*line, name.to_vec()), runs);
        }
        for block in &probe.blocks {
            for branch in 0..block.branches {
                add(
                    &mut self.branches,
                    (block.line, block.number, branch),
                    next(),
                );
            }
        }
    }

    fn read(&mut self, text: &[u8]) {
        let mut function_lines = BTreeMap::new();
        for line in text.split(|&byte| byte == b'\n') {
            self.read_line(line, &mut function_lines);
        }
    }

    fn read_line<'a>(
        &mut self,
        line: &'a [u8],
        function_lines: &mut BTreeMap<&'a [u8], u32>,
    ) -> Option<()> {
        let (tag, fields) = text::split_once(line, b':')?;
        let (first, rest) = text::split_once(fields, b',')?;
        let mut numbers = fields.split(|&byte| byte == b',');
        let mut place = || number::parse_digits::<u32>(numbers.next()?);
        match tag {
            b"DA" => {
                let line = place()?;
                add(
                    &mut self.lines,
                    line,
                    number::parse_digits(numbers.next()?)?,
                );
            }
            b"BRDA" => {
                let key = (place()?, place()?, place()?);
                let count = number::parse_digits(numbers.next()?).unwrap_or(0);
                add(&mut self.branches, key, count);
            }
            b"FN" => _ = function_lines.insert(rest, place()?),
            b"FNDA" => {
                let line = *function_lines.get(rest)?;
                let name =
                    rest.strip_suffix(&join!("@", line)[..]).unwrap_or(rest);
                let count = number::parse_digits(first)?;
                add(&mut self.functions, (line, name.to_vec()), count);
            }
            _ => {}
        }
        Some(())
    }

    fn write_functions(&self, out: &mut Vec<u8>) {
        let (mut names, mut calls) = (BTreeSet::new(), Vec::new());
        for ((line, name), count) in &self.functions {
            // LCOV knows a function by its name alone.
            let name = match names.insert(name) {
                true => name.clone(),
                false => join!(name, "@", *line),
            };
            append!(out, "FN:", *line, ",", name, "\n");
            append!(&mut calls, "FNDA:", *count, ",", name, "\n");
        }
        let (hit, found) = hit_and_found(&self.functions);
        append!(out, calls, "FNF:", found, "\nFNH:", hit, "\n");
    }

    fn write_branches(&self, out: &mut Vec<u8>) {
        let all: Vec<_> = self.branches.iter().collect();
        for block in all.chunk_by(|(a, _), (b, _)| (a.0, a.1) == (b.0, b.1)) {
            let was_reached = block.iter().any(|(_, count)| **count > 0);
            for &(&(line, number, branch), &count) in block {
                append!(out, "BRDA:", line, ",", number, ",", branch, ",");
                match was_reached {
                    true => append!(out, count, "\n"),
                    false => append!(out, "-\n"),
                }
            }
        }
        let (hit, found) = hit_and_found(&self.branches);
        append!(out, "BRF:", found, "\nBRH:", hit, "\n");
    }

    fn write(&self, out: &mut Vec<u8>) {
        self.write_functions(out);
        self.write_branches(out);
        for (&line, &count) in &self.lines {
            append!(out, "DA:", line, ",", count, "\n");
        }
        let (hit, found) = hit_and_found(&self.lines);
        append!(out, "LF:", found, "\nLH:", hit, "\n", END_OF_RECORD);
    }
}

impl Report {
    pub fn record(&mut self, path: &[u8]) -> &mut Record {
        self.0.entry(path.to_vec()).or_default()
    }

    /// Adds the records of a tracefile, but not one that was cut short.
    pub fn read(&mut self, text: &[u8]) {
        let mut start = 0;
        for end in memchr::memmem::find_iter(text, b"\nend_of_record\n") {
            let record = &text[std::mem::replace(&mut start, end + 1)..end];
            let named = match memchr::memmem::find(record, b"\nSF:") {
                Some(at) => Some(&record[at + 4..]),
                None => record.strip_prefix(b"SF:"),
            };
            if let Some((path, rest)) =
                named.and_then(|it| text::split_once(it, b'\n'))
            {
                self.record(path).read(rest);
            }
        }
    }

    pub fn to_lcov(&self) -> Vec<u8> {
        let mut out = Vec::new();
        for (path, record) in &self.0 {
            append!(&mut out, "TN:\nSF:", path, "\n");
            record.write(&mut out);
        }
        out
    }
}
