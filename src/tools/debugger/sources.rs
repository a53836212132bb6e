//! The script's text: showing it, and finding the place for a breakpoint.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::rc::{Rc, Weak};

use crate::diagnostic::{Mask, printable};
use crate::env::Env;
use crate::source::{Origin, Source};
use crate::syntax::ast::{Command, CommandKind, Node};
use crate::sys::{fs, stack};
use crate::tools::walk;

/// Whether the debugger can stop before it; the others only hold commands.
pub fn is_stop(command: &Command) -> bool {
    use CommandKind::*;
    match &command.kind {
        Pipeline(pipeline) => pipeline.stages.len() > 1,
        AndOr(..) | Group(_) | Subshell(_) | If(_) | Loop(_) | Function(_) => {
            false
        }
        _ => true,
    }
}

/// What a message would call it, such as `lib.sh` or `main.sh (eval)`.
pub fn name_of(env: &Env, source: &Source) -> String {
    printable(&env.site(source, "", 0).file)
}

/// Whether the user's `file` means the source that has this name.
pub fn is_named(name: &str, file: &str) -> bool {
    let end = file.trim_start_matches("./");
    name.strip_suffix(end)
        .is_some_and(|rest| rest.is_empty() || rest.ends_with('/'))
        || fs::is_same_file(name.as_bytes(), file.as_bytes())
}

/// The first line from `wanted` on that has a command to stop at.
pub fn line_to_stop_at(text: &[u8], wanted: u32) -> Option<u32> {
    fn search(commands: &[Node], wanted: u32, best: &mut Option<u32>) {
        for node in commands {
            let line = node.first_line;
            if is_stop(node)
                && line >= wanted
                && best.is_none_or(|it| line < it)
            {
                *best = Some(line);
            }
            stack::with_room(|| {
                walk::substitutions(node, &mut |it| search(it, wanted, best));
                walk::bodies(node, &mut |it| search(it, wanted, best));
            });
        }
    }
    let mut best = None;
    search(&walk::commands_of(text), wanted, &mut best);
    best
}

/// A source keeps only what the shell has read so far, so files are read whole
/// when they begin to run, before the script can change directory.
#[derive(Default)]
pub struct Texts(BTreeMap<String, (Weak<Source>, Vec<u8>)>);

impl Texts {
    pub fn keep(&mut self, source: &Rc<Source>) {
        if !matches!(source.origin, Origin::Script | Origin::Sourced) {
            return;
        }
        let name = printable(&source.name);
        let is_kept = self
            .0
            .get(&name)
            .is_some_and(|it| it.0.as_ptr() == Rc::as_ptr(source));
        if !is_kept && let Some(text) = walk::text_of_file(&source.name) {
            self.0.insert(name, (Rc::downgrade(source), text));
        }
    }

    pub fn of_source(&self, env: &Env, source: &Source) -> Vec<u8> {
        let whole = match source.origin {
            Origin::Argument => env.text_of("BASH_EXECUTION_STRING"),
            _ => self.0.get(&name_of(env, source)).map(|it| it.1.clone()),
        };
        let read = source.text();
        whole
            .filter(|it| it.starts_with(&read))
            .unwrap_or_else(|| read.to_vec())
    }

    /// The text of a file that has run, or else of one that can be read now.
    pub fn of_file(&self, file: &str) -> Option<Vec<u8>> {
        let kept = self.0.iter().find(|(name, _)| is_named(name, file));
        kept.map(|(_, it)| it.1.clone())
            .or_else(|| walk::text_of_file(file.as_bytes()))
    }
}

/// Numbered lines, with an arrow at `current`. `text` begins with `first_line`.
pub fn listing(
    text: &[u8],
    first_line: u32,
    shown: RangeInclusive<u32>,
    current: u32,
    mask: &Mask,
) -> String {
    let lines = text
        .strip_suffix(b"\n")
        .unwrap_or(text)
        .split(|&byte| byte == b'\n');
    (first_line..)
        .zip(lines)
        .filter(|(number, _)| shown.contains(number))
        .map(|(number, line)| {
            let arrow = if number == current { "=>" } else { "" };
            format!("{arrow:2} {number:4}  {}\n", printable(&mask.hide(line)))
        })
        .collect()
}
