//! A program: instructions by number, entered one at a time or from a file.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use super::error::{Error, Problem};
use super::instruction::{Action, Instruction};
use super::line::Line;
use super::registers::Names;
use crate::source::decode;
use crate::text::append;

#[derive(Default)]
pub struct Program {
    pub instructions: BTreeMap<i32, Instruction>,
    pub names: Names,
}

impl Program {
    pub fn load(name: &[u8], bytes: &[u8]) -> Result<Self, Error> {
        let (mut program, file) = (Self::default(), name.into());
        let mut text = decode::without_mark(bytes);
        // With CR alone for line ends, a first comment would hide all the rest.
        if text.ends_with(b"\r") && !text.contains(&b'\n') {
            let returns =
                text.to_mut().iter_mut().filter(|byte| **byte == b'\r');
            returns.for_each(|byte| *byte = b'\n');
        }
        for (row, text) in (1..=u32::MAX).zip(decode::lines(&text)) {
            program.enter(&Line::new(&file, row, text))?;
        }
        Ok(program)
    }

    /// Adds or deletes an instruction, or passes over a comment or blank line.
    pub fn enter(&mut self, line: &Line) -> Result<(), Error> {
        if line.text.is_empty() {
            return Ok(());
        }
        match line.number() {
            None => Err(Problem::InvalidNumber),
            Some(number) => self.enter_numbered(number, line),
        }
        .map_err(|problem| problem.at(line))
    }

    fn enter_numbered(
        &mut self,
        number: i32,
        line: &Line,
    ) -> Result<(), Problem> {
        match number.cmp(&0) {
            Ordering::Less => drop(self.instructions.remove(&-number)),
            Ordering::Equal => {}
            Ordering::Greater => {
                let Entry::Vacant(place) = self.instructions.entry(number)
                else {
                    return Err(Problem::DuplicateNumber);
                };
                place.insert(Instruction {
                    action: Action::parse(line, &mut self.names)?,
                    line: line.clone(),
                });
            }
        }
        Ok(())
    }

    /// What `LIST` prints and `SAVE` writes.
    pub fn listing(&self) -> Vec<u8> {
        let mut listing = Vec::new();
        for (number, Instruction { line, .. }) in &self.instructions {
            let keyword = line.text[line.keyword()].to_ascii_uppercase();
            let parameter = &line.text[line.parameter()];
            let gap = if parameter.is_empty() { "" } else { " " };
            append!(&mut listing, number, " ", keyword, gap, parameter, "\n");
        }
        listing
    }
}
