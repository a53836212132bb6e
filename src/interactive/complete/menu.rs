//! The candidates under the line. Only the rows on show are laid out, looked
//! up on the disk and described, so their number hardly matters.

use std::ops::Range;

use super::Completer;
use super::descriptions::Descriptions;
use super::found::common_start;
use super::grid::Grid;
use super::quoting;
use crate::interactive::highlight::FAINT;
use crate::interactive::keyboard::line::Line;
use crate::interactive::keyboard::{MenuKey, MenuState};
use crate::interactive::matching::{Needle, best};
use crate::interactive::screen::{Row, width_of};
use crate::keymap::function::Direction;
use crate::text::units::unquote;
use crate::text::{self, join};

const GAP: usize = 2;
/// The least room for a description, where there is more than one column.
const DESCRIPTION_WIDTH: usize = 44;
/// If none of the first so many candidates has a description, none is shown.
const PROBED: usize = 12;

#[derive(Default)]
pub struct Menu {
    /// The word as it was when the menu opened, and as it has been typed since.
    first_word: Vec<u8>,
    word: Vec<u8>,
    /// The candidates that match it.
    shown: Vec<usize>,
    /// A place in `shown`.
    selected: Option<usize>,
    /// Loose matches lie in several directories, so each shows its path.
    shows_paths: bool,
    /// How much of each label `completion-prefix-display-length` leaves out.
    elided: usize,
    label_width: usize,
    descriptions: Descriptions,
    has_descriptions: bool,
    /// The latest layout, and its rows that were on show.
    grid: Grid,
    window: Range<usize>,
}

impl Completer<'_, '_> {
    fn label(&self, index: usize) -> &[u8] {
        let (found, word) = (&self.state.found, &self.state.found.words[index]);
        if self.state.menu.shows_paths {
            word
        } else {
            found.name(word)
        }
    }

    /// Shows all candidates, with none selected.
    pub fn open_menu(&mut self, line: &Line) -> MenuState {
        let found = &self.state.found;
        let word = line.text.get(found.start..line.point).unwrap_or_default();
        let directory_length =
            |path: &Vec<u8>| path.len() - text::base_name(path).len();
        let shared = common_start(&found.words, u8::eq).len();
        self.state.menu = Menu {
            first_word: word.to_vec(),
            word: word.to_vec(),
            shows_paths: found.is_loose
                && found.words.iter().any(|it| directory_length(it) > shared),
            ..Menu::default()
        };
        self.show((0..self.count()).collect());
        self.state.menu.has_descriptions = (0..self.count().min(PROBED))
            .any(|index| self.description(index).is_some());
        MenuState::Open
    }

    fn show(&mut self, shown: Vec<usize>) {
        let labels: Vec<_> =
            shown.iter().map(|&index| self.label(index)).collect();
        let limit = self.keys.limit("completion-prefix-display-length");
        let elided = limit.filter(|_| labels.len() > 1).and_then(|limit| {
            Some(common_start(&labels, u8::eq).len())
                .filter(|&it| it > limit.max(3))
        });
        let widths =
            labels.iter().map(|it| width_of(&it[elided.unwrap_or(0)..]));
        let marks =
            elided.map_or(0, |_| 3) + usize::from(self.state.found.are_files());
        let label_width = widths.max().unwrap_or(0) + marks;
        let menu = &mut self.state.menu;
        (menu.shown, menu.selected, menu.window) = (shown, None, 0..0);
        (menu.elided, menu.label_width) = (elided.unwrap_or(0), label_width);
        // Until it is drawn, it is one column.
        menu.grid = Grid::new(menu.shown.len(), 1, 1, &self.keys);
    }

    fn description(&mut self, index: usize) -> Option<String> {
        let (found, descriptions) =
            (&self.state.found, &mut self.state.menu.descriptions);
        descriptions.of(
            self.shell,
            &found.topic,
            found.words[index].trim_ascii_end(),
        )
    }

    pub fn take_menu_key(
        &mut self,
        key: MenuKey,
        line: &mut Line,
    ) -> MenuState {
        let (found, menu) = (&self.state.found, &mut self.state.menu);
        let count = menu.shown.len();
        let selected = match (key, menu.selected) {
            (MenuKey::Filter, _) => return self.filter(line),
            (MenuKey::Dismiss, _) => {
                line.replace(
                    found.start.min(line.point)..line.point,
                    &menu.word,
                );
                return MenuState::Closed;
            }
            _ if count == 0 => return MenuState::Closed,
            (MenuKey::Step(_), None) if count == 1 => {
                found.put_finished(
                    self.shell,
                    &self.keys,
                    &found.words[menu.shown[0]],
                    line,
                );
                return MenuState::Closed;
            }
            (
                MenuKey::Step(Direction::Backward)
                | MenuKey::Row(Direction::Backward),
                None,
            ) => count - 1,
            (MenuKey::Page(direction), at) => menu.grid.rows_away(
                at.unwrap_or(0),
                menu.window.len(),
                direction,
            ),
            (_, None) => 0,
            (MenuKey::Step(Direction::Forward), Some(at)) => (at + 1) % count,
            (MenuKey::Step(Direction::Backward), Some(at)) => {
                (at + count - 1) % count
            }
            (MenuKey::Row(direction), Some(at)) => {
                menu.grid.neighbour(at, true, direction)
            }
            (MenuKey::Column(direction), Some(at)) => {
                menu.grid.neighbour(at, false, direction)
            }
        };
        menu.selected = Some(selected);
        let index = menu.shown[selected];
        self.put(index, line);
        MenuState::Selecting
    }

    /// What is typed of the part of the word that the labels show.
    fn stem(&self) -> Vec<u8> {
        let word = unquote(&self.state.menu.word);
        if self.state.found.are_files() {
            text::base_name(&word).to_vec()
        } else {
            word
        }
    }

    /// The menu closes once the word is shorter than it was, or has ended.
    fn filter(&mut self, line: &Line) -> MenuState {
        let (found, menu) = (&self.state.found, &mut self.state.menu);
        let word = line.text.get(found.start..line.point).unwrap_or_default();
        let has_ended = match word.strip_prefix(&menu.first_word[..]) {
            None => true,
            Some([.., b'/']) => found.are_files(),
            Some([.., b'\\', _]) => false,
            Some([.., last]) => {
                b" \t;&|<>)=".contains(last)
                    && quoting::open_quote(word).is_none()
            }
            Some([]) => false,
        };
        if has_ended {
            return MenuState::Closed;
        }
        menu.word = word.to_vec();
        let shown = match menu.word == menu.first_word {
            true => (0..self.count()).collect(),
            false => best(&found.words, |it| found.name(it), &self.stem()),
        };
        let state = if shown.is_empty() {
            MenuState::Empty
        } else {
            MenuState::Open
        };
        self.show(shown);
        state
    }

    /// A candidate's name, with what was typed of it marked.
    fn cell(&mut self, place: usize, width: usize) -> Row {
        let (found, menu) = (&self.state.found, &self.state.menu);
        let (index, is_selected) =
            (menu.shown[place], menu.selected == Some(place));
        let is_directory =
            found.is_directory(self.shell, &self.keys, &found.words[index]);
        let is_coloured = self.has_colors
            && (self.keys.is_on("colored-stats")
                || !self.keys.chosen.contains("colored-stats"));
        let [plain, marked] = match () {
            () if is_selected => ["7", "4;7"],
            () if is_directory && is_coloured => ["1;34", "1;4;34"],
            () => ["", "4"],
        };
        let (label, mut row) = (self.label(index), Row::default());
        let start = label.len() - found.name(label).len().min(label.len());
        let start = if menu.shows_paths { start } else { 0 };
        let typed = Needle::new(&self.stem())
            .find_in(&label[start..])
            .unwrap_or_default();
        let rest = &label[menu.elided..];
        if menu.elided > 0 {
            row.write(
                if rest.starts_with(b".") {
                    b"___"
                } else {
                    b"..."
                },
                plain,
            );
        }
        let typed = start + typed.start..start + typed.end;
        row.write_styled(rest, |at| {
            if typed.contains(&(menu.elided + at)) {
                marked
            } else {
                plain
            }
        });
        row.write(if is_directory { b"/" } else { b"" }, plain);
        if menu.has_descriptions {
            let faint = if self.has_colors { FAINT } else { "" };
            let (gap, style) = if is_selected {
                (plain, plain)
            } else {
                ("", faint)
            };
            row.pad_to(
                (menu.label_width + GAP).min(width / 2).max(row.width() + 1),
                gap,
            );
            row.write(
                self.description(index).unwrap_or_default().as_bytes(),
                style,
            );
        }
        row.shorten_to(width);
        row
    }

    /// At most `height` rows, the selected candidate's among them.
    pub fn menu_rows(&mut self, columns: usize, height: usize) -> Vec<Row> {
        let menu = &mut self.state.menu;
        let least = menu.label_width
            + GAP
            + if menu.has_descriptions {
                DESCRIPTION_WIDTH
            } else {
                0
            };
        let grid = Grid::new(menu.shown.len(), least, columns, &self.keys);
        let width = match menu.has_descriptions || grid.columns == 1 {
            true => grid.room / grid.columns,
            false => least,
        };
        let scrolls = grid.rows > height;
        let height = if scrolls {
            (height - 1).max(1)
        } else {
            grid.rows
        };
        let mut top = menu.window.start.min(grid.rows - height);
        if let Some((row, _)) = menu.selected.map(|it| grid.place_of(it)) {
            top = top.clamp((row + 1).saturating_sub(height), row);
        }
        (menu.grid, menu.window) = (grid, top..top + height);
        let footer = join!(
            menu.shown.len(),
            " matches, rows ",
            top + 1,
            " to ",
            top + height,
            " of ",
            grid.rows
        );
        let mut rows = vec![Row::default(); height];
        for (number, row) in (top..).zip(&mut rows) {
            for column in 0..grid.columns {
                if let Some(place) = grid.item_at(number, column) {
                    row.pad_to(column * width, "");
                    row.append(self.cell(place, width.saturating_sub(GAP)));
                }
            }
        }
        if scrolls {
            let mut row = Row::default();
            row.write(&footer, if self.has_colors { "36" } else { "" });
            rows.push(row);
        }
        rows
    }
}
