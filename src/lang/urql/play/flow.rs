//! Where execution stands, and where each `proc` returns to.

use crate::lang::urql::error::{Error, Problem};
use crate::lang::urql::load::{Content, Line};
use crate::lang::urql::read::{Code, Command, Reading};
use crate::lang::urql::world::World;
use crate::source::LineColumn;

const MOST_RETURNS: usize = 1000;

struct Position<'a> {
    /// What is left of a line that has been started.
    reading: Reading<'a>,
    next_line: usize,
}

impl Position<'_> {
    fn before(next_line: usize) -> Self {
        Self {
            reading: Reading::finished(),
            next_line,
        }
    }
}

pub struct Flow<'a> {
    lines: &'a [Line<'a>],
    position: Position<'a>,
    returns: Vec<Position<'a>>,
}

impl<'a> Flow<'a> {
    pub fn new(lines: &'a [Line<'a>]) -> Self {
        Self {
            lines,
            position: Position::before(0),
            returns: Vec::new(),
        }
    }

    /// `None` at the end of the file.
    pub fn next(
        &mut self,
        world: &World,
    ) -> Result<Option<(Command<'a>, LineColumn)>, Error> {
        loop {
            if let Some(command) = self.position.reading.next(world)? {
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

    pub fn skip_branch(&mut self, world: &World) -> Result<(), Problem> {
        self.position.reading.skip_branch(world.dialect)
    }

    pub fn jump(&mut self, line: usize) {
        self.position = Position::before(line);
    }

    /// Runs `code` as if it were the last line of the file.
    pub fn jump_to_code(&mut self, code: Code<'a>) {
        self.position = Position {
            reading: Reading::of_code(code),
            next_line: self.lines.len(),
        };
    }

    pub fn call(&mut self, line: usize) -> Result<(), Problem> {
        if self.returns.len() == MOST_RETURNS {
            return Err(Problem::TooManyProcs);
        }
        let caller =
            std::mem::replace(&mut self.position, Position::before(line));
        self.returns.push(caller);
        Ok(())
    }

    /// Returns from the innermost call, and says whether there was one.
    pub fn come_back(&mut self) -> bool {
        let caller = self.returns.pop();
        caller.map(|caller| self.position = caller).is_some()
    }

    pub fn forget_calls(&mut self) {
        self.returns.clear();
    }
}
