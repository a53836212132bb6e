//! From one frame to the next in few bytes. Every move is relative to the
//! cursor, since nobody knows where on the screen a frame is.

use std::cmp::Ordering;
use std::ops::Range;

use super::Style;
use super::frame::{Cell, Frame, Row};
use crate::text::append;

/// Whether a terminal wraps its lines anew when its width changes.
#[derive(Clone, Copy)]
pub enum Reflow {
    Yes,
    No,
    Unknown,
}

#[derive(Default)]
pub struct Renderer {
    /// What is on the screen. Without one, the cursor starts an empty row.
    shown: Option<Frame>,
}

impl Renderer {
    pub fn is_showing(&self) -> bool {
        self.shown.is_some()
    }

    /// Whether the frame on the screen was laid out for another width.
    pub fn is_stale(&self, columns: usize) -> bool {
        self.shown
            .as_ref()
            .is_some_and(|it| it.columns != columns.max(2))
    }

    /// The screen has been cleared.
    pub fn forget(&mut self) {
        self.shown = None;
    }

    pub fn draw(&mut self, frame: Frame) -> Vec<u8> {
        let old = self.shown.take().unwrap_or(Frame::new(frame.columns));
        let mut pen = Pen {
            out: Vec::new(),
            at: old.cursor,
            columns: frame.columns,
            style: Some(""),
        };
        let (empty, mut must_wrap) = (Row::default(), false);
        for (index, row) in frame.rows.iter().enumerate() {
            let before = old.rows.get(index).unwrap_or(&empty);
            pen.draw_row(index, before, row, must_wrap);
            must_wrap = row.wraps && !before.wraps;
        }
        pen.set_style("");
        if old.rows.len() > frame.rows.len() {
            pen.move_to((frame.rows.len(), 0));
            append!(&mut pen.out, "\x1b[J");
        }
        pen.move_to(frame.cursor);
        self.shown = Some(frame);
        pen.out
    }

    /// Draws a frame for good, and goes to the row below it.
    pub fn finish(&mut self, mut frame: Frame) -> Vec<u8> {
        frame.cursor = (frame.rows.len(), 0);
        let out = self.draw(frame);
        self.forget();
        out
    }

    /// Takes the frame off a screen that is now this wide.
    pub fn erase(&mut self, columns: usize, reflow: Reflow) -> Vec<u8> {
        let Some(frame) = self.shown.take() else {
            return Vec::new();
        };
        let reflowed = reflowed_cursor_row(&frame, columns.max(2));
        let mut out = Vec::new();
        let rows = match reflow {
            Reflow::Yes => reflowed,
            Reflow::No => frame.cursor.0,
            // Better to leave a stale row than to erase a command's output.
            Reflow::Unknown => reflowed.min(frame.cursor.0),
        };
        if rows > 0 {
            append!(&mut out, "\x1b[", rows, "A");
        }
        // Some terminals keep a screen that is erased from its corner.
        append!(&mut out, "\r\x1b[K\x1b[C\x1b[J\r");
        out
    }
}

/// The cursor's row once the terminal has wrapped the frame to a new width.
fn reflowed_cursor_row(frame: &Frame, columns: usize) -> usize {
    let (mut row, mut column) = (0, 0);
    for (index, old) in frame.rows.iter().enumerate() {
        let mut old_column = 0;
        for cell in old.cells.iter().filter(|cell| cell.width > 0) {
            if column + cell.width > columns {
                (row, column) = (row + 1, 0);
            }
            if (index, old_column) == frame.cursor {
                return row;
            }
            column += cell.width;
            old_column += cell.width;
        }
        if index == frame.cursor.0 {
            // After a row that is just full, the cursor has its own only if
            // it had before.
            return row + usize::from(column == columns && old_column == 0);
        }
        if !old.wraps {
            (row, column) = (row + 1, 0);
        }
    }
    row
}

/// The cells of `row` that have to be sent.
fn difference(before: &Row, row: &Row, must_wrap: bool) -> Range<usize> {
    let (old, new) = (&before.cells, &row.cells);
    let is_same = |(a, b): &(&Cell, &Cell)| a == b;
    let mut start = old.iter().zip(new).take_while(is_same).count();
    let mut end = new.len();
    if row.wraps && !before.wraps {
        start = start.min(end.saturating_sub(1));
    } else if before.width() == row.width() {
        let from_end = old[start..].iter().rev().zip(new[start..].iter().rev());
        end -= from_end.take_while(is_same).count();
    }
    if must_wrap {
        (start, end) = (0, end.max(1).min(new.len()));
    }
    // A prompt's colours are right only if it is sent from its start.
    let is_prompt =
        |at: usize| new.get(at).is_some_and(|it| it.style.is_none());
    if start < end && is_prompt(start) {
        start = 0;
        end = (end..).find(|&at| !is_prompt(at)).unwrap_or(end);
    }
    start..end
}

struct Pen {
    out: Vec<u8>,
    /// After a row's last cell the column is `columns`: the next cell wraps.
    at: (usize, usize),
    columns: usize,
    /// `None` after a prompt's escape sequence, which may set any colour.
    style: Option<Style>,
}

impl Pen {
    /// With `must_wrap`, the row is entered by writing past the one above. So
    /// the terminal knows the two as one line, to copy or to wrap anew.
    fn draw_row(
        &mut self,
        index: usize,
        before: &Row,
        row: &Row,
        must_wrap: bool,
    ) {
        let changed = difference(before, row, must_wrap);
        if must_wrap {
            self.at = (index, 0);
            if changed.is_empty() {
                self.set_style("");
                append!(&mut self.out, " \r");
            }
        } else if !changed.is_empty() {
            let skipped = row.cells[..changed.start].iter();
            self.move_to((index, skipped.map(|cell| cell.width).sum()));
        }
        row.cells[changed].iter().for_each(|cell| self.put(cell));
        if row.width() < before.width() {
            self.move_to((index, row.width()));
            self.set_style("");
            append!(&mut self.out, "\x1b[K");
        }
    }

    fn put(&mut self, cell: &Cell) {
        match cell.style {
            Some(style) => self.set_style(style),
            None if self.style.is_some() => self.set_style(""),
            None => {}
        }
        if cell.text.contains(&0x1b) {
            self.style = None;
        }
        self.out.extend_from_slice(&cell.text);
        self.at.1 += cell.width;
    }

    fn set_style(&mut self, style: Style) {
        if self.style.replace(style) != Some(style) {
            let separator = if style.is_empty() { "" } else { ";" };
            append!(&mut self.out, "\x1b[0", separator, style, "m");
        }
    }

    fn move_to(&mut self, (row, column): (usize, usize)) {
        let out = &mut self.out;
        if self.at == (row, column) {
            return;
        }
        if self.at.1 >= self.columns || row > self.at.0 || column == 0 {
            append!(out, "\r");
            self.at.1 = 0;
        }
        match row.cmp(&self.at.0) {
            Ordering::Less => append!(out, "\x1b[", self.at.0 - row, "A"),
            // Unlike a move down, a newline scrolls at the bottom.
            _ => append!(out, "\n".repeat(row - self.at.0)),
        }
        match column.cmp(&self.at.1) {
            Ordering::Less => append!(out, "\x1b[", self.at.1 - column, "D"),
            Ordering::Equal => {}
            Ordering::Greater => append!(out, "\x1b[", column - self.at.1, "C"),
        }
        self.at = (row, column);
    }
}

#[cfg(test)]
mod tests {
    use std::num::NonZeroU16;

    use super::*;

    const COLUMNS: u16 = 7;

    fn terminal() -> vt100::Parser {
        let size = [60, COLUMNS].map(|it| NonZeroU16::new(it).unwrap());
        vt100::Parser::new(size[0], size[1], 0)
    }

    fn frame_of(text: &str, point: usize) -> Frame {
        let (mut frame, mut start) = (Frame::new(COLUMNS.into()), 0);
        for line in text.split('\n') {
            if start > 0 {
                frame.start_row();
            }
            super::super::Prompt::new(b"\x1b[1m%\x1b[m ").lay_out(&mut frame);
            let style = |at| if at % 5 < 2 { "31" } else { "" };
            let part = start..start + line.len();
            frame.write(text.as_bytes(), part, style, Some(point));
            start += line.len() + 1;
        }
        frame
    }

    fn picture(terminal: &vt100::Parser) -> String {
        let screen = terminal.screen();
        let cells = (0..60 * COLUMNS).filter_map(|at| {
            let cell = screen.cell(at / COLUMNS, at % COLUMNS)?;
            let look = (at, cell.contents(), cell.fgcolor(), cell.bold());
            (!cell.contents().trim().is_empty()).then(|| format!("{look:?}"))
        });
        format!(
            "{:?} {}",
            screen.cursor_position(),
            cells.collect::<String>()
        )
    }

    #[test]
    fn a_difference_leaves_what_a_whole_frame_would() {
        let pieces = ["a", "bcd", "日", "e\u{301}", "\n", "\t", "\x01", ""];
        let random = &mut fastrand::Rng::with_seed(4);
        let (mut renderer, mut kept) = (Renderer::default(), terminal());
        let mut text = [""; 14];
        for _ in 0..2000 {
            text[random.usize(..14)] = pieces[random.usize(..pieces.len())];
            let point = text[..random.usize(..=14)].concat().len();
            let frame = frame_of(&text.concat(), point);
            let mut fresh = terminal();
            fresh.process(&Renderer::default().draw(frame.clone()));
            kept.process(&renderer.draw(frame.clone()));
            assert_eq!(picture(&kept), picture(&fresh), "{text:?}");
            let (row, column) = kept.screen().cursor_position();
            assert_eq!((row.into(), column.into()), frame.cursor);
        }
    }

    #[test]
    fn one_more_letter_is_one_byte() {
        let mut renderer = Renderer::default();
        renderer.draw(frame_of("abc", 3));
        assert_eq!(renderer.draw(frame_of("abcd", 4)), b"d");
        assert_eq!(renderer.draw(frame_of("abcd", 4)), b"");
    }

    #[test]
    fn erasing_follows_a_terminal_that_wraps_anew() {
        for (columns, reflow, start) in [
            (4, Reflow::Yes, "\x1b[3A"),
            (4, Reflow::No, "\x1b[2A"),
            (4, Reflow::Unknown, "\x1b[2A"),
            (20, Reflow::Unknown, "\r"),
        ] {
            let mut renderer = Renderer::default();
            renderer.draw(frame_of("0123456789abc", 13));
            assert!(
                renderer
                    .erase(columns, reflow)
                    .starts_with(start.as_bytes())
            );
        }
    }
}
