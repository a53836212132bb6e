//! The texts of `help.txt`: a line `@ name` (with the form, if it is no
//! builtin), a summary, and details.

use super::TABLE;
use crate::env::Outcome;
use crate::exec::Shell;

pub struct Topic {
    pub name: &'static str,
    form: String,
    pub summary: &'static str,
    details: &'static str,
}

pub fn topics() -> impl Iterator<Item = Topic> {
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

/// The first line of a builtin's or a keyword's text.
pub fn summary(name: &[u8]) -> Option<&'static str> {
    topics()
        .find(|topic| topic.name.as_bytes() == name)
        .map(|it| it.summary)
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
    pub fn shown(&self, style: Option<u8>) -> String {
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

/// `--help` after a builtin.
pub fn of_running(shell: &mut Shell) -> Outcome {
    let topic = topics().find(|topic| topic.name == shell.env.running.builtin);
    shell.print(
        topic
            .map(|topic| topic.shown(None))
            .unwrap_or_default()
            .as_bytes(),
    )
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
