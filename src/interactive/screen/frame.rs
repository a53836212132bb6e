//! Text laid out in rows of cells, a grapheme to a cell.

use std::ops::Range;

use smallvec::SmallVec;
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use super::Style;

const TAB_STOP: usize = 8;

#[derive(Clone, PartialEq)]
pub struct Cell {
    pub text: SmallVec<[u8; 16]>,
    pub width: usize,
    /// `None` in a prompt, whose text brings its own escape sequences.
    pub style: Option<Style>,
}

impl Cell {
    pub fn new(grapheme: &str, style: Option<Style>) -> Self {
        Self {
            text: grapheme.as_bytes().into(),
            width: grapheme.width().min(2),
            style,
        }
    }
}

/// Calls `put` with the offset of each grapheme and a cell for it. What could
/// steer the terminal, or could not be seen, is spelled out in several cells.
fn spell(text: &[u8], mut put: impl FnMut(usize, Cell)) {
    let mut start = 0;
    let mut put_all = |at: usize, shown: &str| {
        shown
            .graphemes(true)
            .for_each(|it| put(at, Cell::new(it, None)))
    };
    for chunk in text.utf8_chunks() {
        for (offset, grapheme) in chunk.valid().grapheme_indices(true) {
            if grapheme.width() > 0 && !grapheme.contains(char::is_control) {
                put_all(start + offset, grapheme);
                continue;
            }
            for (inner, character) in grapheme.char_indices() {
                let name = match u32::from(character) {
                    code @ ..128 => format!("^{}", char::from(code as u8 ^ 64)),
                    code => format!("<{code:04X}>"),
                };
                put_all(start + offset + inner, &name);
            }
        }
        start += chunk.valid().len();
        for byte in chunk.invalid() {
            put_all(start, &format!("\\x{byte:02x}"));
            start += 1;
        }
    }
}

/// A text as [`Row::write`] shows it, which is safe to send anywhere.
pub fn visible(text: &[u8]) -> Vec<u8> {
    let mut shown = Vec::new();
    spell(text, |_, cell| shown.extend(cell.text));
    shown
}

/// How many columns [`Row::write`] takes for a text.
pub fn width_of(text: &[u8]) -> usize {
    if text.iter().all(|byte| (b' '..=b'~').contains(byte)) {
        return text.len();
    }
    let mut width = 0;
    spell(text, |_, cell| width += cell.width);
    width
}

#[derive(Clone, Default, PartialEq)]
pub struct Row {
    pub(super) cells: Vec<Cell>,
    width: usize,
    /// It is full, and the next row goes on with the same line.
    pub(super) wraps: bool,
}

impl Row {
    pub fn width(&self) -> usize {
        self.width
    }

    fn push(&mut self, cell: Cell) {
        self.width += cell.width;
        self.cells.push(cell);
    }

    /// Adds text, in which a newline and a tab are spelled out too.
    pub fn write(&mut self, text: &[u8], style: Style) {
        self.write_styled(text, |_| style)
    }

    /// Adds text whose style depends on the offset in it.
    pub fn write_styled(
        &mut self,
        text: &[u8],
        style: impl Fn(usize) -> Style,
    ) {
        spell(text, |at, cell| {
            let style = Some(style(at));
            self.push(Cell { style, ..cell })
        });
    }

    pub fn append(&mut self, other: Row) {
        other.cells.into_iter().for_each(|cell| self.push(cell));
    }

    pub fn pad_to(&mut self, width: usize, style: Style) {
        while self.width < width {
            self.push(Cell::new(" ", Some(style)));
        }
    }

    /// Cuts off what is wider, and ends with dots in its place.
    pub fn shorten_to(&mut self, width: usize) {
        let (dots, mut style) = (width.min(3), None);
        if self.width <= width {
            return;
        }
        while self.width + dots > width
            && let Some(cell) = self.cells.pop()
        {
            self.width -= cell.width;
            style = cell.style;
        }
        (0..dots).for_each(|_| self.push(Cell::new(".", style)));
    }
}

#[derive(Clone)]
pub struct Frame {
    pub(super) columns: usize,
    /// Never empty.
    pub(super) rows: Vec<Row>,
    /// A row and a column.
    pub(super) cursor: (usize, usize),
}

impl Frame {
    pub fn new(columns: usize) -> Self {
        Self {
            columns: columns.max(2),
            rows: vec![Row::default()],
            cursor: (0, 0),
        }
    }

    pub fn of_rows(columns: usize, rows: Vec<Row>) -> Self {
        let mut frame = Self::new(columns);
        rows.into_iter().for_each(|row| frame.add_row(row));
        frame.rows.drain(..usize::from(frame.rows.len() > 1));
        frame
    }

    pub fn columns(&self) -> usize {
        self.columns
    }

    #[cfg(test)]
    pub fn height(&self) -> usize {
        self.rows.len()
    }

    fn last_row(&mut self) -> &mut Row {
        let last = self.rows.len() - 1;
        &mut self.rows[last]
    }

    pub fn start_row(&mut self) {
        self.rows.push(Row::default());
    }

    /// Wraps unless the row has this much room left.
    fn make_room(&mut self, width: usize) {
        let columns = self.columns;
        let row = self.last_row();
        if row.width + width > columns {
            row.pad_to(columns, "");
            row.wraps = true;
            self.start_row();
        }
    }

    pub(super) fn push(&mut self, cell: Cell) {
        self.make_room(cell.width);
        self.last_row().push(cell);
    }

    pub(super) fn push_tab(&mut self, style: Option<Style>) {
        self.make_room(1);
        let column = self.last_row().width;
        let stop = (column + 1).next_multiple_of(TAB_STOP).min(self.columns);
        (column..stop).for_each(|_| self.push(Cell::new(" ", style)));
    }

    /// Puts the cursor where the next cell, of this width, will be.
    pub fn place_cursor(&mut self, width: usize) {
        self.make_room(width);
        self.cursor = (self.rows.len() - 1, self.last_row().width);
    }

    /// Adds a part of `text` that has no newline, and wraps it. The cursor goes
    /// onto the grapheme at the offset `point`, or after the last one.
    pub fn write(
        &mut self,
        text: &[u8],
        part: Range<usize>,
        style: impl Fn(usize) -> Style,
        point: Option<usize>,
    ) {
        let mut point = point.filter(|it| (part.start..=part.end).contains(it));
        let mut latest_tab = None;
        spell(&text[part.clone()], |offset, cell| {
            let (at, style) =
                (part.start + offset, Some(style(part.start + offset)));
            if point.take_if(|point| *point <= at).is_some() {
                self.place_cursor(cell.width);
            }
            if text[at] != b'\t' {
                self.push(Cell { style, ..cell });
            } else if latest_tab.replace(at) != Some(at) {
                self.push_tab(style);
            }
        });
        if point.is_some() {
            self.place_cursor(1);
        }
    }

    /// Puts `label` at the right edge, if the frame is one row with room for it.
    /// The last column stays free, in case the terminal finds it wider.
    pub fn align_right(&mut self, label: Row) {
        const GAP: usize = 2;
        if let [row] = &mut self.rows[..]
            && label.width > 0
            && row.width + GAP + label.width < self.columns
        {
            row.pad_to(self.columns - label.width - 1, "");
            row.append(label);
        }
    }

    /// Adds a row below, cut to the frame's width.
    pub fn add_row(&mut self, mut row: Row) {
        row.shorten_to(self.columns);
        self.rows.push(row);
    }

    /// Keeps `height` rows around the cursor, since a row that has left the
    /// screen cannot be drawn again. `top` is the first, and moves if it must.
    pub fn scroll(&mut self, top: &mut usize, height: usize) {
        let height = height.clamp(1, self.rows.len());
        *top = (*top)
            .clamp((self.cursor.0 + 1).saturating_sub(height), self.cursor.0)
            .min(self.rows.len() - height);
        self.rows.truncate(*top + height);
        self.rows.drain(..*top);
        self.cursor.0 -= *top;
        self.last_row().wraps = false;
    }
}
