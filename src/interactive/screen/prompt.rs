//! A prompt's text, with the escape sequences that take no room in it.

use unicode_segmentation::UnicodeSegmentation;

use super::frame::{Cell, Frame};

/// Only its last row is drawn again while the line is edited.
#[derive(Clone, Default)]
pub struct Prompt {
    /// The rows above the last, ready to be sent.
    pub head: String,
    /// The last row: what takes no room, and the text after it.
    pieces: Vec<(String, String)>,
}

/// The length of what takes no room at the start of a text. An escape sequence
/// takes none even without `\[ \]`.
fn unseen_length(text: &str) -> usize {
    let through = |from: usize, is_last: fn(char) -> bool| {
        text[from..]
            .find(is_last)
            .map_or(text.len(), |at| from + at + 1)
    };
    match text.as_bytes() {
        [1, ..] => through(1, |it| it == '\x02'),
        [0x1b, b'[', ..] => through(2, |it| ('@'..='~').contains(&it)),
        [0x1b, b']', ..] => through(2, |it| it == '\x07' || it == '\\'),
        [0x1b, b'(', ..128, ..] => 3,
        [0x1b, ..128, ..] => 2,
        _ => {
            let first = text.chars().next();
            let control = first.filter(|&it| it.is_control() && it != '\t');
            control.map_or(0, char::len_utf8)
        }
    }
}

impl Prompt {
    /// The bytes 1 and 2 stand around what takes no room.
    pub fn new(text: &[u8]) -> Self {
        let text = String::from_utf8_lossy(text);
        let unmarked = |text: &str| text.replace(['\x01', '\x02'], "");
        let (head, mut rest) =
            text.split_at(text.rfind('\n').map_or(0, |at| at + 1));
        let mut pieces = Vec::new();
        while !rest.is_empty() {
            let (unseen, after) = rest.split_at(unseen_length(rest));
            let end = after.find(|it: char| it.is_control() && it != '\t');
            let (seen, after) = after.split_at(end.unwrap_or(after.len()));
            pieces.push((unmarked(unseen), seen.to_owned()));
            rest = after;
        }
        Self {
            head: unmarked(head),
            pieces,
        }
    }

    /// The last row without its escape sequences.
    pub fn plain(&self) -> String {
        self.pieces.iter().map(|piece| &*piece.1).collect()
    }

    /// The last row as it is sent.
    pub fn styled(&self) -> String {
        self.pieces.iter().flat_map(|it| [&*it.0, &*it.1]).collect()
    }

    /// Adds the last row to a frame.
    pub fn lay_out(&self, frame: &mut Frame) {
        for (unseen, seen) in &self.pieces {
            frame.push(Cell {
                text: unseen.as_bytes().into(),
                width: 0,
                style: None,
            });
            for grapheme in seen.graphemes(true) {
                match grapheme {
                    "\t" => frame.push_tab(None),
                    _ => frame.push(Cell::new(grapheme, None)),
                }
            }
        }
    }
}
