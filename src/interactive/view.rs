//! What the screen is to show of a prompt and a line.

use std::ops::Range;

use unicode_width::UnicodeWidthChar;

use super::highlight::{FAINT, Style, Vocabulary};
use super::keyboard::Keyboard;
use super::keyboard::line::{Line, first_character};
use crate::keymap::function::Direction;
use crate::sys::terminal::Size;

pub const TAB_STOP: usize = 8;

/// The first character as it is drawn, and its length. What could steer the
/// terminal is spelled out.
fn spell(text: &[u8], out: &mut String) -> usize {
    match first_character(text) {
        Some(it) if !it.is_control() || it == '\n' || it == '\t' => {
            out.push(it);
            return it.len_utf8();
        }
        _ if text[0].is_ascii() => {
            out.extend(['^', char::from(text[0] ^ 0x40)])
        }
        _ => out.push_str(&format!("\\x{:02x}", text[0])),
    }
    1
}

pub fn visible(text: &[u8]) -> String {
    painted(text, &[])
}

/// `styles` has one for each byte, or none at all.
pub fn painted(text: &[u8], styles: &[Style]) -> String {
    let (mut out, mut at, mut current) = (String::new(), 0, "");
    loop {
        let style = styles.get(at).copied().unwrap_or_default();
        if style != current {
            out.push_str(&format!(
                "\x1b[0{}{style}m",
                if style.is_empty() { "" } else { ";" }
            ));
            current = style;
        }
        if at == text.len() {
            return out;
        }
        at += spell(&text[at..], &mut out);
    }
}

/// The row and the column that the cursor has after these texts.
pub fn position_after(texts: &[&str], columns: usize) -> (usize, usize) {
    let (mut row, mut column) = (0, 0);
    for character in texts.iter().flat_map(|text| text.chars()) {
        let width = match character {
            '\t' => TAB_STOP - column % TAB_STOP,
            _ => character.width().unwrap_or(0),
        };
        (row, column) = match column + width {
            _ if character == '\n' => (row + 1, 0),
            next if next > columns => (row + 1, width),
            next => (row, next),
        };
    }
    if column == columns {
        (row + 1, 0)
    } else {
        (row, column)
    }
}

/// Only its last row is drawn again while the line is edited.
#[derive(Clone, Default)]
pub struct Prompt {
    pub head: String,
    pub styled: String,
    /// What takes room of that row.
    pub plain: String,
}

impl Prompt {
    pub fn new(text: &[u8]) -> Self {
        let text = String::from_utf8_lossy(text);
        let (head, row) =
            text.split_at(text.rfind('\n').map_or(0, |at| at + 1));
        let (mut plain, mut characters) = (String::new(), row.chars());
        while let Some(character) = characters.next() {
            // An escape sequence takes no room even without `\[ \]`.
            let _ = match character {
                '\x01' => characters.find(|&it| it == '\x02'),
                '\x1b' => match characters.next() {
                    Some('[') => characters.find(|it| ('@'..='~').contains(it)),
                    Some(']') => {
                        characters.find(|&it| it == '\x07' || it == '\\')
                    }
                    Some('(') => characters.next(),
                    other => other,
                },
                _ => {
                    plain.extend(
                        Some(character)
                            .filter(|&it| !it.is_control() || it == '\t'),
                    );
                    None
                }
            };
        }
        let unmarked = |text: &str| text.replace(['\x01', '\x02'], "");
        Self {
            head: unmarked(head),
            styled: unmarked(row),
            plain,
        }
    }
}

#[derive(Clone, Default, PartialEq)]
pub struct View {
    pub plain: String,
    pub styled: String,
    /// An offset in `plain`.
    pub cursor: usize,
    /// What follows the line and is no part of it, plain and styled.
    pub hint: (String, String),
}

/// The part around the cursor that fits the screen: what has scrolled off its
/// top could not be drawn again.
fn window(line: &Line, prompt: &Prompt, size: Size) -> Range<usize> {
    let rows = size.rows.saturating_sub(2).max(1);
    let fits = |range: Range<usize>| {
        range.len() < 4 * rows * size.columns
            && position_after(
                &[&prompt.plain, &visible(&line.text[range])],
                size.columns,
            )
            .0 < rows
    };
    let mut range = 0..line.text.len();
    while !fits(range.clone()) && range.len() > 8 {
        let (before, after) =
            (line.point - range.start, range.end - line.point);
        range = line.point - before * 7 / 8..line.point + after * 7 / 8;
        range.start = line
            .step(range.start + 1, Direction::Backward)
            .max(range.start.saturating_sub(3))
            .min(line.point);
        if before + after <= range.len() {
            break;
        }
    }
    range
}

impl View {
    /// Without a vocabulary there are no colours, and so no suggestion.
    pub fn new(
        keyboard: &mut Keyboard,
        vocabulary: Option<&Vocabulary>,
        prompt: &Prompt,
        size: Size,
    ) -> Self {
        let (waiting, remark) = (keyboard.undecided_text(), keyboard.remark());
        let may_suggest = vocabulary.is_some()
            && waiting.is_empty()
            && remark.is_none()
            && !keyboard.is_in_command_mode();
        keyboard.suggestion = may_suggest
            .then(|| keyboard.find_suggestion())
            .flatten()
            .unwrap_or_default();
        let line = &keyboard.line;
        let shown = window(line, prompt, size);
        let styles = vocabulary
            .map(|it| it.styles(&line.text))
            .unwrap_or_default();
        let (text, styles) = (
            &line.text[shown.clone()],
            styles.get(shown.clone()).unwrap_or_default(),
        );
        let before = visible(&line.text[shown.start..line.point]);
        let suggestion: String = visible(&keyboard.suggestion)
            .chars()
            .take(size.columns)
            .collect();
        let hint = match remark {
            Some(remark) => format!("\n{}", visible(&remark)),
            None => visible(&waiting),
        };
        let plain = visible(text);
        Self {
            cursor: plain.floor_char_boundary(before.len()),
            plain,
            styled: painted(text, styles),
            hint: match suggestion.is_empty() {
                true => (hint.clone(), hint),
                false => (
                    suggestion.clone(),
                    format!("\x1b[{FAINT}m{suggestion}\x1b[0m"),
                ),
            },
        }
    }
}
