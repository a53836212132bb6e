//! The keys that need the shell: `bind -x`, and expanding or editing the line.

use super::editing::Editing;
use super::hooks::aside;
use super::keyboard::Request;
use super::keyboard::line::Line;
use crate::builtins::{bind, history};
use crate::env::Result;
use crate::env::vars::{Attributes, Scalar};
use crate::exec::Shell;
use crate::keymap::function::{Direction, ShellAction, WordKind};
use crate::syntax::Name;
use crate::syntax::draft::Draft;
use crate::text::{chars, join, number};

fn with_aliases(shell: &Shell, text: &[u8]) -> Vec<u8> {
    let (mut commands, mut text) = (Draft::parse(text).commands, text.to_vec());
    commands.retain(|word| shell.env.aliases.contains_key(&text[word.clone()]));
    for word in commands.into_iter().rev() {
        let value = text
            .get(word.clone())
            .and_then(|name| shell.env.aliases.get(name));
        if let Some(value) = value {
            text.splice(word, value.iter().copied());
        }
    }
    text
}

fn with_history(shell: &mut Shell, text: &[u8]) -> Option<Vec<u8>> {
    let expanded = shell.rt.history.expand(shell.env, b"", text).ok()?;
    Some(expanded.map_or(text.to_vec(), |it| it.text))
}

impl Editing<'_, '_> {
    /// Says whether the line is to run now.
    pub fn serve(&mut self, request: Request) -> Result<bool> {
        let mut line = self.keyboard.line.clone();
        let mut is_accepted = false;
        let is_done = match request {
            Request::Command(command) => self.run_bound(&command, &mut line)?,
            Request::ShellAction(action) => {
                let is_done = self.run_errand(action, &mut line)?;
                is_accepted =
                    action == ShellAction::EditAndRun && is_done.is_some();
                is_done
            }
            _ => {
                self.list_offered();
                Some(())
            }
        };
        self.keyboard.rings_bell |= is_done.is_none();
        self.keyboard.undoably(|keyboard| keyboard.line = line);
        self.keyboard.keys = bind::keys(self.shell);
        Ok(is_accepted)
    }

    /// `None` if it failed.
    fn run_errand(
        &mut self,
        action: ShellAction,
        line: &mut Line,
    ) -> Result<Option<()>> {
        let (whole, before) = (0..line.text.len(), 0..line.point);
        let (range, text) = match action {
            ShellAction::Complete(offer, subject) => {
                return self.complete(offer, subject, line);
            }
            ShellAction::Redraw
            | ShellAction::ClearScreen
            | ShellAction::ReadInputrc => {
                match action {
                    ShellAction::ClearScreen => self.console.clear_screen(),
                    ShellAction::ReadInputrc => bind::read_inputrc(self.shell),
                    _ => {}
                }
                return Ok(Some(()));
            }
            ShellAction::ExpandAliases => {
                (whole, Some(with_aliases(self.shell, &line.text)))
            }
            ShellAction::ExpandHistory => {
                (whole, with_history(self.shell, &line.text))
            }
            ShellAction::MagicSpace => {
                let typed = &line.text[before.clone()];
                (
                    before,
                    Some(join!(
                        with_history(self.shell, typed)
                            .unwrap_or(typed.to_vec()),
                        " "
                    )),
                )
            }
            ShellAction::ExpandTilde => {
                let start = line.word_edge(
                    line.point,
                    WordKind::Big,
                    Direction::Backward,
                );
                let end =
                    line.word_edge(start, WordKind::Path, Direction::Forward);
                let user = line.text[start..end].strip_prefix(b"~");
                (
                    start..end,
                    user.and_then(|user| {
                        self.shell.expander().tilde_directory(user)
                    }),
                )
            }
            ShellAction::ExpandLine => {
                let text = with_history(self.shell, &line.text)
                    .unwrap_or(line.text.clone());
                let text = with_aliases(self.shell, &text);
                let expanded = self.with_terminal(|shell| {
                    let word = shell
                        .expander()
                        .parse(&text, |fragment| fragment.word())?;
                    shell.expander().text(&word.parts)
                })?;
                (whole, expanded)
            }
            ShellAction::EditAndRun => {
                let text = join!(line.text, "\n");
                let edited = self.with_terminal(|shell| {
                    history::edit_text(
                        shell,
                        b"${VISUAL:-${EDITOR:-vi}}",
                        &text,
                    )
                })?;
                (whole, edited.map(|text| text.trim_ascii_end().to_vec()))
            }
        };
        Ok(text.map(|text| drop(line.replace(range, &text))))
    }

    /// Runs commands that may write to the screen and read keys.
    fn with_terminal<T>(
        &mut self,
        step: impl FnOnce(&mut Shell) -> Result<T>,
    ) -> Result<Option<T>> {
        self.console.erase();
        self.console.release();
        aside(self.shell, step)
    }

    fn run_bound(
        &mut self,
        command: &[u8],
        line: &mut Line,
    ) -> Result<Option<()>> {
        let names = [
            "READLINE_LINE",
            "READLINE_POINT",
            "READLINE_MARK",
            "READLINE_ARGUMENT",
        ]
        .map(Name::new);
        let count = |offset: usize| {
            Some(Scalar::from(chars::count(
                &line.text[..offset.min(line.text.len())],
            ) as i64))
        };
        let values = [
            Some(line.text.clone().into()),
            count(line.point),
            count(line.mark),
            self.keyboard.count.map(Scalar::from),
        ];
        for (name, value) in names.iter().zip(values) {
            let Some(value) = value else { continue };
            let variable = self.shell.env.vars.entry(name);
            variable
                .attributes
                .set(Attributes::INTEGER, matches!(value, Scalar::Integer(_)));
            variable.attributes |= Attributes::EXPORT;
            variable.set_first(value);
        }
        self.with_terminal(|shell| shell.run_text(command, "bind"))?;
        let [text, point, mark, _] = names.map(|name| {
            let variable = self.shell.env.take_variable(&name)?;
            Some(variable.value.first()?.text().to_vec())
        });
        let text = text.unwrap_or(line.text.clone());
        let offset = |count: Option<Vec<u8>>| {
            let count =
                count.and_then(|it| number::parse(&it)).unwrap_or(i64::MAX);
            chars::offset(
                &text,
                (count.max(0) as usize).min(chars::count(&text)),
            )
        };
        *line = Line {
            point: offset(point),
            mark: offset(mark),
            text,
        };
        Ok(Some(()))
    }
}
