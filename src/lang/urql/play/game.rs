//! Carries out commands.

use super::console::Console;
use super::flow::Flow;
use super::html::Html;
use super::labels::{Label, Labels};
use super::menu::{Button, Destination};
use crate::lang::urql::dialect::Dialect;
use crate::lang::urql::error::{Error, Problem};
use crate::lang::urql::load::Line;
use crate::lang::urql::open_text::OpenText;
use crate::lang::urql::read::{Choice, Command};
use crate::lang::urql::special::Style;
use crate::lang::urql::text::{Name, is_blank, is_too_long};
use crate::lang::urql::value::{Value, parse_number};
use crate::lang::urql::world::World;
use crate::source::LineColumn;

/// How many commands may run without input or a pause.
const MOST_COMMANDS: u32 = 1_000_000;

#[derive(PartialEq)]
pub enum Stop {
    /// The buttons are to be offered.
    End,
    Quit,
}

pub struct Game<'a> {
    lines: &'a [Line<'a>],
    pub labels: &'a Labels<'a>,
    pub world: World,
    pub buttons: Vec<Button<'a>>,
    /// Of the last command that was started.
    pub place: LineColumn,
    flow: Flow<'a>,
    html: Html,
    commands_left: u32,
}

impl<'a> Game<'a> {
    pub fn new(
        lines: &'a [Line<'a>],
        labels: &'a Labels<'a>,
        dialect: Dialect,
    ) -> Self {
        let in_order = labels.in_order();
        let mut world = World::new(dialect, in_order.iter().map(|it| it.name));
        if let [Label { name, line: 0 }, ..] = in_order {
            world.count_visit(name);
        }
        Self {
            lines,
            labels,
            world,
            buttons: Vec::new(),
            place: LineColumn { line: 1, column: 1 },
            flow: Flow::new(lines),
            html: Html::default(),
            commands_left: MOST_COMMANDS,
        }
    }

    pub fn restart(&mut self) {
        *self = Self::new(self.lines, self.labels, self.world.dialect);
    }

    /// Follows the button at `index`.
    pub fn choose(&mut self, index: usize) -> Result<(), Problem> {
        let button = self.buttons.remove(index);
        let caption = Value::string(&button.caption)?;
        self.world
            .assign(Name::new("last_btn_caption".to_owned()), caption);
        match button.destination {
            Destination::Label(label) => {
                self.buttons.clear();
                self.world.move_to(label.name);
                self.jump(label);
            }
            Destination::Code(code) => self.flow.jump_to_code(code),
            Destination::Phantom => {}
        }
        let common = self.labels.find(&self.world.common_label());
        common.map_or(Ok(()), |common| self.call(common))
    }

    /// Calls an item's action, after which the game stops again.
    pub fn act(&mut self, action: Label) -> Result<(), Problem> {
        self.flow.jump(self.lines.len());
        self.call(action)
    }

    pub fn run(&mut self, console: &mut Console) -> Result<Stop, Error> {
        self.commands_left = MOST_COMMANDS;
        // A `<style>` that is never closed must not hide the rest of the game.
        self.html = Html::default();
        loop {
            let outcome = match self.flow.next(&self.world) {
                Ok(Some((command, place))) => {
                    self.place = place;
                    self.count_command()
                        .and_then(|()| self.execute(command, console))
                }
                Ok(None) => Ok(self.end()),
                Err(fault) if fault.problem.is_skipped() => {
                    self.place = fault.place;
                    self.count_command()
                        .and_then(|()| self.warn(fault.problem, console))
                }
                Err(error) => return Err(error),
            };
            if let Some(stop) = outcome.map_err(|it| it.at(self.place))? {
                return Ok(stop);
            }
        }
    }

    fn count_command(&mut self) -> Result<(), Problem> {
        self.commands_left = self
            .commands_left
            .checked_sub(1)
            .ok_or(Problem::RunawayLoop)?;
        Ok(())
    }

    fn warn(
        &self,
        problem: Problem,
        console: &mut Console,
    ) -> Result<Option<Stop>, Problem> {
        console.warn(&problem.at(self.place))?;
        Ok(None)
    }

    fn execute(
        &mut self,
        command: Command<'a>,
        console: &mut Console,
    ) -> Result<Option<Stop>, Problem> {
        if command.texts().into_iter().any(is_too_long) {
            return Err(Problem::TooLong);
        }
        let world = &mut self.world;
        match command {
            Command::If(condition) => {
                if !condition.evaluate(world)?.is_true() {
                    self.flow.skip_branch(world)?;
                }
            }
            Command::Print {
                text,
                links,
                ends_line,
            } => {
                self.print(text, ends_line, console)?;
                links
                    .into_iter()
                    .for_each(|link| self.add_button(link, true));
            }
            Command::Button(button) => self.add_button(button, false),
            Command::Goto(label) => {
                if let Some(label) = self.labels.find(&label) {
                    self.jump(label);
                }
            }
            Command::Proc(label) => {
                if let Some(label) = self.labels.find(&label) {
                    self.call(label)?;
                }
            }
            Command::End => return Ok(self.end()),
            Command::ForgetProcs => self.flow.forget_calls(),
            Command::Javascript => {
                return self.warn(Problem::Javascript, console);
            }
            Command::Assign(name, value) => {
                if name.key == "javascript" {
                    console.warn(&Problem::Javascript.at(self.place))?;
                }
                world.assign(name, value.evaluate(world)?)
            }
            Command::Input(name) => return self.input(name, console),
            Command::AnyKey(name) => return self.any_key(name, console),
            Command::Tokens(text) => {
                world.cut_into_tokens(&text.evaluate(world)?)?
            }
            Command::AddItem(item, amount) => {
                let count =
                    world.count_of(&item) + amount.evaluate(world)?.as_number();
                world.set_count(item, Value::number(count)?.as_number());
            }
            Command::RemoveItem(item) => world.set_count(item, 0.0),
            Command::RemoveItems => world.remove_items(),
            Command::UnsetVariables => world.unset_variables(),
            Command::ClearScreen => {
                self.buttons.clear();
                console.clear()?;
            }
            Command::ClearButtons => self.buttons.retain(|it| it.is_link),
            Command::ClearLinks => self.buttons.retain(|it| !it.is_link),
            Command::Pause(time) => {
                if console.pause(time.evaluate(world)?.as_number())? {
                    self.commands_left = MOST_COMMANDS;
                }
            }
            Command::Quit => return Ok(Some(Stop::Quit)),
            Command::Media(_) => {}
        }
        Ok(None)
    }

    fn print(
        &mut self,
        text: OpenText,
        ends_line: bool,
        console: &mut Console,
    ) -> Result<(), Problem> {
        let mut text = match self.world.dialect.has_html() {
            true if self.html.may_change(&text) => self.html.render(&text),
            _ => text.into_string(),
        };
        text.extend((ends_line && !self.html.is_hiding()).then_some('\n'));
        Ok(console.print(&text, self.world.color(Style::Text))?)
    }

    fn add_button(
        &mut self,
        Choice { target, caption }: Choice<'a>,
        is_link: bool,
    ) {
        let caption = caption.trimmed();
        let caption = match self.world.dialect.has_html() {
            true => Html::default()
                .render(&caption)
                .trim_end_matches('\n')
                .to_owned(),
            false => caption.into_string(),
        };
        let destination = match (self.labels.find(&target.label), target.code) {
            (Some(label), _) => Destination::Label(label),
            (None, Some(code)) => Destination::Code(code),
            (None, None) => Destination::Phantom,
        };
        self.buttons.push(Button {
            destination,
            caption,
            color: self.world.color(Style::Button),
            is_link,
        });
    }

    fn jump(&mut self, label: Label) {
        self.world.count_visit(label.name);
        self.flow.jump(label.line);
    }

    fn call(&mut self, label: Label) -> Result<(), Problem> {
        self.world.count_visit(label.name);
        self.flow.call(label.line)
    }

    fn end(&mut self) -> Option<Stop> {
        (!self.flow.come_back()).then_some(Stop::End)
    }

    fn input(
        &mut self,
        name: Name,
        console: &mut Console,
    ) -> Result<Option<Stop>, Problem> {
        let Some(answer) = console.ask(self.world.color(Style::Text))? else {
            return Ok(Some(Stop::Quit));
        };
        self.commands_left = MOST_COMMANDS;
        let value = match parse_number(answer.trim_matches(is_blank)) {
            Some(number) if !self.world.holds_string(&name) => {
                Value::number(number)?
            }
            _ => Value::string(&answer)?,
        };
        self.world.assign(name, value);
        Ok(None)
    }

    fn any_key(
        &mut self,
        name: Option<Name>,
        console: &mut Console,
    ) -> Result<Option<Stop>, Problem> {
        let Some(key) = console.wait_for_key()? else {
            return Ok(Some(Stop::Quit));
        };
        self.commands_left = MOST_COMMANDS;
        if let Some(name) = name {
            self.world
                .assign(name, Value::Number(u32::from(key).into()));
        }
        Ok(None)
    }
}
