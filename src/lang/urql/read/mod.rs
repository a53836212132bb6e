//! Reading a line, one command at a time.
//!
//! The parser pulls tokens from the lexer, the lexer pulls characters from the
//! reader, and the reader evaluates a substitution only when its first
//! character is asked for. Nothing looks past the `&` that ends a command.

mod command;
mod keyword;
mod lexer;
mod open_text;
mod operators;
mod parser;
mod reader;
mod skip;
mod substitution;

pub use command::Command;

use super::error::{Error, Problem, Syntax};
use super::load::{Content, Line, Node};
use super::text::DEEPEST;
use super::world::World;
use crate::lang::common::Place;
use command::Ending;
use lexer::Lexer;
use reader::{Cursor, Reader};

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
        Self {
            cursor: Cursor::new(nodes),
            ending: Ending::More,
            open_ifs: Vec::new(),
            depth: 0,
        }
    }

    /// The next command of the running branch, and where it starts.
    pub fn next(
        &mut self,
        world: &World,
    ) -> Result<Option<(Command, Place)>, Error> {
        while self.ending == Ending::More {
            let mut place = Place { line: 1, column: 1 };
            let command = self.parse(world, &mut place);
            if let Some(command) =
                command.map_err(|problem| problem.at(place))?
            {
                return Ok(Some((command, place)));
            }
        }
        Ok(None)
    }

    /// Goes from the `then` just read to its `else`, or to the end of the line.
    pub fn skip_branch(&mut self) -> Result<(), Problem> {
        self.ending =
            skip::to_else(&mut Lexer::new(Reader::skipping(&mut self.cursor)))?;
        self.enter_else();
        Ok(())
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

    fn parse(
        &mut self,
        world: &World,
        place: &mut Place,
    ) -> Result<Option<Command>, Problem> {
        let mut reader = Reader::new(&mut self.cursor, world);
        reader.find_start(place)?;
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

/// `-n`: parses both branches of every line whose text is known beforehand.
pub fn check(lines: &[Line]) -> Result<(), Error> {
    let world = World::default();
    for line in lines.iter().filter(|line| !line.has_substitution()) {
        if let Content::Code(nodes) = &line.content {
            let mut reading = Reading::new(nodes);
            while reading.next(&world)?.is_some() || reading.enter_else() {}
        }
    }
    Ok(())
}
