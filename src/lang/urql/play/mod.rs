//! Takes a quest's lines and plays them: run until the quest stops, offer its
//! buttons, and go on. Start at `take_turns`, and then at `game`.

mod console;
mod flow;
mod game;
mod html;
mod inventory;
mod labels;
mod menu;

use super::dialect::Dialect;
use super::error::{Error, Problem};
use super::load::Line;
use super::source::Source;
use crate::lang::common::Output;
use console::Console;
use game::{Game, Stop};
use labels::Labels;
use menu::Answer;

/// Flushes the output, however the game ends.
pub fn play(
    lines: &[Line],
    dialect: Dialect,
    source: &Source,
    output: &mut Output,
) -> Result<(), Error> {
    let labels = Labels::of(lines);
    let mut console = Console::new(output, source);
    let mut game = Game::new(lines, &labels, dialect);
    let result = take_turns(&mut game, &mut console);
    let flushed = console.close(result.is_ok());
    result.and(flushed.map_err(|error| Problem::from(error).at(game.place)))
}

fn take_turns(game: &mut Game, console: &mut Console) -> Result<(), Error> {
    while game.run(console)? == Stop::End {
        match menu::offer(console, &game.buttons, game.labels, &game.world) {
            Ok(Answer::Button(index)) => game.choose(index),
            Ok(Answer::Action(label)) => game.act(label),
            Ok(Answer::Restart) => {
                game.restart();
                Ok(())
            }
            Ok(Answer::Over) => break,
            Err(error) => Err(error.into()),
        }
        .map_err(|problem| problem.at(game.place))?;
    }
    Ok(())
}
