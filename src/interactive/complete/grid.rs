//! Items in rows and columns.

use crate::keymap::Keys;
use crate::keymap::function::Direction;

#[derive(Clone, Copy, Default)]
pub struct Grid {
    count: usize,
    pub rows: usize,
    pub columns: usize,
    /// The width that the items share.
    pub room: usize,
    /// Items run along the rows, and not down the columns.
    is_horizontal: bool,
}

impl Grid {
    /// `count` items of this width, on a screen with so many columns.
    pub fn new(count: usize, width: usize, screen: usize, keys: &Keys) -> Self {
        let room = screen
            .min(keys.limit("completion-display-width").unwrap_or(screen));
        let columns = match keys.setting("completion-display-width") {
            b"0" => 1,
            _ => (room / width.max(1)).max(1),
        };
        Self {
            count,
            rows: count.div_ceil(columns),
            columns,
            room: if columns == 1 { screen } else { room },
            is_horizontal: keys.is_on("print-completions-horizontally"),
        }
    }

    pub fn item_at(&self, row: usize, column: usize) -> Option<usize> {
        let item = match self.is_horizontal {
            true => row * self.columns + column,
            false => column * self.rows + row,
        };
        Some(item).filter(|&item| {
            item < self.count && row < self.rows && column < self.columns
        })
    }

    /// An item's row and column.
    pub fn place_of(&self, item: usize) -> (usize, usize) {
        match self.is_horizontal {
            true => (item / self.columns, item % self.columns),
            false => (item % self.rows, item / self.rows),
        }
    }

    /// The next item down a column or along a row. From the end of one it goes
    /// on in the next, and from the last to the first.
    pub fn neighbour(
        &self,
        item: usize,
        is_vertical: bool,
        direction: Direction,
    ) -> usize {
        let cells = self.rows * self.columns;
        let (row, column) = self.place_of(item);
        let here = if is_vertical {
            column * self.rows + row
        } else {
            row * self.columns + column
        };
        let step = if direction == Direction::Forward {
            1
        } else {
            cells - 1
        };
        let mut further =
            (1..=cells).map(|steps| (here + steps * step) % cells);
        let found = further.find_map(|cell| match is_vertical {
            true => self.item_at(cell % self.rows, cell / self.rows),
            false => self.item_at(cell / self.columns, cell % self.columns),
        });
        found.unwrap_or(item)
    }

    /// The item so many rows away in the same column, or the last on the way.
    pub fn rows_away(
        &self,
        item: usize,
        rows: usize,
        direction: Direction,
    ) -> usize {
        let (row, column) = self.place_of(item);
        let wanted = match direction {
            Direction::Forward => row + rows,
            Direction::Backward => row.saturating_sub(rows),
        };
        (0..=wanted)
            .rev()
            .find_map(|row| self.item_at(row, column))
            .unwrap_or(item)
    }
}
