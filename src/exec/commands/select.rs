//! `select`: a menu, and a loop over the answers.

use super::loops::after_turn;
use crate::env::{Field, Opt, Outcome, Result};
use crate::exec::Shell;
use crate::syntax::ast::{ForEach, Node};
use crate::sys::read_line::{self, Stop};
use crate::sys::{Errno, fd};
use crate::text::{append, chars, join, number};

const TAB_WIDTH: usize = 8;

/// Numbered choices in columns, laid out as bash does.
fn menu(choices: &[Field], screen_width: usize) -> Vec<u8> {
    let digits = |number: usize| number.to_string().len();
    let longest = choices
        .iter()
        .map(|choice| chars::count(choice))
        .max()
        .unwrap_or(0);
    let column_width = digits(choices.len()) + ") ".len() + longest + 2;
    let rows =
        match choices.len().div_ceil((screen_width / column_width).max(1)) {
            1 => choices.len(),
            rows => rows,
        };
    let mut text = Vec::new();
    for row in 0..rows {
        let mut at = 0;
        for (column, index) in (row..choices.len()).step_by(rows).enumerate() {
            let start = column * column_width;
            while at < start {
                let takes_tab = start / TAB_WIDTH > at / TAB_WIDTH;
                text.push(if takes_tab { b'\t' } else { b' ' });
                at += if takes_tab {
                    TAB_WIDTH - at % TAB_WIDTH
                } else {
                    1
                };
            }
            let width = digits(if column == 0 { rows } else { choices.len() });
            append!(
                &mut text,
                format!("{:width$}) ", index + 1),
                choices[index]
            );
            at += width + ") ".len() + chars::count(&choices[index]);
        }
        text.push(b'\n');
    }
    text
}

impl Shell<'_> {
    pub(super) fn run_select(
        &mut self,
        node: &Node,
        each: &ForEach,
    ) -> Outcome {
        self.become_real()?;
        self.trace_heading(node);
        if !self.begin(node)? {
            return Ok(0);
        }
        let Some(choices) = self.loop_values(node, each)? else {
            return Ok(1);
        };
        let (mut status, mut shows_menu) = (0, true);
        while !choices.is_empty() {
            let mut answer = Vec::new();
            let is_answered = self.ask(&choices, shows_menu, &mut answer)?;
            let reply = self.env.names.reply.clone();
            self.expander().assign_text(&reply, &answer)?;
            if !is_answered {
                self.print(b"\n")?;
                return Ok(1);
            }
            shows_menu = answer.is_empty();
            if shows_menu {
                continue;
            }
            let index = number::parse(&answer).and_then(|number| {
                usize::try_from(number).ok()?.checked_sub(1)
            });
            let chosen = index.and_then(|index| choices.get(index));
            if !self.expander().assign_text(
                &each.variable,
                chosen.map_or(&[], Vec::as_slice),
            )? {
                if self.env.is_on(Opt::Posix) {
                    return Err(self.env.discard_flow());
                }
                return Ok(1);
            }
            if after_turn(self.run_list(&each.body), &mut status)?.is_break() {
                break;
            }
            shows_menu =
                self.env.text(&reply).is_some_and(|reply| reply.is_empty());
        }
        Ok(status)
    }

    /// Reads a line into `answer`; false at the end of the input.
    fn ask(
        &mut self,
        choices: &[Field],
        shows_menu: bool,
        answer: &mut Vec<u8>,
    ) -> Result<bool> {
        let width = self
            .env
            .number_of("COLUMNS")
            .filter(|&width| width > 0)
            .unwrap_or(80);
        let menu = if shows_menu {
            menu(choices, width as usize)
        } else {
            Vec::new()
        };
        let prompt = self.env.text_of("PS3").unwrap_or(join!("#? "));
        let _ = fd::write_all(fd::STDERR, &join!(menu, prompt));
        loop {
            match read_line::read_until(
                fd::STDIN,
                Some(b'\n'),
                usize::MAX,
                answer,
            ) {
                Ok(Stop::Delimiter) => return Ok(true),
                Err(Errno::EINTR) => self.handle_signals()?,
                _ => return Ok(false),
            }
        }
    }
}
