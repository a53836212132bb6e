//! A specification from options, and back.

use crate::builtins::errors::MISUSE;
use crate::builtins::options::Options;
use crate::diagnostic::Message;
use crate::env::{Flow, Result};
use crate::exec::Shell;
use crate::keymap::compspec::{Action, CompletionOptions, Specification};
use crate::text::{append, join, quote};

/// In the order in which they are listed, some with a letter of their own.
const ACTIONS: [(Action, &str, Option<u8>); 24] = [
    (Action::Alias, "alias", Some(b'a')),
    (Action::Builtin, "builtin", Some(b'b')),
    (Action::Command, "command", Some(b'c')),
    (Action::Directory, "directory", Some(b'd')),
    (Action::Export, "export", Some(b'e')),
    (Action::File, "file", Some(b'f')),
    (Action::Group, "group", Some(b'g')),
    (Action::Job, "job", Some(b'j')),
    (Action::Keyword, "keyword", Some(b'k')),
    (Action::Service, "service", Some(b's')),
    (Action::User, "user", Some(b'u')),
    (Action::Variable, "variable", Some(b'v')),
    (Action::ArrayVariable, "arrayvar", None),
    (Action::Binding, "binding", None),
    (Action::Disabled, "disabled", None),
    (Action::Enabled, "enabled", None),
    (Action::Function, "function", None),
    (Action::HelpTopic, "helptopic", None),
    (Action::Hostname, "hostname", None),
    (Action::Running, "running", None),
    (Action::SetOption, "setopt", None),
    (Action::ShoptOption, "shopt", None),
    (Action::Signal, "signal", None),
    (Action::Stopped, "stopped", None),
];

fn refuse(shell: &Shell, message: &[u8]) -> Flow {
    shell.env.complain(message);
    Flow::BuiltinFailed(MISUSE)
}

fn manners() -> impl Iterator<Item = (String, CompletionOptions)> {
    let named = CompletionOptions::all().iter_names();
    named.map(|(name, settings)| (name.to_ascii_lowercase(), settings))
}

/// What the options `-o` name, or with `is_on` false those written `+o`.
pub fn settings(
    shell: &Shell,
    options: &Options,
    is_on: bool,
) -> Result<CompletionOptions> {
    let given = options.given.iter();
    given
        .filter(|given| given.letter == b'o' && given.is_on == is_on)
        .map(|given| {
            let known = manners().find(|it| it.0.as_bytes() == given.value);
            known.map(|known| known.1).ok_or_else(|| {
                refuse(shell, &join!(given.value, ": invalid option name"))
            })
        })
        .collect()
}

pub fn parse(shell: &Shell, options: &Options) -> Result<Specification> {
    let mut actions = Vec::new();
    for given in &options.given {
        let known = ACTIONS.iter().find(|known| match given.letter {
            b'A' => known.1.as_bytes() == given.value,
            letter => known.2 == Some(letter),
        });
        if known.is_none() && given.letter == b'A' {
            let problem = join!(given.value, ": invalid action name");
            return Err(refuse(shell, &problem));
        }
        actions.extend(known.map(|known| known.0));
    }
    actions.sort();
    actions.dedup();
    if let Some(name) = options.value(b'F')
        && name.iter().any(|byte| b"()<>;&| \t\n".contains(byte))
    {
        let problem = Message::not_a_name(name).text;
        return Err(refuse(shell, &problem));
    }
    let value = |letter| options.value(letter).map(<[u8]>::to_vec);
    Ok(Specification {
        settings: settings(shell, options, true)?,
        actions,
        glob: value(b'G'),
        words: value(b'W'),
        prefix: value(b'P'),
        suffix: value(b'S'),
        filter: value(b'X'),
        command: value(b'C'),
        function: value(b'F'),
    })
}

fn shown(name: &[u8]) -> Vec<u8> {
    name.strip_prefix(b"\0")
        .map_or_else(|| quote::if_needed(name), <[u8]>::to_vec)
}

/// The line that would define it again.
pub fn as_command(name: &[u8], given: &Specification) -> Vec<u8> {
    let mut line = join!("complete ");
    for (word, _) in manners().filter(|it| given.settings.contains(it.1)) {
        append!(&mut line, "-o ", word, " ");
    }
    for known in ACTIONS.iter().filter(|it| given.actions.contains(&it.0)) {
        match known.2 {
            Some(letter) => append!(&mut line, "-", letter, " "),
            None => append!(&mut line, "-A ", known.1, " "),
        }
    }
    for (option, value) in [
        ("-G ", &given.glob),
        ("-W ", &given.words),
        ("-P ", &given.prefix),
        ("-S ", &given.suffix),
        ("-X ", &given.filter),
        ("-C ", &given.command),
    ] {
        if let Some(value) = value {
            append!(&mut line, option, quote::single(value), " ");
        }
    }
    if let Some(function) = &given.function {
        append!(&mut line, "-F ", quote::if_needed(function), " ");
    }
    join!(line, shown(name), "\n")
}

pub fn as_compopt(name: &[u8], settings: CompletionOptions) -> Vec<u8> {
    let mut line = join!("compopt ");
    for (word, flag) in manners() {
        let sign = if settings.contains(flag) {
            "-o "
        } else {
            "+o "
        };
        append!(&mut line, sign, word, " ");
    }
    join!(line, shown(name), "\n")
}
