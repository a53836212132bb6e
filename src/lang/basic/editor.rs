//! The editor: numbered lines go into the program, and the rest are commands.

use std::rc::Rc;

use super::error::{Error, Problem};
use super::line::Line;
use super::machine;
use super::program::Program;
use crate::lang::common::{self, Input, Output};
use crate::line_editor::Entry;
use crate::source::STDIN_NAME;
use crate::sys::signal::{self, Disposition, SIGINT};
use crate::sys::{Errno, fs};

const TITLE: &[u8] = b"BASIC-lite\nType HELP for a list of commands.\n";

const HELP: &[u8] = b"\
HELP         show this list
RUN          run the program
LIST         show the program in line order
NEW          erase the program
LOAD file    replace the program with the one in file
SAVE file    write the program to file
END          leave the editor
N instr arg  add line N (let, print, if, goto, read)
-N           delete line N
";

/// Runs until `END` or the end of input.
pub fn edit(binary_name: &[u8]) {
    let mut editor = Editor {
        binary_name,
        program: Program::default(),
        input: Input::new(),
        output: Output::new(),
        is_over: false,
    };
    // Passing `ulimit -f` is to fail a SAVE, not to take the program along.
    signal::set_disposition(libc::SIGXFSZ, Disposition::Ignore);
    if editor.input.is_terminal() && !signal::was_ignored_on_entry(SIGINT) {
        signal::set_disposition(SIGINT, Disposition::Catch);
    }
    editor.converse();
}

struct Editor<'a> {
    binary_name: &'a [u8],
    program: Program,
    input: Input,
    output: Output,
    is_over: bool,
}

impl Editor<'_> {
    fn converse(&mut self) {
        if self.input.echoes_to(&self.output) {
            self.input.enable_editing();
            self.say(TITLE);
        }
        let stream: Rc<[u8]> = STDIN_NAME.into();
        while !self.is_over {
            match self.input.ask("> ", &mut self.output) {
                Entry::Line(text) => {
                    let line =
                        Line::new(&stream, self.input.line_count(), &text);
                    self.obey(&line).unwrap_or_else(|error| error.show());
                }
                Entry::Interrupted => {}
                Entry::End => self.is_over = true,
            }
        }
    }

    fn obey(&mut self, line: &Line) -> Result<(), Error> {
        if line.text.is_empty() || line.number().is_some() {
            return self.program.enter(line);
        }
        let command = line.text[line.first_word()].to_ascii_uppercase();
        match (&command[..], &line.text[line.rest()]) {
            (b"HELP", []) => self.say(HELP),
            (b"RUN", []) => self.run()?,
            (b"LIST", []) => self.say(&self.program.listing()),
            (b"NEW", []) => {
                self.program = Program::default();
                self.say(b"[Computer]: New program created.\n");
            }
            (b"LOAD", name) => {
                let bytes = read_file(name)
                    .map_err(|error| Problem::CannotLoad(error).at(line))?;
                self.program = Program::load(name, &bytes)?;
                self.say(b"[Computer]: Program loaded from file.\n");
            }
            (b"SAVE", name) => {
                crate::sys::save::save(name, &self.program.listing()).map_err(
                    |error| {
                        let error =
                            Errno::try_from(error).unwrap_or(Errno::EINVAL);
                        Problem::CannotSave(error).at(line)
                    },
                )?;
                self.say(b"[Computer]: Program saved to file.\n");
            }
            (b"END", []) => self.is_over = true,
            _ => return Err(Problem::UnknownCommand.at(line)),
        }
        Ok(())
    }

    fn run(&mut self) -> Result<(), Error> {
        // A Ctrl-C from before the run is not meant for it.
        signal::take_pending(SIGINT);
        let result =
            machine::run(&self.program, &mut self.input, &mut self.output);
        if self.output.is_terminal()
            && result
                .as_ref()
                .is_err_and(|e| e.problem == Problem::Interrupted)
        {
            // The message is to cover the `^C` that the terminal has echoed.
            self.output.steer("\r");
        }
        let _ = self.output.finish_line().and_then(|()| self.output.flush());
        result.map(|()| self.say(b"[Computer]: Ready.\n"))
    }

    fn say(&mut self, text: &[u8]) {
        let written =
            self.output.write(text).and_then(|()| self.output.flush());
        if let Err(error) = written {
            common::write_failed(self.binary_name, error);
        }
    }
}

fn read_file(name: &[u8]) -> Result<Vec<u8>, Errno> {
    // The system would see only what is before a NUL, which is another file.
    if name.contains(&0) {
        return Err(Errno::EINVAL);
    }
    fs::read_file(name)
}
