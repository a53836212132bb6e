//! What the player sees and types.

use std::time::Duration;

use super::labels::Label;
use crate::interactive::editor::Entry;
use crate::lang::common::{Input, Output};
use crate::lang::urql::text::{is_blank, is_digits};
use crate::lang::urql::value::format_number;
use crate::lang::urql::world::{Style, World};
use crate::source::explain;
use crate::sys::{Result, fd};

/// Grey on black, DOS's own, for which the terminal's own colours stand in.
const PLAIN: u8 = 7;

pub struct Button<'a> {
    /// `None` for a phantom.
    pub target: Option<Label<'a>>,
    pub caption: String,
    pub color: u8,
}

pub enum Choice<'a> {
    Go(Label<'a>),
    Restart,
    Quit,
}

pub struct Console<'o> {
    input: Input,
    output: &'o mut Output,
    can_clear: bool,
    has_colors: bool,
}

impl<'o> Console<'o> {
    pub fn new(output: &'o mut Output) -> Self {
        let is_dumb =
            std::env::var_os("TERM").is_some_and(|kind| kind == "dumb");
        let can_clear = output.is_terminal() && !is_dumb;
        Self {
            input: Input::new(),
            output,
            can_clear,
            has_colors: can_clear && !explain::is_color_refused(),
        }
    }

    pub fn print(&mut self, text: &str, color: u8) -> Result<()> {
        if !self.has_colors || color == PLAIN {
            return self.output.write(text.as_bytes());
        }
        // A newline in colour would paint the row that scrolls in.
        for line in text.split_inclusive('\n') {
            let shown = line.trim_end_matches('\n');
            self.output.steer(&color_sequence(color));
            self.output.write(shown.as_bytes())?;
            self.output.steer("\x1b[m");
            self.output.write(&line.as_bytes()[shown.len()..])?;
        }
        self.output.flush()
    }

    pub fn clear(&mut self) -> Result<()> {
        if !self.can_clear {
            return Ok(());
        }
        self.output.steer("\x1b[H\x1b[2J");
        self.output.note_fresh_line();
        self.output.flush()
    }

    /// Says whether it has really waited.
    pub fn pause(&mut self, milliseconds: f64) -> Result<bool> {
        self.output.flush()?;
        let time = Duration::from_millis(milliseconds as u64);
        let waits = self.output.is_terminal() && !time.is_zero();
        if waits {
            std::thread::sleep(time);
        }
        Ok(waits)
    }

    /// Reads a line and has it shown. `None` is the end of input.
    pub fn ask(&mut self, color: u8) -> Result<Option<String>> {
        let answer = self.read_line()?;
        if let Some(answer) = &answer
            && !self.input.echoes_to(self.output)
        {
            self.print(&format!("{answer}\n"), color)?;
        }
        Ok(answer)
    }

    pub fn offer<'a>(
        &mut self,
        buttons: &[Button<'a>],
        world: &World,
    ) -> Result<Choice<'a>> {
        self.output.finish_line()?;
        self.output.write(b"\n")?;
        for (number, button) in (1..).zip(buttons) {
            let note = if button.target.is_none() {
                " // phantom"
            } else {
                ""
            };
            self.print(
                &format!("[{number}] {}{note}\n", button.caption),
                button.color,
            )?;
        }
        while let Some(answer) = self.prompt()? {
            match answer.trim_matches(|c| is_blank(c) || c == '\r') {
                "q" | "Q" => break,
                "r" | "R" => {
                    self.output.write(b"> restart\n")?;
                    return Ok(Choice::Restart);
                }
                "i" | "I" => {
                    self.print(&inventory(world), world.color(Style::Text))?
                }
                answer => match chosen(buttons, answer) {
                    Some((
                        number,
                        button @ Button {
                            target: Some(target),
                            ..
                        },
                    )) => {
                        let echo = format!("> [{number}] {}\n", button.caption);
                        self.print(&echo, button.color)?;
                        return Ok(Choice::Go(*target));
                    }
                    _ => drop(fd::write_all(fd::STDERR, b"invalid choice\n")),
                },
            }
        }
        Ok(Choice::Quit)
    }

    /// Only a game that has ended well gets its last line finished.
    pub fn close(&mut self, has_ended_well: bool) -> Result<()> {
        if has_ended_well {
            self.output.finish_line()?;
        }
        self.output.flush()
    }

    fn prompt(&mut self) -> Result<Option<String>> {
        if !self.output.is_terminal() {
            return self.read_line();
        }
        self.output.write(b"> ")?;
        self.ask(PLAIN)
    }

    fn read_line(&mut self) -> Result<Option<String>> {
        self.output.flush()?;
        Ok(match self.input.read_line(self.output) {
            Entry::Line(line) => {
                Some(String::from_utf8_lossy(&line).into_owned())
            }
            Entry::Interrupted | Entry::End => None,
        })
    }
}

/// The button that an answer names, with its number.
fn chosen<'b, 'a>(
    buttons: &'b [Button<'a>],
    answer: &str,
) -> Option<(usize, &'b Button<'a>)> {
    let number: usize = match answer {
        "" if buttons.len() == 1 => 1,
        _ if is_digits(answer) => answer.parse().ok()?,
        _ => return None,
    };
    Some((number, buttons.get(number.checked_sub(1)?)?))
}

fn inventory(world: &World) -> String {
    let items = world.items();
    if items.is_empty() {
        return "(empty)\n".to_owned();
    }
    items
        .iter()
        .map(|item| {
            format!("{}: {}\n", item.spelling, format_number(item.count))
        })
        .collect()
}

fn color_sequence(color: u8) -> String {
    // DOS has blue in the lowest bit, where terminals have red.
    let code = |color: u8| {
        let brightness = if color & 8 == 0 { 30 } else { 90 };
        brightness + [0, 4, 2, 6, 1, 5, 3, 7][usize::from(color & 7)]
    };
    format!("\x1b[{};{}m", code(color & 15), code(color >> 4) + 10)
}
