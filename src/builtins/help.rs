//! `help`.

use super::errors::fail;
use super::help_topics::{Topic, topics};
use super::options::Options;
use crate::env::{Field, Outcome};
use crate::exec::Shell;
use crate::pattern::{self, Pattern};
use crate::sys::fd;
use crate::text::{append, join};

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
        // As in bash, nobody is told if the list cannot be written.
        let _ = fd::write_all(fd::STDOUT, &text);
        return Ok(0);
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
