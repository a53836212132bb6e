//! Programmable completion: `complete`, `compgen` and `compopt`, and the
//! making of candidates, which Tab shares with them.
//!
//! Takes a compspec and a word, and gives candidates. Start at `generate`.

mod actions;
mod files;
mod generate;
mod package;
mod specification;

use std::rc::Rc;

use super::errors::{MISUSE, bad_operand, fail, for_each, not_a_name, usage};
use super::io::indexed_array;
use super::options::Options;
use crate::env::{Field, Fields, Flow, Outcome, Result, Status};
use crate::exec::Shell;
use crate::expand::Mode;
use crate::keymap::compspec::{
    Action, CompletionOptions, DEFAULT, EMPTY_LINE, FIRST_WORD, Specification,
};
use crate::text::{append, is_name, join};
pub use actions::names_of;
pub use files::{FileKind, expand_directory, files};
pub use generate::{Request, generate};
pub use package::load_package;

const GENERATORS: &str = "abcdefgjksuvo:A:G:W:F:C:X:P:S:";

/// The operands, or what `-D`, `-E` or `-I` puts in their place.
fn subjects(options: &Options) -> Vec<Field> {
    [(b'D', DEFAULT), (b'E', EMPTY_LINE), (b'I', FIRST_WORD)]
        .into_iter()
        .find(|special| options.last_of(&[special.0]).is_some())
        .map_or(options.operands.to_vec(), |special| vec![special.1.into()])
}

fn unknown(shell: &Shell, name: &[u8]) -> Flow {
    let name = name.strip_prefix(b"\0").unwrap_or(name);
    bad_operand(shell, name, "no completion specification")
}

fn find(shell: &Shell, name: &[u8]) -> Result<Rc<Specification>> {
    let found = shell.rt.completions.get(name).cloned();
    found.ok_or_else(|| unknown(shell, name))
}

pub fn complete(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    let options =
        Options::parse(shell, arguments, &format!("{GENERATORS}prDEI"))?;
    let given = Rc::new(specification::parse(shell, &options)?);
    let names = subjects(&options);
    if options.has(b'p') || options.given.is_empty() && names.is_empty() {
        return list(shell, &names);
    }
    match (options.has(b'r'), names.is_empty()) {
        (true, true) => shell.rt.completions.clear(),
        // Until a first one is defined, bash misses none.
        (true, false) if shell.rt.completions.listed().is_empty() => {}
        (true, false) => {
            return for_each(&names, |name| {
                let was_there = shell.rt.completions.remove(name);
                was_there.then_some(()).ok_or_else(|| unknown(shell, name))
            });
        }
        (false, true) => return Err(usage(shell)),
        (false, false) => {
            for name in &names {
                package::before_definition(shell, name, &given)?;
                shell.rt.completions.set(name, given.clone());
            }
        }
    }
    Ok(0)
}

fn list(shell: &mut Shell, names: &[Field]) -> Outcome {
    let mut text = Vec::new();
    if names.is_empty() {
        for (name, found) in shell.rt.completions.listed() {
            text.extend(specification::as_command(&name, &found));
        }
    }
    let status = for_each(names, |name| {
        text.extend(specification::as_command(name, &*find(shell, name)?));
        Ok(())
    })?;
    Ok(shell.print(&text)?.max(status))
}

pub fn compgen(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    let options = Options::parse(shell, arguments, &format!("{GENERATORS}V:"))?;
    let array = options.value(b'V');
    if let Some(array) = array.filter(|array| !is_name(array)) {
        not_a_name(shell, array);
        return Ok(MISUSE);
    }
    if options.given.is_empty() {
        return Ok(0);
    }
    let given = specification::parse(shell, &options)?;
    for letter in [b'F', b'C'].into_iter().filter(|&it| options.has(it)) {
        shell.env.complain(&join!(
            "warning: -",
            letter,
            " option may not work as you expect"
        ));
    }
    let word = options.operands.first().map_or(&[][..], Vec::as_slice);
    let request = Request {
        command: b"compgen",
        word,
        ..Request::default()
    };
    let mut found = generate(shell, &given, &request)?.words;
    if found.is_empty()
        && given.settings.contains(CompletionOptions::BASHDEFAULT)
    {
        found = names_by_sigil(shell, word).unwrap_or_default();
    }
    if found.is_empty() && given.settings.contains(CompletionOptions::DEFAULT) {
        found = names_of(shell, Action::File, word);
    }
    if let Some(array) = array {
        let name = indexed_array(shell, array)?;
        let items: Fields = found.iter().cloned().collect();
        let is_stored = shell.expander().assign_array(
            &name,
            None,
            items.into(),
            Mode::Replace,
        )?;
        return Ok(Status::from(found.is_empty() || !is_stored));
    }
    let mut text = Vec::new();
    found.iter().for_each(|word| append!(&mut text, word, "\n"));
    Ok(shell.print(&text)?.max(Status::from(found.is_empty())))
}

/// The completions of `$name`, `${name`, `~user` and `@host`.
pub fn names_by_sigil(shell: &mut Shell, word: &[u8]) -> Option<Vec<Field>> {
    let (action, sigil, closer) = match word {
        _ if word.contains(&b'/') => return None,
        [b'$', b'{', ..] => (Action::Variable, "${", "}"),
        [b'$', ..] => (Action::Variable, "$", ""),
        [b'~', ..] => (Action::User, "~", ""),
        [b'@', ..] if shell.env.is_on(crate::env::Opt::Hostcomplete) => {
            (Action::Hostname, "@", "")
        }
        _ => return None,
    };
    let names = names_of(shell, action, &word[sigil.len()..]);
    Some(
        names
            .iter()
            .map(|name| join!(sigil, name, closer))
            .collect(),
    )
}

pub fn compopt(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    let options = Options::parse(shell, arguments, "+o:DEI")?;
    let (added, removed) = (
        specification::settings(shell, &options, true)?,
        specification::settings(shell, &options, false)?,
    );
    let is_query = (added | removed).is_empty();
    let names = subjects(&options);
    if names.is_empty() {
        let Some(running) = &mut shell.rt.completions.running else {
            let problem = b"not currently executing completion function";
            return Err(fail(shell, problem));
        };
        running.settings = (running.settings | added) - removed;
        let line =
            specification::as_compopt(&running.command, running.settings);
        return if is_query { shell.print(&line) } else { Ok(0) };
    }
    for_each(&names, |name| {
        let mut found = find(shell, name)?;
        if is_query {
            shell.print(&specification::as_compopt(name, found.settings))?;
        } else {
            Rc::make_mut(&mut found).settings =
                (found.settings | added) - removed;
            shell.rt.completions.set(name, found);
        }
        Ok(())
    })
}
