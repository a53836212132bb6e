//! Turning the lines of a translation into text.

use std::fmt::Write as _;

#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    /// Indented and commented, for people.
    Readable,
    /// Each command on the line that it has in the source, so that the shell's
    /// own messages give that line.
    Aligned,
}

pub struct Line {
    /// Holds line breaks only between commands, never inside a word.
    pub code: String,
    pub indent: usize,
    pub source_line: u32,
}

/// Bash runs a list by recursion, so this puts a very long one, which begins
/// at `start` and has a whole command on each line, into `{ }` groups.
pub fn group_long_list(lines: &mut Vec<Line>, start: usize) {
    const LONGEST: usize = 200;
    while lines.len() - start > LONGEST {
        let list = lines.split_off(start);
        lines.extend(list.chunks(LONGEST).map(|group| {
            let commands: Vec<_> =
                group.iter().map(|line| line.code.as_str()).collect();
            Line {
                code: format!("{{\n{}\n}}", commands.join("\n")),
                ..group[0]
            }
        }));
    }
}

impl Layout {
    /// `preamble` is already readable.
    pub fn render(self, preamble: String, lines: &[Line]) -> String {
        match self {
            Self::Readable => readable(preamble, lines),
            Self::Aligned => aligned(&preamble, lines),
        }
    }
}

fn readable(mut script: String, lines: &[Line]) -> String {
    for line in lines {
        for (index, part) in line.code.split('\n').enumerate() {
            let width = match index {
                _ if part.is_empty() => 0,
                0 => 2 * line.indent,
                _ => 2 * line.indent + 4,
            };
            let _ = writeln!(script, "{:width$}{part}", "");
        }
    }
    script
}

fn aligned(preamble: &str, lines: &[Line]) -> String {
    /// Last words that no `;` may follow. Text from the program is always
    /// quoted, and so cannot be mistaken for one.
    const OPENERS: [&str; 6] = ["{", "(", "||", "then", "do", "else"];
    let lines = lines
        .iter()
        .map(|line| (line.source_line, line.code.as_str()));
    let (mut script, mut current, mut separator) = (String::new(), 1, "");
    for (wanted, code) in std::iter::once((1, preamble)).chain(lines) {
        let parts = code.split('\n').map(str::trim_start);
        for part in
            parts.filter(|part| !part.is_empty() && !part.starts_with('#'))
        {
            if wanted > current {
                script.extend((current..wanted).map(|_| '\n'));
                current = wanted;
            } else {
                script += separator;
            }
            script += part;
            let is_open = part
                .rsplit(' ')
                .next()
                .is_some_and(|word| OPENERS.contains(&word));
            separator = if is_open { " " } else { "; " };
        }
    }
    script + "\n"
}
