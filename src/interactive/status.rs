//! What the right edge of the default prompt shows: a failed status, a long
//! command's time, the directory and the git branch.

use std::time::Duration;

use super::screen::{Row, width_of};
use crate::env::{self, Env};
use crate::sys::fs;
use crate::text::join;

pub const DEFAULT_PROMPT: &str = "% ";
const LONG: Duration = Duration::from_secs(2);

#[derive(Clone, Copy)]
pub struct Finished {
    pub status: env::Status,
    pub duration: Duration,
}

/// Decides, from one prompt to the next, whether there is a status.
pub struct StatusWatch {
    /// The command since the last prompt.
    pub finished: Option<Finished>,
    /// The user has chosen a prompt, be it one like the default.
    is_off: bool,
    was_default: bool,
}

fn has_default_prompt(env: &Env) -> bool {
    env.text_of("PS1")
        .is_some_and(|it| it == DEFAULT_PROMPT.as_bytes())
}

impl StatusWatch {
    pub fn new(env: &Env) -> Self {
        Self {
            finished: None,
            is_off: env.derived.is_ps1_assigned,
            was_default: true,
        }
    }

    /// A `PS1` that is changed and put back, as by a virtual environment, gets
    /// its status back too.
    pub fn look(&mut self, env: &mut Env) -> Option<Status> {
        let is_default = has_default_prompt(env);
        let was_default = std::mem::replace(&mut self.was_default, is_default);
        let is_assigned = std::mem::take(&mut env.derived.is_ps1_assigned);
        self.is_off |= is_assigned && is_default && was_default;
        let (finished, directory) =
            (self.finished.take(), &env.directories.current);
        (is_default && !self.is_off).then(|| Status {
            finished,
            directory: env.abbreviate_home(directory),
            branch: git_branch(directory),
        })
    }
}

pub struct Status {
    finished: Option<Finished>,
    directory: Vec<u8>,
    branch: Option<Vec<u8>>,
}

impl Status {
    pub fn row(&self, columns: usize, has_colors: bool) -> Row {
        let mut row = Row::default();
        let mut add = |text: &[u8], style| {
            if row.width() > 0 {
                row.write(b" ", "");
            }
            row.write(text, if has_colors { style } else { "" });
        };
        if let Some(Finished { status, duration }) = self.finished {
            if status != 0 {
                add(&join!("[", status, "]"), "1;31");
            }
            if duration >= LONG {
                add(spoken(duration).as_bytes(), "33");
            }
        }
        add(&tail_of(&self.directory, columns * 2 / 5), "34");
        if let Some(branch) = &self.branch {
            add(&join!("(", tail_of(branch, columns / 4), ")"), "35");
        }
        row
    }
}

fn spoken(duration: Duration) -> String {
    match duration.as_secs() {
        ..60 => format!("{:.1}s", duration.as_secs_f64()),
        seconds @ ..3600 => format!("{}m{:02}s", seconds / 60, seconds % 60),
        seconds => format!("{}h{:02}m", seconds / 3600, seconds / 60 % 60),
    }
}

/// A path without as many of its first parts as make it too wide.
fn tail_of(mut path: &[u8], width: usize) -> Vec<u8> {
    let mut dots = "";
    while dots.len() + width_of(path) > width
        && let Some(slash) = path.iter().skip(1).position(|&it| it == b'/')
    {
        (dots, path) = ("...", &path[slash + 1..]);
    }
    join!(dots, path)
}

/// The first line of a regular file: opening a FIFO would block.
fn first_line(path: &[u8]) -> Option<Vec<u8>> {
    const LARGEST: i64 = 8192;
    fs::status(path)
        .ok()
        .filter(|it| it.is_regular() && it.0.st_size < LARGEST)?;
    let contents = fs::read_file(path).ok()?;
    Some(
        contents
            .split(|&it| it == b'\n')
            .next()?
            .trim_ascii()
            .to_vec(),
    )
}

/// The branch, or the start of the commit's name if there is none.
fn git_branch(mut directory: &[u8]) -> Option<Vec<u8>> {
    let head = loop {
        let place = join!(directory, "/.git");
        if let Some(head) = first_line(&join!(place, "/HEAD")) {
            break head;
        }
        // In a worktree or a submodule, `.git` is a file that points elsewhere.
        if let Some(line) = first_line(&place) {
            break first_line(&match line.strip_prefix(b"gitdir: ")? {
                target @ [b'/', ..] => join!(target, "/HEAD"),
                target => join!(directory, "/", target, "/HEAD"),
            })?;
        }
        directory = &directory[..memchr::memrchr(b'/', directory)?];
    };
    match head.strip_prefix(b"ref: refs/heads/") {
        // A repository in the reftable format has only this placeholder here.
        Some(b".invalid") => None,
        Some(branch) => Some(branch.to_vec()),
        None => {
            let start = head.get(..7)?;
            start
                .iter()
                .all(u8::is_ascii_hexdigit)
                .then(|| start.to_vec())
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_and_paths_are_kept_short() {
        let times = [2340, 61_000, 3_720_000].map(Duration::from_millis);
        assert_eq!(times.map(spoken), ["2.3s", "1m01s", "1h02m"]);
        assert_eq!(tail_of(b"~/one/two/three", 14), b".../two/three");
        assert_eq!(tail_of(b"/long-name", 4), b"/long-name");
    }
}
