//! Playing: run until the quest stops, offer its buttons, and go on.

mod console;
mod game;
mod labels;

use super::error::{Error, Problem};
use super::load::Line;
use crate::lang::common::Output;
use console::{Choice, Console};
use game::{Game, Stop};
use labels::Labels;

/// Flushes the output, however the game ends.
pub fn play(lines: &[Line], output: &mut Output) -> Result<(), Error> {
    let labels = Labels::of(lines);
    let mut console = Console::new(output);
    let mut game = Game::new(lines, &labels);
    let result = take_turns(&mut game, &mut console);
    let flushed = console.close(result.is_ok());
    result.and(flushed.map_err(|error| Problem::from(error).at(game.place)))
}

fn take_turns(game: &mut Game, console: &mut Console) -> Result<(), Error> {
    while game.run(console)? == Stop::End && !game.buttons.is_empty() {
        let choice = console.offer(&game.buttons, &game.world);
        match choice.map_err(|error| Problem::from(error).at(game.place))? {
            Choice::Go(target) => game.choose(target),
            Choice::Restart => game.restart(),
            Choice::Quit => break,
        }
    }
    Ok(())
}
