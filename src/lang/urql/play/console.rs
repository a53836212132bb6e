//! What the player sees and types.

use std::time::Duration;

use rustc_hash::FxHashSet;

use crate::diagnostic;
use crate::lang::common::{Input, Output};
use crate::lang::urql::error::{Error, Problem};
use crate::lang::urql::source::Source;
use crate::line_editor::{Entry, LineEditor};
use crate::sys::Result;
use crate::sys::signal::{self, SIGINT};

/// Grey on black, DOS's own, for which the terminal's own colours stand in.
const PLAIN: u8 = 7;

const END_OF_COLOR: &str = "\x1b[m";

/// Bounds the pieces of an unfinished row that wait to become a prompt.
const MOST_HELD: usize = 256;

pub struct Console<'o> {
    input: Input,
    /// Takes the place of `input` when the player is at a terminal.
    editor: Option<LineEditor>,
    /// The unfinished row, with its colours. It may turn out to be a question,
    /// which the editor is to show only once it has the keyboard.
    held: Vec<(String, u8)>,
    source: &'o Source,
    /// The line and column of each warning, or `None` for one given only once.
    warned: FxHashSet<Option<(u32, u32)>>,
    output: &'o mut Output,
    can_clear: bool,
    has_colors: bool,
}

impl<'o> Console<'o> {
    pub fn new(output: &'o mut Output, source: &'o Source) -> Self {
        let input = Input::new();
        let is_dumb =
            std::env::var_os("TERM").is_some_and(|kind| kind == "dumb");
        let can_clear = output.is_terminal() && !is_dumb;
        Self {
            editor: input.echoes_to(output).then(LineEditor::new),
            input,
            held: Vec::new(),
            source,
            warned: FxHashSet::default(),
            output,
            can_clear,
            has_colors: can_clear && !diagnostic::is_color_refused(),
        }
    }

    pub fn print(&mut self, text: &str, color: u8) -> Result<()> {
        if self.editor.is_none() {
            return self.write(text, color);
        }
        let rest = text.trim_end_matches(|c: char| !c.is_control());
        let (finished, rest) = text.split_at(rest.len());
        if !finished.is_empty() || self.held.len() == MOST_HELD {
            self.flush()?;
            self.write(finished, color)?;
        }
        if !rest.is_empty() {
            self.held.push((rest.to_owned(), color));
        }
        Ok(())
    }

    fn flush(&mut self) -> Result<()> {
        for (text, color) in std::mem::take(&mut self.held) {
            self.write(&text, color)?;
        }
        self.output.flush()
    }

    fn write(&mut self, text: &str, color: u8) -> Result<()> {
        if !self.has_colors || color == PLAIN {
            return self.output.write(text.as_bytes());
        }
        // A newline in colour would paint the row that scrolls in.
        for line in text.split_inclusive('\n') {
            let shown = line.trim_end_matches('\n');
            self.output.steer(&color_sequence(color));
            self.output.write(shown.as_bytes())?;
            self.output.steer(END_OF_COLOR);
            self.output.write(&line.as_bytes()[shown.len()..])?;
        }
        self.output.flush()
    }

    pub fn print_plain(&mut self, text: &str) -> Result<()> {
        self.print(text, PLAIN)
    }

    /// Finishes the line, and leaves an empty one.
    pub fn start_paragraph(&mut self) -> Result<()> {
        self.finish_line()?;
        self.output.write(b"\n")
    }

    fn finish_line(&mut self) -> Result<()> {
        if !self.held.is_empty() {
            self.flush()?;
        }
        self.output.finish_line()
    }

    /// Shows a fault that the game survives, unless it has been shown before.
    pub fn warn(&mut self, fault: &Error) -> Result<()> {
        let position = (fault.place.line, fault.place.column);
        let key = (fault.problem != Problem::Javascript).then_some(position);
        if self.warned.insert(key) {
            self.flush()?;
            self.output.make_room_for_message();
            self.source.show(fault);
        }
        Ok(())
    }

    pub fn clear(&mut self) -> Result<()> {
        if !self.can_clear {
            return Ok(());
        }
        self.held.clear();
        self.output.steer("\x1b[H\x1b[2J");
        self.output.note_fresh_line();
        self.output.flush()
    }

    /// Says whether it has really waited.
    pub fn pause(&mut self, milliseconds: f64) -> Result<bool> {
        self.flush()?;
        let time = Duration::from_millis(milliseconds as u64);
        let waits = self.output.is_terminal() && !time.is_zero();
        if waits {
            std::thread::sleep(time);
        }
        Ok(waits)
    }

    /// Reads a line and has it shown. `None` is the end of input.
    pub fn ask(&mut self, color: u8) -> Result<Option<String>> {
        let answer = self.read(LineEditor::read_styled)?;
        if let (Some(answer), None) = (&answer, &self.editor) {
            self.print(&format!("{answer}\n"), color)?;
        }
        Ok(answer)
    }

    /// Reads the answer to the buttons.
    pub fn prompt(&mut self) -> Result<Option<String>> {
        if !self.output.is_terminal() {
            return self.read(LineEditor::read_styled);
        }
        self.print_plain("> ")?;
        self.ask(PLAIN)
    }

    /// Off a terminal the key is the first character of a line.
    pub fn wait_for_key(&mut self) -> Result<Option<char>> {
        let line = self.read(LineEditor::read_key)?;
        Ok(line.map(|line| line.chars().next().unwrap_or('\r')))
    }

    /// Only a game that has ended well gets its last line finished.
    pub fn close(&mut self, has_ended_well: bool) -> Result<()> {
        if has_ended_well {
            self.finish_line()?;
        }
        self.flush()
    }

    /// Gives up the held row, as plain text and with its colours.
    fn take_held(&mut self) -> (String, String) {
        let (mut plain, mut styled) = (String::new(), String::new());
        for (text, color) in self.held.drain(..) {
            plain += &text;
            styled += &match self.has_colors && color != PLAIN {
                true => color_sequence(color) + &text + END_OF_COLOR,
                false => text,
            };
        }
        (plain, styled)
    }

    /// `edit` is given the editor, if there is one, and both forms of a prompt.
    fn read(
        &mut self,
        edit: fn(&mut LineEditor, &str, &str) -> Entry,
    ) -> Result<Option<String>> {
        let is_row_started = !self.output.row().is_empty();
        let held = (!is_row_started).then(|| self.take_held());
        self.flush()?;
        let Some(editor) = &mut self.editor else {
            return Ok(match self.input.read_line(self.output) {
                Entry::Line(line) => Some(text_of(&line)),
                _ => None,
            });
        };
        let (plain, styled) = held.unwrap_or_else(|| {
            let row = text_of(self.output.row());
            let prompt = editor.prompt_after(&row);
            (prompt.to_owned(), prompt.to_owned())
        });
        loop {
            let entry = edit(editor, &plain, &styled);
            self.output.note_fresh_line();
            match entry {
                Entry::Line(line) => return Ok(Some(text_of(&line))),
                Entry::End => return Ok(None),
                Entry::Interrupted if signal::was_ignored_on_entry(SIGINT) => {}
                // The editor has taken the key that would have sent this.
                Entry::Interrupted => signal::die_of(SIGINT),
            }
        }
    }
}

fn text_of(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

fn color_sequence(color: u8) -> String {
    // DOS has blue in the lowest bit, where terminals have red.
    let code = |color: u8| {
        let brightness = if color & 8 == 0 { 30 } else { 90 };
        brightness + [0, 4, 2, 6, 1, 5, 3, 7][usize::from(color & 7)]
    };
    format!("\x1b[{};{}m", code(color & 15), code(color >> 4) + 10)
}
