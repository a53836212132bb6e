//! What a person may have meant by a command that does not exist.

use super::Shell;
use crate::diagnostic::{Message, nearest, printable};
use crate::env::Field;
use crate::source::invisible;
use crate::sys::dir;
use crate::sys::fs::{self, Access};
use crate::text::{self, join, quote};

const KEYWORDS: [&str; 11] = [
    "case", "do", "done", "elif", "else", "esac", "fi", "for", "if", "then",
    "while",
];

/// A character in a command's name that cannot be seen in the script.
fn hidden_cause(name: &[u8]) -> Option<String> {
    if name.trim_ascii_end().contains(&b'\r') {
        let cause = "a carriage return alone does not end a line here: use LF";
        return Some(cause.to_owned());
    }
    invisible::space_in(name).map(invisible::blame)
}

fn slip(words: &[Field]) -> Option<String> {
    const BRACKETS: &str =
        "`[` and `]` are words of their own: write `[ \"$x\" ]`, with spaces";
    const DOLLAR: &str = "the name before `=` has no `$`: write `name=value`";
    const RETURN: &str = "this line ends in a carriage return, though the file's first line does not";
    let (name, shown) = (&words[0], printable(&words[0]));
    let next = words.get(1).map_or(&[][..], Vec::as_slice);
    let is_assigned = matches!(next, [b'=', ..] | [b'+', b'=', ..]);
    Some(match &name[..] {
        _ if is_assigned && text::is_name(name) => format!(
            "an assignment has no spaces around `=`: write `{shown}=value`"
        ),
        [b'[', ..] | [b'i', b'f', b'[', ..] => BRACKETS.to_owned(),
        [b'=', ..] => DOLLAR.to_owned(),
        [.., b'\r'] => RETURN.to_owned(),
        _ if fs::can(Access::X_OK, name) && !fs::is_directory(name) => {
            format!("to run the file in this directory, write `./{shown}`")
        }
        _ => return None,
    })
}

impl Shell<'_> {
    #[cold]
    pub(super) fn report_not_found(&self, words: &[Field]) {
        let advice = || {
            hidden_cause(&words[0]).or_else(|| slip(words)).or_else(|| {
                Some(format!(
                    "did you mean `{}`?",
                    nearest(&words[0], self.command_names())?
                ))
            })
        };
        let text =
            join!(quote::if_unprintable(&words[0]), ": command not found");
        let name = self
            .env
            .running
            .current_command()
            .and_then(|command| command.word_naming(&words[0]));
        let mut message = Message::from(&text).at(name).with_help(advice);
        // A log gets no advice, but bash's message would hide this cause.
        message.log_lines.extend(
            hidden_cause(&words[0]).map(|cause| join!("note: ", cause)),
        );
        self.env.report(message);
    }

    fn command_names(&self) -> Vec<Vec<u8>> {
        let builtins = self
            .rt
            .builtins
            .all()
            .map(|builtin| builtin.0.name)
            .chain(KEYWORDS)
            .map(|name| name.as_bytes().to_vec());
        let functions = self
            .env
            .functions
            .iter()
            .map(|definition| definition.function.name.to_vec());
        let mut names: Vec<_> = builtins
            .chain(functions)
            .chain(self.env.aliases.keys().cloned())
            .collect();
        for directory in self.env.search_list().split(|&byte| byte == b':') {
            let _ = dir::for_each_entry(directory, |name, _| {
                names.push(name.to_vec())
            });
        }
        names
    }
}
