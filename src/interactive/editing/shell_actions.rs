//! The keys that need the shell: `bind -x`, and expanding or editing the line.

use super::Editing;
use crate::builtins::{bind, corrected_directory, history};
use crate::env::vars::{Attributes, Scalar};
use crate::env::{PROGRAM, Result};
use crate::exec::Shell;
use crate::interactive::complete::quoting;
use crate::interactive::hooks::aside;
use crate::interactive::keyboard::Request;
use crate::interactive::keyboard::line::Line;
use crate::keymap::function::{Direction, Motion, ShellAction, WordKind};
use crate::keymap::notation;
use crate::syntax::Name;
use crate::syntax::draft::Draft;
use crate::text::units::unquote;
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
    pub(super) fn serve(&mut self, request: Request) -> Result<bool> {
        let mut line = self.keyboard.line.clone();
        let mut is_accepted = false;
        let is_done = match request {
            Request::Command(command) => self.run_bound(&command, &mut line)?,
            Request::ShellAction(action) => {
                let is_done = self.run_action(action, &mut line)?;
                is_accepted =
                    action == ShellAction::EditAndRun && is_done.is_some();
                is_done
            }
            Request::Menu(key) => {
                self.keyboard.menu =
                    self.completer().take_menu_key(key, &mut line);
                Some(())
            }
            _ => {
                self.show_candidates(self.is_list_offered, &line);
                Some(())
            }
        };
        self.keyboard.rings_bell |= is_done.is_none();
        self.keyboard.undoably(|keyboard| keyboard.line = line);
        self.keyboard.keys = bind::keys(self.shell);
        Ok(is_accepted)
    }

    /// `None` if it failed.
    fn run_action(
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
                    _ => self.console.erase(),
                }
                return Ok(Some(()));
            }
            ShellAction::Dump(letter) => {
                let letter = self
                    .keyboard
                    .count
                    .map_or(letter, |_| letter.to_ascii_lowercase());
                return Ok(self.print(&bind::listing(
                    &self.keyboard.keys,
                    self.keyboard.keymap,
                    letter,
                )));
            }
            ShellAction::ShowMacro => {
                return Ok(self.print(&join!(
                    notation::encode(&self.keyboard.memory.recorded),
                    "\n"
                )));
            }
            ShellAction::ShowVersion => {
                return Ok(self.print(&join!(
                    PROGRAM,
                    " ",
                    env!("CARGO_PKG_VERSION"),
                    "\n"
                )));
            }
            ShellAction::ScreenRow(direction) => {
                line.point = line.target(
                    Motion::Character(direction),
                    self.console.size().columns,
                );
                return Ok(Some(()));
            }
            ShellAction::CorrectSpelling => {
                let start = line.word_edge(
                    line.point,
                    WordKind::Shell,
                    Direction::Backward,
                );
                let word = start
                    ..line.word_edge(
                        start,
                        WordKind::Shell,
                        Direction::Forward,
                    );
                let typed = &line.text[word.clone()];
                let path = corrected_directory(&unquote(typed));
                (
                    word,
                    path.map(|path| quoting::like_typed(&path, b"", false)),
                )
            }
            ShellAction::ExpandHistoryAndAliases => {
                let text = with_history(self.shell, &line.text);
                (whole, text.map(|text| with_aliases(self.shell, &text)))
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

    /// Writes text under the line, which is then drawn anew.
    fn print(&mut self, text: &[u8]) -> Option<()> {
        self.leave_line("");
        self.console.write(text);
        Some(())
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
