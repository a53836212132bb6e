//! The names of each kind that `-A` can ask for.

use super::files::{FileKind, files, programs};
use crate::builtins::help_topics;
use crate::env::vars::{Attributes, Variable};
use crate::env::{Field, SET_OPTIONS, SHOPT_OPTIONS, traps};
use crate::exec::Shell;
use crate::keymap::compspec::Action;
use crate::keymap::function::FUNCTIONS;
use crate::sys::process::State;
use crate::sys::{databases, fs};
use crate::text::join;
use crate::text::units::unquote;

const KEYWORDS: &str = "if then else elif fi case esac for select while until \
    do done in function time { } ! [[ ]] coproc";

fn owned<'a>(names: impl IntoIterator<Item = &'a str>) -> Vec<Field> {
    names.into_iter().map(Field::from).collect()
}

/// The names that an action offers, of those that start with `word`.
pub fn names_of(shell: &mut Shell, action: Action, word: &[u8]) -> Vec<Field> {
    let mut names = match action {
        Action::File => return paths(shell, word, FileKind::Any),
        Action::Directory => return paths(shell, word, FileKind::Directory),
        Action::Command => return commands(shell, word),
        Action::Alias => shell.env.aliases.keys().cloned().collect(),
        Action::Variable => variables(shell, |_| true),
        Action::ArrayVariable => variables(shell, |it| it.value.is_array()),
        Action::Export => variables(shell, |it| it.has(Attributes::EXPORT)),
        Action::Binding => owned(FUNCTIONS.iter().map(|known| known.0)),
        Action::Builtin => builtins(shell, |_| true),
        Action::Enabled => builtins(shell, |is_enabled| is_enabled),
        Action::Disabled => builtins(shell, |is_enabled| !is_enabled),
        Action::Function => {
            let sorted = shell.env.functions.sorted();
            sorted.iter().map(|it| it.function.name.to_vec()).collect()
        }
        Action::HelpTopic => owned(help_topics::topic_names()),
        Action::Hostname => hosts(shell),
        Action::Job => jobs(shell, |_| true),
        Action::Running => jobs(shell, |state| state == State::Running),
        Action::Stopped => jobs(shell, |it| matches!(it, State::Stopped(_))),
        Action::Keyword => owned(KEYWORDS.split(' ')),
        Action::SetOption => owned(SET_OPTIONS.iter().map(|it| it.name)),
        Action::ShoptOption => owned(SHOPT_OPTIONS.iter().map(|it| it.name)),
        Action::Signal => (traps::EXIT..=traps::RETURN).map(event).collect(),
        Action::User if word.starts_with(b"~") => {
            let users = databases::users();
            users.iter().map(|name| join!("~", name)).collect()
        }
        Action::User => databases::users(),
        Action::Group => databases::groups(),
        Action::Service => databases::services(),
    };
    names.retain(|name| name.starts_with(word));
    names
}

/// During Tab the word is as it was typed, and a completion function may have
/// quoted it once more.
fn paths(shell: &mut Shell, word: &[u8], kind: FileKind) -> Vec<Field> {
    let word = match &shell.rt.completions.running {
        None => word.to_vec(),
        Some(running) => {
            let (typed, once) = (&running.word, unquote(word));
            let plain = unquote(typed);
            let is_inside_quote =
                matches!(&typed[..], [b'"' | b'\'', rest @ ..] if rest == word);
            match () {
                () if is_inside_quote || once == plain => plain,
                () if *typed != plain => unquote(&once),
                () => once,
            }
        }
    };
    files(shell, &word, kind)
}

fn commands(shell: &mut Shell, word: &[u8]) -> Vec<Field> {
    if word.contains(&b'/') {
        return paths(shell, word, FileKind::Runnable);
    }
    let kinds = [
        Action::Alias,
        Action::Keyword,
        Action::Function,
        Action::Enabled,
    ];
    let mut names = kinds.map(|kind| names_of(shell, kind, word)).concat();
    names.extend(programs(shell, word));
    if names.is_empty() {
        return paths(shell, word, FileKind::Directory);
    }
    names
}

fn variables(shell: &Shell, is_wanted: fn(&Variable) -> bool) -> Vec<Field> {
    let vars = &shell.env.vars;
    let is_listed = |variable: &Variable| {
        (variable.is_assigned() || variable.is_dynamic()) && is_wanted(variable)
    };
    vars.names()
        .iter()
        .filter(|name| vars.get(name).is_some_and(is_listed))
        .map(|name| name.to_vec())
        .collect()
}

fn builtins(shell: &Shell, is_wanted: fn(bool) -> bool) -> Vec<Field> {
    let all = shell.rt.builtins.all();
    owned(all.filter(|it| is_wanted(it.1)).map(|it| it.0.name))
}

/// The first word of each job, the latest first.
fn jobs(shell: &mut Shell, is_wanted: fn(State) -> bool) -> Vec<Field> {
    shell.rt.jobs.reap();
    let jobs = shell.rt.jobs.numbered().rev();
    jobs.filter(|job| is_wanted(job.state()))
        .filter_map(|job| {
            Some(job.text().split(u8::is_ascii_whitespace).next()?.to_vec())
        })
        .collect()
}

fn event(number: traps::Event) -> Field {
    let name = traps::event_name(number);
    match traps::is_signal(number) {
        true if name.parse::<u8>().is_ok() => join!("SIGJUNK(", name, ")"),
        true => join!("SIG", name),
        false => name.into_bytes(),
    }
}

fn hosts(shell: &Shell) -> Vec<Field> {
    let path = shell.env.text_of("HOSTFILE").filter(|it| !it.is_empty());
    let text = fs::read_file(path.as_deref().unwrap_or(b"/etc/hosts"));
    let is_address = |word: &[u8]| word[0].is_ascii_digit();
    let mut names = Vec::new();
    for line in text.unwrap_or_default().split(|&byte| byte == b'\n') {
        let words = line
            .split(u8::is_ascii_whitespace)
            .filter(|word| !word.is_empty())
            .take_while(|word| !word.starts_with(b"#"))
            .enumerate()
            .filter(|&(index, word)| index > 0 || !is_address(word));
        names.extend(words.map(|(_, word)| word.to_vec()));
    }
    names
}
