//! Offers the buttons, and reads until the player has made a choice.

use super::console::Console;
use super::inventory;
use super::labels::{Label, Labels};
use crate::lang::urql::read::Code;
use crate::lang::urql::special::Style;
use crate::lang::urql::text::{is_blank, is_digits};
use crate::lang::urql::world::World;
use crate::sys::{Result, fd};

pub enum Destination<'a> {
    Label(Label<'a>),
    Code(Code<'a>),
    /// The label does not exist, so the button cannot be chosen.
    Phantom,
}

pub struct Button<'a> {
    pub destination: Destination<'a>,
    pub caption: String,
    pub color: u8,
    pub is_link: bool,
}

impl Button<'_> {
    fn is_phantom(&self) -> bool {
        matches!(self.destination, Destination::Phantom)
    }
}

pub enum Answer<'a> {
    /// An index into the buttons.
    Button(usize),
    Action(Label<'a>),
    Restart,
    /// The player has quit, or there was nothing to offer.
    Over,
}

pub fn offer<'a>(
    console: &mut Console,
    buttons: &[Button],
    labels: &Labels<'a>,
    world: &World,
) -> Result<Answer<'a>> {
    let hides_phantoms = world.is_on("hide_phantoms");
    let shown: Vec<_> = buttons
        .iter()
        .enumerate()
        .filter(|(_, button)| !(hides_phantoms && button.is_phantom()))
        .collect();
    if shown.is_empty() {
        return Ok(Answer::Over);
    }
    console.start_paragraph()?;
    for (number, (_, button)) in (1..).zip(&shown) {
        let note = if button.is_phantom() {
            " // phantom"
        } else {
            ""
        };
        let row = format!("[{number}] {}{note}\n", button.caption);
        console.print(&row, button.color)?;
    }
    while let Some(typed) = console.prompt()? {
        let typed = typed.trim_matches(|c| is_blank(c) || c == '\r');
        let actions = || inventory::actions(labels, world);
        match typed.to_ascii_lowercase().as_str() {
            "q" => break,
            "r" => {
                console.print_plain("> restart\n")?;
                return Ok(Answer::Restart);
            }
            "i" => {
                let listing = inventory::listing(&actions(), world);
                console.print(&listing, world.color(Style::Text))?;
            }
            typed
                if let Some(digits) = typed.strip_prefix('u')
                    && let Some((number, action)) =
                        numbered(&actions(), digits) =>
            {
                let echo = format!("> [u{number}] {}\n", action.verb);
                console.print(&echo, world.color(Style::Button))?;
                return Ok(Answer::Action(action.label));
            }
            typed => {
                let is_default = typed.is_empty() && shown.len() == 1;
                match numbered(&shown, if is_default { "1" } else { typed }) {
                    Some((number, &(index, button)))
                        if !button.is_phantom() =>
                    {
                        let echo = format!("> [{number}] {}\n", button.caption);
                        console.print(&echo, button.color)?;
                        return Ok(Answer::Button(index));
                    }
                    _ => drop(fd::write_all(fd::STDERR, b"invalid choice\n")),
                }
            }
        }
    }
    Ok(Answer::Over)
}

/// The entry that `digits` name, counting from 1, with its number.
fn numbered<'l, T>(list: &'l [T], digits: &str) -> Option<(usize, &'l T)> {
    let number: usize = is_digits(digits).then(|| digits.parse().ok())??;
    Some((number, list.get(number.checked_sub(1)?)?))
}
