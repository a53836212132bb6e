//! Carries out commands.

use super::console::{Button, Console};
use super::labels::{Label, Labels};
use crate::lang::common::Place;
use crate::lang::urql::error::{Error, Problem};
use crate::lang::urql::load::{Content, Line};
use crate::lang::urql::read::{Command, Reading};
use crate::lang::urql::text::{Name, is_blank, is_too_long};
use crate::lang::urql::value::{Value, parse_number};
use crate::lang::urql::world::{Style, World};

/// How many commands may run without input or a pause.
const PATIENCE: u32 = 1_000_000;
const MOST_RETURNS: usize = 1000;

#[derive(PartialEq)]
pub enum Stop {
    /// The buttons are to be offered.
    End,
    Quit,
}

/// Where execution goes on.
struct Position<'a> {
    /// What is left of a line that has been started.
    reading: Reading<'a>,
    next_line: usize,
}

impl Position<'_> {
    fn before(next_line: usize) -> Self {
        Self {
            reading: Reading::new(&[]),
            next_line,
        }
    }
}

pub struct Game<'a> {
    lines: &'a [Line<'a>],
    labels: &'a Labels<'a>,
    pub world: World,
    pub buttons: Vec<Button<'a>>,
    /// Of the last command that was started.
    pub place: Place,
    position: Position<'a>,
    returns: Vec<Position<'a>>,
    patience: u32,
}

impl<'a> Game<'a> {
    pub fn new(lines: &'a [Line<'a>], labels: &'a Labels<'a>) -> Self {
        let mut world = World::default();
        if let Some(Content::Label(name)) =
            lines.first().map(|line| &line.content)
        {
            world.count_visit(name);
        }
        Self {
            lines,
            labels,
            world,
            buttons: Vec::new(),
            place: Place { line: 1, column: 1 },
            position: Position::before(0),
            returns: Vec::new(),
            patience: PATIENCE,
        }
    }

    pub fn restart(&mut self) {
        *self = Self::new(self.lines, self.labels);
    }

    /// Follows a button.
    pub fn choose(&mut self, target: Label) {
        self.patience = PATIENCE;
        self.buttons.clear();
        self.world.move_to(target.name);
        self.enter(target);
        if let Some(common) = self.labels.find(&self.world.common_label()) {
            self.call(common);
        }
    }

    pub fn run(&mut self, console: &mut Console) -> Result<Stop, Error> {
        loop {
            let stop = match self.next_command()? {
                Some(command) => self
                    .spend_patience()
                    .and_then(|()| self.execute(command, console))
                    .map_err(|problem| problem.at(self.place))?,
                None => self.end(),
            };
            if let Some(stop) = stop {
                return Ok(stop);
            }
        }
    }

    /// `None` at the end of the file.
    fn next_command(&mut self) -> Result<Option<Command>, Error> {
        loop {
            if let Some((command, place)) =
                self.position.reading.next(&self.world)?
            {
                self.place = place;
                return Ok(Some(command));
            }
            let Some(line) = self.lines.get(self.position.next_line) else {
                return Ok(None);
            };
            self.position.next_line += 1;
            if let Content::Code(nodes) = &line.content {
                self.position.reading = Reading::new(nodes);
            }
        }
    }

    fn spend_patience(&mut self) -> Result<(), Problem> {
        self.patience =
            self.patience.checked_sub(1).ok_or(Problem::RunawayLoop)?;
        Ok(())
    }

    fn execute(
        &mut self,
        command: Command,
        console: &mut Console,
    ) -> Result<Option<Stop>, Problem> {
        if command.texts().into_iter().any(is_too_long) {
            return Err(Problem::TooLong);
        }
        let world = &mut self.world;
        match command {
            Command::If(condition) => {
                if !condition.evaluate(world)?.is_true() {
                    self.position.reading.skip_branch()?;
                }
            }
            Command::Print {
                mut text,
                ends_line,
            } => {
                text.extend(ends_line.then_some('\n'));
                console.print(&text, world.color(Style::Text))?;
            }
            Command::Button { label, caption } => self.buttons.push(Button {
                target: self.labels.find(&label),
                caption,
                color: world.color(Style::Button),
            }),
            Command::Goto(label) => {
                if let Some(label) = self.labels.find(&label) {
                    self.enter(label);
                }
            }
            Command::Proc(label) => match self.labels.find(&label) {
                Some(_) if self.returns.len() == MOST_RETURNS => {
                    return Err(Problem::TooManyProcs);
                }
                Some(label) => self.call(label),
                None => {}
            },
            Command::End => return Ok(self.end()),
            Command::ForgetProcs => self.returns.clear(),
            Command::Assign(name, value) => {
                world.assign(name, value.evaluate(world)?)
            }
            Command::Input(name) => return self.input(name, console),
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
            Command::ClearButtons => self.buttons.clear(),
            Command::Pause(time) => {
                if console.pause(time.evaluate(world)?.as_number())? {
                    self.patience = PATIENCE;
                }
            }
            Command::Quit => return Ok(Some(Stop::Quit)),
            Command::Media(_) => {}
        }
        Ok(None)
    }

    /// Jumps, and gives back where it has jumped from.
    fn enter(&mut self, label: Label) -> Position<'a> {
        self.world.count_visit(label.name);
        std::mem::replace(&mut self.position, Position::before(label.line))
    }

    fn call(&mut self, label: Label) {
        let caller = self.enter(label);
        self.returns.push(caller);
    }

    fn end(&mut self) -> Option<Stop> {
        let Some(caller) = self.returns.pop() else {
            return Some(Stop::End);
        };
        self.position = caller;
        None
    }

    fn input(
        &mut self,
        name: Name,
        console: &mut Console,
    ) -> Result<Option<Stop>, Problem> {
        let Some(answer) = console.ask(self.world.color(Style::Text))? else {
            return Ok(Some(Stop::Quit));
        };
        self.patience = PATIENCE;
        let value = match parse_number(answer.trim_matches(is_blank)) {
            Some(number) if !self.world.holds_string(&name) => {
                Value::number(number)?
            }
            _ => Value::string(&answer)?,
        };
        self.world.assign(name, value);
        Ok(None)
    }
}
