//! A profile as tables, or as folded stacks.

use std::cmp::Reverse;
use std::time::Duration;

use super::timings::{Profile, Site, Tally};
use crate::diagnostic::{Mask, printable};
use crate::sys::process;

const MOST_ROWS: usize = 20;
const LONGEST_TEXT: usize = 40;

impl Site {
    fn name(&self) -> String {
        match self {
            Self::Function(name) => printable(name),
            Self::Line(file, line) => format!("{}:{line}", printable(file)),
        }
    }
}

fn milliseconds(time: Duration) -> f64 {
    time.as_secs_f64() * 1000.0
}

fn row(site: &Site, tally: &Tally, mask: &Mask) -> String {
    let text = printable(
        mask.hide(&tally.text)
            .split(|&byte| byte == b'\n')
            .next()
            .unwrap_or_default(),
    );
    let text = &text[..text.floor_char_boundary(LONGEST_TEXT)];
    let (own, total) = (milliseconds(tally.own), milliseconds(tally.total));
    format!(
        "{own:10.1} {total:10.1} {:8} {:9}  {}  {text}",
        tally.calls,
        tally.processes,
        site.name()
    )
    .trim_end()
    .to_owned()
        + "\n"
}

pub fn tables(profile: &Profile, mask: &Mask) -> String {
    let mut text = format!(
        "profile: {:.1} ms, processes started: {}\n",
        milliseconds(profile.start.elapsed()),
        process::count_started()
    );
    for (heading, is_of_functions) in [("function", true), ("line", false)] {
        let mut rows: Vec<_> = profile
            .tallies
            .iter()
            .filter(|(site, _)| {
                matches!(site, Site::Function(_)) == is_of_functions
            })
            .collect();
        rows.sort_by_key(|(_, tally)| Reverse(tally.own));
        if !rows.is_empty() {
            text += &format!(
                "\n    own ms   total ms    calls processes  {heading}\n"
            );
        }
        text.extend(
            rows.iter()
                .take(MOST_ROWS)
                .map(|(site, tally)| row(site, tally, mask)),
        );
        if rows.len() > MOST_ROWS {
            text += &format!("{:42}and {} more\n", "", rows.len() - MOST_ROWS);
        }
    }
    text
}

/// `outer;inner microseconds`, a line for each stack.
pub fn folded_stacks(profile: &Profile) -> String {
    let (mut paths, mut text) = (Vec::<String>::new(), String::new());
    for (outer, site, time) in &profile.stacks {
        let name = site.name().replace(';', ",");
        let path = outer
            .map_or(name.clone(), |outer| format!("{};{name}", paths[outer]));
        text += &format!("{path} {}\n", time.as_micros());
        paths.push(path);
    }
    text
}

/// `ranking` has each program's count and path.
pub fn programs(ranking: &[(u64, Vec<u8>)]) -> String {
    let mut text = String::new();
    if !ranking.is_empty() {
        text += "\n    starts  program\n";
    }
    for (count, path) in ranking.iter().take(MOST_ROWS) {
        text += &format!("{count:10}  {}\n", printable(path));
    }
    if ranking.len() > MOST_ROWS {
        text += &format!("{:12}and {} more\n", "", ranking.len() - MOST_ROWS);
    }
    text
}
