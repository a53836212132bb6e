//! The rows under the line during Ctrl-R: the query, and the commands with it.

use super::history_view::HistoryView;
use super::keyboard::search::Search;
use super::matching::Needle;
use super::screen::{Row, width_of};
use crate::keymap::function::Direction;
use crate::text::join;

pub fn rows(
    search: &Search,
    past: &HistoryView,
    columns: usize,
    height: usize,
    has_colors: bool,
) -> Vec<Row> {
    let mut heading = Row::default();
    let has_failed = search.matches.is_empty() && !search.query.is_empty();
    let failure = if has_failed { "failed " } else { "" };
    let is_backward = search.direction == Direction::Backward;
    let order = if is_backward { "reverse-" } else { "" };
    heading.write(
        &join!("(", failure, order, "i-search)`", search.query, "'"),
        "",
    );
    let room = height.saturating_sub(1).min(Search::LISTED);
    let first = (search.selected.unwrap_or(0) + 1).saturating_sub(room);
    let shown = search.matches.iter().enumerate().skip(first).take(room);
    let rows = shown.map(|(number, &index)| {
        let is_selected = search.selected == Some(number);
        let mut text = past.get(index).unwrap_or_default().to_vec();
        let mut found = Needle::new(&search.query)
            .find_in(&text)
            .unwrap_or_default();
        text.iter_mut()
            .filter(|it| b"\n\t".contains(it))
            .for_each(|it| *it = b' ');
        let mut row = Row::default();
        row.write(if is_selected { b"* " } else { b"  " }, "");
        // A match beyond the right edge is brought into view.
        if row.width() + width_of(&text[..found.end]) + 3 > columns {
            let start = (0..=found.start.saturating_sub(columns / 4))
                .rfind(|&at| text[at] & 0xc0 != 0x80);
            let start = start.unwrap_or(0);
            text.drain(..start);
            found = found.start - start..found.end - start;
            row.write(&b"..."[..start.min(3)], "");
        }
        text.truncate(8 * columns);
        row.write_styled(&text, |at| {
            match (found.contains(&at), is_selected) {
                (true, true) => "1;4;7",
                (true, false) if has_colors => "1;4;35",
                (true, false) => "1;4",
                (false, true) => "7",
                (false, false) => "",
            }
        });
        row
    });
    [heading].into_iter().chain(rows).collect()
}
