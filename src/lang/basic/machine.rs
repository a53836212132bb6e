//! Runs a program.

use super::error::{Error, Problem};
use super::expression::{Expression, Failure, Node};
use super::instruction::{Action, Instruction};
use super::keyword::Keyword;
use super::line::without_blanks;
use super::program::Program;
use super::registers::{Names, Registers};
use super::{number, parser};
use crate::lang::common::{Input, Output};
use crate::line_editor::Entry;
use crate::sys::signal;

/// How many instructions may run without a `read`.
const PATIENCE: u32 = 10_000_000;

/// Flushes the output, however the run ends.
pub fn run(
    program: &Program,
    input: &mut Input,
    output: &mut Output,
) -> Result<(), Error> {
    let mut machine = Machine {
        numbers: program.instructions.keys().copied().collect(),
        instructions: program.instructions.values().collect(),
        names: program.names.clone(),
        registers: Registers::default(),
        values: Vec::new(),
        digits: Vec::new(),
        at: 0,
        oldest_print: 0,
        input,
        output,
    };
    machine.registers.make_room_for(&machine.names);
    let result = machine.run();
    machine.flush().and(result).map_err(|problem| {
        let culprit = match problem {
            Problem::WriteFailed(_) => machine.oldest_print,
            _ => machine.at,
        };
        problem.at(&machine.instructions[culprit].line)
    })
}

struct Machine<'a> {
    /// The BASIC number of each instruction.
    numbers: Vec<i32>,
    instructions: Vec<&'a Instruction>,
    /// A copy, since an answer to `read` may mention new names.
    names: Names,
    registers: Registers,
    values: Vec<f64>,
    digits: Vec<u8>,
    at: usize,
    /// The first `print` whose text is still buffered: the one that would have
    /// failed, had there been no buffer.
    oldest_print: usize,
    input: &'a mut Input,
    output: &'a mut Output,
}

impl Machine<'_> {
    fn run(&mut self) -> Result<(), Problem> {
        let mut patience = PATIENCE;
        // 2 for the instruction after a true `if`, whose ELSE is passed over.
        let mut stride = 1;
        while let Some(&instruction) = self.instructions.get(self.at) {
            patience = patience.checked_sub(1).ok_or(Problem::EndlessLoop)?;
            if signal::any_pending() && signal::take_pending(signal::SIGINT) {
                return Err(Problem::Interrupted);
            }
            let mut next = self.at + std::mem::replace(&mut stride, 1);
            match &instruction.action {
                Action::Let(assignment) => drop(self.evaluate(assignment)?),
                Action::Print(expression) => self.print_value(expression)?,
                Action::PrintText(text) => self.print(text)?,
                Action::PrintNothing => {}
                Action::If(condition) => {
                    (next, stride) = match self.evaluate(condition)? != 0.0 {
                        true => (self.at + 1, 2),
                        false => (self.at + 2, 1),
                    };
                }
                Action::Goto(target) => next = self.find(target)?,
                Action::Read(slot) => {
                    let value = self.read()?;
                    self.registers.set(*slot, value);
                    patience = PATIENCE;
                }
            }
            self.at = next;
        }
        Ok(())
    }

    #[inline]
    fn evaluate(&mut self, expression: &Expression) -> Result<f64, Problem> {
        expression
            .evaluate(&mut self.registers, &mut self.values)
            .map_err(|failure| self.explain(failure, expression))
    }

    #[cold]
    fn explain(&self, failure: Failure, expression: &Expression) -> Problem {
        match failure {
            Failure::DivisionByZero => Problem::DivisionByZero,
            Failure::OutOfRange => Problem::OutOfRange,
            Failure::UnsetRegister(index) => {
                let line = &self.instructions[self.at].line;
                let parameter = &line.text[line.parameter()];
                let name = &parameter[expression.spans[index].clone()];
                Problem::UnsetRegister(without_blanks(name).collect())
            }
        }
    }

    fn find(&mut self, target: &Expression) -> Result<usize, Problem> {
        let value = self.evaluate(target)?;
        let number = value as i32;
        if f64::from(number) == value {
            self.numbers
                .binary_search(&number)
                .or(Err(Problem::NoSuchLine))
        } else if value.fract() == 0.0 {
            Err(Problem::NoSuchLine)
        } else {
            Err(Problem::Malformed(Keyword::Goto))
        }
    }

    fn print_value(&mut self, expression: &Expression) -> Result<(), Problem> {
        let value = self.evaluate(expression)?;
        let mut digits = std::mem::take(&mut self.digits);
        digits.clear();
        number::append_to(&mut digits, value);
        self.print(&digits)?;
        self.digits = digits;
        Ok(())
    }

    fn print(&mut self, text: &[u8]) -> Result<(), Problem> {
        if self.output.is_flushed() {
            self.oldest_print = self.at;
        }
        self.output.write(text).map_err(Problem::WriteFailed)
    }

    fn flush(&mut self) -> Result<(), Problem> {
        self.output.flush().map_err(Problem::WriteFailed)
    }

    fn read(&mut self) -> Result<f64, Problem> {
        self.flush()?;
        match self.input.read_line(self.output) {
            Entry::Line(text) => {
                self.value_of(&text).ok_or(Problem::InvalidInput)
            }
            Entry::Interrupted => Err(Problem::Interrupted),
            Entry::End => Err(Problem::InvalidInput),
        }
    }

    fn value_of(&mut self, answer: &[u8]) -> Option<f64> {
        let expression = parser::parse(answer, &mut self.names).ok();
        self.registers.make_room_for(&self.names);
        let assigns = |node: &Node| matches!(node, Node::Assign(..));
        expression
            .filter(|expression| !expression.nodes.iter().any(assigns))?
            .evaluate(&mut self.registers, &mut self.values)
            .ok()
    }
}
