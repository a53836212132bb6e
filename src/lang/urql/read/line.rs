//! Follows a line through its commands and branches.

use super::command::{Command, Ending};
use super::cursor::{Code, Cursor};
use super::lexer::Lexer;
use super::reader::Reader;
use super::{parser, skip};
use crate::lang::urql::dialect::Dialect;
use crate::lang::urql::error::{Error, Problem, Syntax};
use crate::lang::urql::load::{Content, Line, Node};
use crate::lang::urql::text::DEEPEST;
use crate::lang::urql::world::World;
use crate::source::LineColumn;

/// How far a line has been read. A `proc` keeps one to come back to.
pub struct Reading<'a> {
    cursor: Cursor<'a>,
    /// What ended the last command.
    ending: Ending,
    /// The depth of each `if` that still lacks its `else`.
    open_ifs: Vec<usize>,
    /// How many `if`s the next command is inside.
    depth: usize,
}

impl<'a> Reading<'a> {
    pub fn new(nodes: &'a [Node<'a>]) -> Self {
        Self::at(Cursor::new(nodes))
    }

    /// Has nothing left, which spares each jump the parsing of an empty line.
    pub fn finished() -> Self {
        Self {
            ending: Ending::Line,
            ..Self::new(&[])
        }
    }

    pub fn of_code(code: Code<'a>) -> Self {
        Self::at(Cursor::of_code(code))
    }

    fn at(cursor: Cursor<'a>) -> Self {
        Self {
            cursor,
            ending: Ending::More,
            open_ifs: Vec::new(),
            depth: 0,
        }
    }

    /// The next command of the running branch, and where it starts. After an
    /// error the faulty command has been passed, so reading can go on.
    pub fn next(
        &mut self,
        world: &World,
    ) -> Result<Option<(Command<'a>, LineColumn)>, Error> {
        while self.ending == Ending::More {
            let mut place = LineColumn { line: 1, column: 1 };
            let mut start = self.cursor.clone();
            match self.parse(world, &mut place, &mut start) {
                Ok(Some(command)) => return Ok(Some((command, place))),
                Ok(None) => {}
                Err(problem) => {
                    self.skip_command(start, world.dialect);
                    return Err(problem.at(place));
                }
            }
        }
        Ok(None)
    }

    /// Goes from the `then` just read to its `else`, or to the end of the line.
    pub fn skip_branch(&mut self, dialect: Dialect) -> Result<(), Problem> {
        let reader = Reader::skipping(&mut self.cursor, dialect);
        self.ending = skip::to_else(&mut Lexer::new(reader))?;
        self.enter_else();
        Ok(())
    }

    fn skip_command(&mut self, start: Cursor<'a>, dialect: Dialect) {
        self.cursor = start;
        let mut lexer = Lexer::new(Reader::skipping(&mut self.cursor, dialect));
        self.ending =
            skip::faulty_command(&mut lexer, !self.open_ifs.is_empty())
                .unwrap_or(Ending::Line);
    }

    /// Goes on after an `else`, if that is what the reading has stopped at.
    fn enter_else(&mut self) -> bool {
        let is_at_else = self.ending == Ending::Else;
        if is_at_else {
            self.depth = self.open_ifs.pop().unwrap_or_default();
            self.ending = Ending::More;
        }
        is_at_else
    }

    /// `start` moves into a substitution that supplies the command.
    fn parse(
        &mut self,
        world: &World,
        place: &mut LineColumn,
        start: &mut Cursor<'a>,
    ) -> Result<Option<Command<'a>>, Problem> {
        let mut reader = Reader::new(&mut self.cursor, world.dialect, world);
        reader.find_start(place)?;
        start.clone_from(reader.cursor);
        let is_in_branch = !self.open_ifs.is_empty();
        let (command, ending) =
            parser::parse(Lexer::new(reader), is_in_branch)?;
        if ending == Ending::Else && !is_in_branch {
            return Err(Syntax::StrayElse.into());
        }
        if let Some(Command::If(_)) = command {
            self.depth += 1;
            self.open_ifs.push(self.depth);
        }
        if self.depth > DEEPEST {
            return Err(Syntax::TooDeep.into());
        }
        self.ending = ending;
        Ok(command)
    }
}

/// `-n`: the faults in both branches of every line that has no substitution.
pub fn check(lines: &[Line], dialect: Dialect) -> Vec<Error> {
    let world = World::new(dialect, []);
    let mut faults = Vec::new();
    for line in lines.iter().filter(|line| !line.has_substitution()) {
        let Content::Code(nodes) = &line.content else {
            continue;
        };
        let mut reading = Reading::new(nodes);
        loop {
            match reading.next(&world) {
                Err(fault) => faults.push(fault),
                Ok(None) if !reading.enter_else() => break,
                Ok(_) => {}
            }
        }
    }
    faults
}
