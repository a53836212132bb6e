//! A program: instructions by number, entered one at a time or from a file.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use super::error::{Error, Problem};
use super::instruction::{Action, Instruction};
use super::line::Line;
use super::registers::Names;
use crate::diagnostic::LineReport;
use crate::source::decode;
use crate::text::append;

/// No byte says which code page a file is in, so its text is not guessed at.
fn encoding_warning(line: &Line) -> Option<LineReport<'_>> {
    let start = str::from_utf8(&line.text).err()?.valid_up_to();
    Some(LineReport {
        file: &line.file,
        line_number: line.row,
        line: &line.text,
        span: start..start + 1,
        message: b"warning: this text is not UTF-8 and may print wrongly; save the file as UTF-8",
        advice: Some("for a Western code page: iconv -f cp1252 -t utf-8 old.bas > new.bas"),
    })
}

#[derive(Default)]
pub struct Program {
    pub instructions: BTreeMap<i32, Instruction>,
    pub names: Names,
    /// One warning about the encoding is enough for a program.
    has_warned: bool,
}

impl Program {
    pub fn load(name: &[u8], bytes: &[u8]) -> Result<Self, Error> {
        let (mut program, file) = (Self::default(), name.into());
        let text = decode::without_mark(bytes);
        for (row, text) in (1..=u32::MAX).zip(decode::basic_lines(&text)) {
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
                if !self.has_warned
                    && let Some(warning) = encoding_warning(line)
                {
                    warning.show();
                    self.has_warned = true;
                }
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
