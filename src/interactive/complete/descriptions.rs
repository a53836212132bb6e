//! A few words on a command, a subcommand or an option.

use std::collections::HashMap;

use super::found::Topic;
use super::manual::Manual;
use super::roff::Flag;
use crate::builtins::help_summary;
use crate::exec::Shell;
use crate::text::{self, join};

/// Each is looked up when it first comes into view.
#[derive(Default)]
pub struct Descriptions {
    known: HashMap<Vec<u8>, Option<String>>,
    flags: Option<Vec<Flag>>,
}

impl Descriptions {
    pub fn of(
        &mut self,
        shell: &Shell,
        topic: &Topic,
        word: &[u8],
    ) -> Option<String> {
        if let Some(known) = self.known.get(word) {
            return known.clone();
        }
        let found = match topic {
            Topic::Other => return None,
            Topic::Commands => of_command(shell, word),
            Topic::Arguments(words) if word.starts_with(b"-") => {
                let flags = self
                    .flags
                    .get_or_insert_with(|| Manual::of(shell.env).flags(words));
                let name = word.strip_suffix(b"=").unwrap_or(word);
                let flag = flags.iter().find(|it| {
                    it.name.trim_end_matches('=').as_bytes() == name
                });
                flag.map(|it| it.description.clone())
            }
            Topic::Arguments(words) => match &words[..] {
                [command] => Manual::of(shell.env).summary(&join!(
                    text::base_name(command),
                    "-",
                    word
                )),
                _ => None,
            },
        };
        self.known.insert(word.to_vec(), found.clone());
        found
    }
}

fn of_command(shell: &Shell, name: &[u8]) -> Option<String> {
    if let Some(value) = shell.env.aliases.get(name) {
        return Some(format!("alias for {}", String::from_utf8_lossy(value)));
    }
    if shell.env.functions.find(name).is_some() {
        return Some("function".into());
    }
    let own = help_summary(name).map(|it| it.trim_end_matches('.').to_owned());
    own.or_else(|| Manual::of(shell.env).summary(name))
}
