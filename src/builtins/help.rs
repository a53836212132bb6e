//! `help`, and `--help` after a builtin. The texts are in `help.txt`: a line
//! `@ name` (with the form, if it is no builtin), a summary, and details.

use super::TABLE;
use super::errors::fail;
use super::options::Options;
use crate::env::{Field, Outcome};
use crate::exec::Shell;
use crate::pattern::{self, Pattern};
use crate::text::{append, join};

struct Topic {
    name: &'static str,
    form: String,
    summary: &'static str,
    details: &'static str,
}

fn topics() -> impl Iterator<Item = Topic> {
    include_str!("help.txt")
        .split("@ ")
        .skip(1)
        .filter_map(|entry| {
            let (heading, text) = entry.split_once('\n')?;
            let (summary, details) = text.split_once('\n')?;
            let (name, form) =
                heading.split_once(" = ").unwrap_or((heading, heading));
            let usage = TABLE
                .iter()
                .find(|builtin| builtin.name == name)
                .map_or("", |builtin| builtin.usage);
            Some(Topic {
                name,
                form: format!("{form} {usage}").trim_end().to_owned(),
                summary,
                details: details.trim_end(),
            })
        })
}

pub fn topic_names() -> impl Iterator<Item = &'static str> {
    topics().map(|topic| topic.name)
}

impl Topic {
    fn indented_text(&self) -> String {
        let details = (!self.details.is_empty())
            .then_some("")
            .into_iter()
            .chain(self.details.lines());
        [self.summary]
            .into_iter()
            .chain(details)
            .map(|line| format!("    {line}\n"))
            .collect()
    }

    /// `style` is the option that chose it.
    fn shown(&self, style: Option<u8>) -> String {
        let Self {
            name,
            form,
            summary,
            ..
        } = self;
        match style {
            Some(b'd') => format!("{name} - {summary}\n"),
            Some(b's') => format!("{name}: {form}\n"),
            Some(_) => format!(
                "NAME\n    {name} - {summary}\n\nSYNOPSIS\n    {form}\n\nDESCRIPTION\n{}",
                self.indented_text()
            ),
            None => format!("{name}: {form}\n{}", self.indented_text()),
        }
    }
}

pub fn of_running(shell: &mut Shell) -> Outcome {
    let topic = topics().find(|topic| topic.name == shell.env.builtin);
    shell.print(
        topic
            .map(|topic| topic.shown(None))
            .unwrap_or_default()
            .as_bytes(),
    )
}

pub fn help(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    let options = Options::parse(shell, arguments, "dms")?;
    let mut text = Vec::new();
    let Some(last) = options.operands.last() else {
        append!(
            &mut text,
            "The builtins and the syntax of this shell. `help NAME' tells more about one.\n\n"
        );
        topics().for_each(|topic| {
            append!(
                &mut text,
                format!("  {:11} {}\n", topic.name, topic.summary)
            )
        });
        return shell.print(&text);
    };
    let style = b"dms".iter().copied().find(|&letter| options.has(letter));
    for wanted in options.operands {
        let pattern = Pattern::new(wanted, pattern::Options::default());
        let matches = |topic: &Topic| {
            topic.name.as_bytes() == wanted
                || pattern.matches(topic.name.as_bytes())
        };
        let has_match = topics().any(|topic| matches(&topic));
        for topic in topics().filter(|topic| {
            if has_match {
                matches(topic)
            } else {
                topic.name.as_bytes().starts_with(wanted)
            }
        }) {
            append!(&mut text, topic.shown(style));
        }
    }
    if text.is_empty() {
        return Err(fail(
            shell,
            &join!(
                "no help topics match `",
                last,
                "'.  Try `help help' or `man -k ",
                last,
                "' or `info ",
                last,
                "'."
            ),
        ));
    }
    shell.print(&text)
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_builtin_has_a_text() {
        for builtin in super::TABLE {
            assert!(
                super::topics().any(|topic| topic.name == builtin.name),
                "{}",
                builtin.name
            );
        }
    }
}
