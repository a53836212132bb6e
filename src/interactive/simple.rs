//! `SHELL_EDITOR=simple`: the shell's prompt through rustyline.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use rustyline::completion::FilenameCompleter;

use super::complete::context::Context;
use super::screen::Prompt;
use crate::builtins::completion::names_of;
use crate::env::{Env, Field, Flow, Result};
use crate::exec::{Answer, Question, Shell};
use crate::keymap::compspec::Action;
use crate::line_editor::{Complete, Entry, HISTORY_SIZE, TerminalEditor};
use crate::syntax::draft::Expected;
use crate::sys::fd;
use crate::sys::fs::{self, Access};
use crate::text::join;

pub fn is_chosen(env: &Env) -> bool {
    env.text_of("SHELL_EDITOR")
        .is_some_and(|it| it == b"simple")
}

/// It lasts from one line to the next, with the keys that were typed ahead.
#[derive(Default)]
pub struct SimplePrompt(Option<TerminalEditor>);

impl SimplePrompt {
    /// `None` without a terminal, or with a deadline, which rustyline cannot keep.
    pub fn ask(
        &mut self,
        shell: &mut Shell,
        question: &Question,
    ) -> Option<Result<Answer>> {
        shell.retake_terminal();
        if self.0.is_none() {
            self.0 = TerminalEditor::open().ok();
        }
        let editor = self.0.as_mut().filter(|_| question.deadline.is_none())?;
        let entries = shell.rt.history.entries();
        let recent =
            entries.range(entries.len().saturating_sub(HISTORY_SIZE)..);
        editor.set_history(
            recent.filter_map(|it| String::from_utf8(it.text.to_vec()).ok()),
        );
        editor.set_completion(completion(shell));
        let prompt = Prompt::new(question.prompt);
        let _ = fd::write_all(fd::STDERR, prompt.head.as_bytes());
        Some(match editor.read(&prompt.plain(), &prompt.styled()) {
            Entry::Line(line) => Ok(Answer::Line(line)),
            Entry::Interrupted => Err(Flow::Interrupt),
            Entry::End => Ok(Answer::End),
        })
    }
}

/// The programs in the directories of a `$PATH` whose names start with a word.
fn programs(search_list: &[u8], word: &[u8]) -> Vec<Field> {
    let directories = search_list.split(|&byte| byte == b':');
    let entries =
        directories.flat_map(|it| Path::new(OsStr::from_bytes(it)).read_dir());
    let wanted = entries.flatten().flatten().filter(|entry| {
        entry.file_name().as_bytes().starts_with(word)
            && fs::can(Access::X_OK, entry.path().as_os_str().as_bytes())
    });
    wanted
        .map(|entry| entry.file_name().as_bytes().to_vec())
        .collect()
}

/// Completes commands, variables and files. The editor outlasts any loan of the
/// shell, so this works from a copy of its names and runs no `complete` function.
fn completion(shell: &mut Shell) -> Box<Complete> {
    let kinds = [
        Action::Alias,
        Action::Keyword,
        Action::Function,
        Action::Enabled,
    ];
    let commands = kinds.map(|kind| names_of(shell, kind, b"")).concat();
    let variables = names_of(shell, Action::Variable, b"");
    let search_list = shell.env.search_list();
    Box::new(move |line, point| {
        let context = Context::new(line.as_bytes(), point, join!("="));
        let typed = context.typed();
        let (start, mut names) = match context.variable {
            Some(_) => {
                let sigil = line[..point].rfind(['$', '{']);
                (sigil.map_or(point, |at| at + 1), variables.clone())
            }
            None if context.expected == Expected::Command
                && !typed.contains(&b'/') =>
            {
                (
                    context.start,
                    [commands.clone(), programs(&search_list, typed)].concat(),
                )
            }
            None => {
                let found = FilenameCompleter::new().complete_path(line, point);
                let (start, files) = found.unwrap_or_default();
                return (
                    start,
                    files.into_iter().map(|it| it.replacement).collect(),
                );
            }
        };
        names.retain(|name| name.starts_with(context.text_from(start)));
        names.sort();
        names.dedup();
        (
            start,
            names.into_iter().flat_map(String::from_utf8).collect(),
        )
    })
}
