//! The candidates that a specification yields for a word.

use super::actions::names_of;
use crate::env::vars::{Attributes, Value};
use crate::env::{Field, Fields, Flow, Opt, Result};
use crate::exec::Shell;
use crate::expand::{glob, pattern_options};
use crate::keymap::compspec::{Action, CompletionOptions, Specification};
use crate::pattern::{self, Pattern};
use crate::syntax::Name;
use crate::text::units::{unit_end, unquote};
use crate::text::{chars, join, quote};

/// The status by which a function asks for another try.
const RETRY: i32 = 124;

/// What is being completed. `compgen` knows only the first two.
#[derive(Default)]
pub struct Request<'a> {
    pub command: &'a [u8],
    pub word: &'a [u8],
    /// The command's text, and the cursor's offset in it.
    pub line: &'a [u8],
    pub point: usize,
    pub words: &'a [Field],
    /// Which of the words has the cursor.
    pub index: Option<usize>,
    /// `$COMP_KEY` and `$COMP_TYPE`.
    pub key: u8,
    pub kind: u8,
}

#[derive(Default)]
pub struct Generated {
    pub words: Vec<Field>,
    /// Some are known to name files.
    pub has_files: bool,
    /// The function has loaded the real specification.
    pub wants_retry: bool,
}

pub fn generate(
    shell: &mut Shell,
    given: &Specification,
    request: &Request,
) -> Result<Generated> {
    let (word, mut result) = (request.word, Generated::default());
    for &action in &given.actions {
        let names = names_of(shell, action, word);
        result.has_files |= !names.is_empty()
            && matches!(action, Action::File | Action::Directory);
        result.words.extend(names);
    }
    if let Some(pattern) = &given.glob {
        result.words.extend(glob::paths(shell.env, pattern));
    }
    if let Some(list) = &given.words {
        let start = unquote(word);
        let words = expand_list(shell, list)?.into_iter();
        result
            .words
            .extend(words.filter(|it| it.starts_with(&start)));
    }
    if let Some(function) = &given.function {
        call_function(shell, function, request, &mut result)?;
    }
    if let Some(command) = &given.command {
        result.words.extend(run_command(shell, command, request)?);
    }
    if let Some(filter) = &given.filter {
        apply_filter(shell, filter, word, &mut result.words);
    }
    if given.prefix.is_some() || given.suffix.is_some() {
        let [prefix, suffix] = [&given.prefix, &given.suffix]
            .map(|text| text.as_deref().unwrap_or_default());
        for word in &mut result.words {
            *word = join!(prefix, word, suffix);
        }
    }
    let settings = match &shell.rt.completions.running {
        Some(running) if request.index.is_some() => running.settings,
        _ => given.settings,
    };
    if settings.contains(CompletionOptions::PLUSDIRS)
        || settings.contains(CompletionOptions::DIRNAMES)
            && result.words.is_empty()
    {
        let directories = names_of(shell, Action::Directory, word);
        result.has_files |= !directories.is_empty();
        result.words.extend(directories);
    }
    Ok(result)
}

/// `-W`: split at `$IFS` outside quotes, then expanded, but not as patterns.
fn expand_list(shell: &mut Shell, mut list: &[u8]) -> Result<Vec<Field>> {
    let (ifs, mut fields) = (shell.env.ifs().clone(), Fields::default());
    while !list.is_empty() {
        let mut end = 0;
        while end < list.len() && ifs.separator_at(&list[end..]).is_none() {
            end = unit_end(list, end);
        }
        let piece = &list[..end];
        if piece.iter().any(|byte| b"$`\\'\"{~".contains(byte)) {
            expand_piece(shell, piece, &mut fields)?;
        } else if !piece.is_empty() {
            fields.push(piece);
        }
        let gap = ifs.separator_at(&list[end..]).map_or(0, |found| found.1);
        list = &list[end + gap..];
    }
    Ok(fields.into_vec())
}

fn expand_piece(
    shell: &mut Shell,
    text: &[u8],
    out: &mut Fields,
) -> Result<()> {
    // A quote that is never closed is no error here.
    let is_open = unit_end(&join!(text, " "), last_unit(text)) > text.len();
    if is_open && !text.iter().any(|byte| b"$`".contains(byte)) {
        out.push(&unquote(text));
        return Ok(());
    }
    let word = shell.expander().parse(text, |fragment| fragment.word())?;
    let was_off = shell.env.is_on(Opt::Noglob);
    shell.env.options.set(Opt::Noglob, true);
    let expanded = shell.expander().word(&word, out);
    shell.env.options.set(Opt::Noglob, was_off);
    expanded
}

fn last_unit(text: &[u8]) -> usize {
    let next =
        |&at: &usize| Some(unit_end(text, at)).filter(|&end| end < text.len());
    std::iter::successors(Some(0), next).last().unwrap_or(0)
}

impl Request<'_> {
    /// The command, the word, and the word before it.
    fn arguments(&self) -> [&[u8]; 3] {
        let before = self.index.and_then(|index| index.checked_sub(1));
        let previous = before.and_then(|index| self.words.get(index));
        [self.command, self.word, previous.map_or(&[], Vec::as_slice)]
    }

    /// Runs `step` with the `COMP_` variables set. A command gets them in its
    /// environment, and so without the words.
    fn with_variables<T>(
        &self,
        shell: &mut Shell,
        is_exported: bool,
        step: impl FnOnce(&mut Shell) -> T,
    ) -> T {
        let number = |value: i64| Value::Scalar(value.into());
        let point = chars::count(&self.line[..self.point]);
        let mut values = vec![
            ("COMP_LINE", Value::Scalar(self.line.into())),
            ("COMP_POINT", number(point as i64)),
            ("COMP_KEY", number(self.key.into())),
            ("COMP_TYPE", number(self.kind.into())),
        ];
        if !is_exported {
            values.extend([
                ("COMP_WORDS", Value::list(self.words.iter().cloned())),
                ("COMP_CWORD", number(self.index.map_or(-1, |it| it as i64))),
            ]);
        }
        let names: Vec<_> = values.iter().map(|it| Name::new(it.0)).collect();
        for (name, (_, value)) in names.iter().zip(values) {
            let variable = shell.env.vars.entry(name);
            variable.set_value(value);
            variable.attributes.set(Attributes::EXPORT, is_exported);
        }
        let result = step(shell);
        names
            .iter()
            .for_each(|name| drop(shell.env.take_variable(name)));
        result
    }
}

fn call_function(
    shell: &mut Shell,
    function: &[u8],
    request: &Request,
    result: &mut Generated,
) -> Result<()> {
    let name = Name::new(function);
    if shell.env.functions.get(&name).is_none() {
        let problem = join!("completion: function `", function, "' not found");
        shell.env.report(&problem);
        return Ok(());
    }
    let words = [function].into_iter().chain(request.arguments()).collect();
    let builtin = std::mem::take(&mut shell.env.running.builtin);
    let outcome = request.with_variables(shell, false, |shell| {
        shell.call_function(&name, words)
    });
    shell.env.running.builtin = builtin;
    let reply = shell.env.take_variable(&Name::new("COMPREPLY"));
    result.wants_retry = outcome? == RETRY;
    if let Some(reply) =
        reply.filter(|it| !it.value.is_assoc() && !result.wants_retry)
    {
        let words = reply.value.values().map(|word| word.text().to_vec());
        result.words.extend(words);
    }
    Ok(())
}

/// A line of output each; a backslash keeps a newline in the word.
fn run_command(
    shell: &mut Shell,
    command: &[u8],
    request: &Request,
) -> Result<Vec<Field>> {
    let arguments = request.arguments().map(quote::single).join(&b' ');
    let substitution = join!("$( ", command, " ", arguments, "\n)");
    let output = request.with_variables(shell, true, |shell| {
        shell.expander().template_text(&substitution)
    });
    let output = match output {
        Err(Flow::DiscardCommand(_)) => Vec::new(),
        output => output?,
    };
    let mut words: Vec<Field> = Vec::new();
    for line in output.split(|&byte| byte == b'\n') {
        match words.last_mut() {
            Some(last) if last.ends_with(b"\\") => {
                *last = join!(last, "\n", line)
            }
            _ if line.is_empty() => {}
            _ => words.push(line.to_vec()),
        }
    }
    Ok(words)
}

/// `-X`: `&` stands for the word, and a leading `!` keeps what matches.
fn apply_filter(
    shell: &Shell,
    filter: &[u8],
    word: &[u8],
    words: &mut Vec<Field>,
) {
    let options = pattern_options(shell.env, Some(Opt::Nocasematch));
    let keeps = filter.starts_with(b"!")
        && !(options.extglob && filter.starts_with(b"!("));
    let (mut text, mut bytes) = (Vec::new(), filter[keeps.into()..].iter());
    while let Some(&byte) = bytes.next() {
        match byte {
            b'&' => quote::escape_into(word, pattern::SPECIAL, &mut text),
            b'\\' => text.extend([&byte].into_iter().chain(bytes.next())),
            _ => text.push(byte),
        }
    }
    let pattern = Pattern::new(&text, options);
    words.retain(|word| pattern.matches(word) == keeps);
}
