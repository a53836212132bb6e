//! From the state of the editor to a frame.

use super::keyboard::line::Line;
use super::screen::{Frame, Prompt, Row, Style};
use crate::sys::terminal::Size;

/// The line with all that surrounds it.
pub struct View<'a> {
    pub prompt: &'a Prompt,
    /// What starts each further row of the text.
    pub continuation: &'a Prompt,
    pub line: &'a Line,
    /// One for each byte, or none at all.
    pub styles: &'a [Style],
    /// What follows the text and is no part of it.
    pub hint: (&'a [u8], Style),
}

impl View<'_> {
    fn lay_out(&self, columns: usize, point: Option<usize>) -> Frame {
        let (mut frame, text) = (Frame::new(columns), &self.line.text);
        let style = |at: usize| self.styles.get(at).copied().unwrap_or("");
        let mut start = 0;
        self.prompt.lay_out(&mut frame);
        for end in memchr::memchr_iter(b'\n', text) {
            frame.write(text, start..end, style, point);
            frame.start_row();
            self.continuation.lay_out(&mut frame);
            start = end + 1;
        }
        frame.write(text, start..text.len(), style, point);
        let (hint, style) = self.hint;
        frame.write(hint, 0..hint.len(), |_| style, None);
        frame
    }

    /// The whole text, as it stays on the screen.
    pub fn settled(&self, columns: usize) -> Frame {
        self.lay_out(columns, None)
    }

    /// As much as fits the screen, with `status` at the right and `panel` below.
    /// `top` is the first row on show, and follows the cursor.
    pub fn live(
        &self,
        size: Size,
        status: Row,
        panel: Vec<Row>,
        top: &mut usize,
    ) -> Frame {
        let mut frame = self.lay_out(size.columns, Some(self.line.point));
        frame.align_right(status);
        let panel_height = panel.len().min(size.rows - 1);
        frame.scroll(top, size.rows - panel_height);
        panel
            .into_iter()
            .take(panel_height)
            .for_each(|row| frame.add_row(row));
        frame
    }
}
