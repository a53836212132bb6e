//! Coverage as a table for a person.

use std::collections::BTreeMap;

use super::lcov::{Record, Report, hit_and_found};
use crate::diagnostic::printable;

/// Rounded down, so that only all is 100%.
fn percentage((hit, found): (usize, usize)) -> String {
    match (hit * 1000).checked_div(found) {
        Some(share) => format!("{}.{}%", share / 10, share % 10),
        None => "-".to_owned(),
    }
}

/// Such as `3, 7-9`. A range runs over the lines that have no command.
fn missed(lines: &BTreeMap<u32, u64>) -> String {
    let lines: Vec<_> = lines
        .iter()
        .map(|(&line, &count)| (line, count > 0))
        .collect();
    let ranges =
        lines
            .chunk_by(|a, b| a.1 == b.1)
            .filter_map(|run| match run {
                [(line, false)] => Some(line.to_string()),
                [(first, false), .., (last, _)] => {
                    Some(format!("{first}-{last}"))
                }
                _ => None,
            });
    ranges.collect::<Vec<_>>().join(", ")
}

fn scores(record: &Record) -> [(usize, usize); 3] {
    [
        hit_and_found(&record.lines),
        hit_and_found(&record.functions),
        hit_and_found(&record.branches),
    ]
}

/// Paths in `directory` are shown without it.
pub fn table(report: &Report, directory: &[u8]) -> String {
    let mut rows = vec![
        ["lines", "functions", "branches", "file", "missed lines"]
            .map(String::from),
    ];
    let row = |scores: [(usize, usize); 3], name: String, missed: String| {
        let [lines, functions, branches] = scores.map(percentage);
        [lines, functions, branches, name, missed]
    };
    let mut total = [(0, 0); 3];
    for (path, record) in &report.0 {
        let inside = path
            .strip_prefix(directory)
            .and_then(|it| it.strip_prefix(b"/"));
        let scores = scores(record);
        rows.push(row(
            scores,
            printable(inside.unwrap_or(path)),
            missed(&record.lines),
        ));
        for (sum, (hit, found)) in total.iter_mut().zip(scores) {
            *sum = (sum.0 + hit, sum.1 + found);
        }
    }
    match report.0.len() {
        0 => return "coverage: no file was run\n".to_owned(),
        1 => {}
        _ => rows.push(row(total, "total".to_owned(), String::new())),
    }
    let width = rows
        .iter()
        .map(|row| row[3].chars().count())
        .max()
        .unwrap_or(0);
    let line = |[lines, functions, branches, name, missed]: [String; 5]| {
        let line = format!(
            "{lines:>6}  {functions:>9}  {branches:>8}  {name:width$}  {missed}"
        );
        line.trim_end().to_owned() + "\n"
    };
    rows.into_iter().map(line).collect()
}
