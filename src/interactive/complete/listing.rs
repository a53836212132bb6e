//! Showing the candidates in columns.

use unicode_width::UnicodeWidthStr;

use crate::interactive::editing::Editing;
use crate::interactive::keyboard::Awaited;
use crate::interactive::screen::visible;
use crate::keymap::compspec::CompletionOptions;
use crate::text;

impl Editing<'_, '_> {
    pub(super) fn offer_list(&mut self) {
        let count = self.completion.found.words.len();
        if self
            .keyboard
            .keys
            .limit("completion-query-items")
            .is_none_or(|limit| count < limit)
        {
            return self.list_offered();
        }
        let question = format!("Display all {count} possibilities? (y or n)");
        self.keyboard.awaited = Some(Awaited::Consent(question));
    }

    /// How a candidate is listed, and how wide that is.
    fn label(&mut self, word: &[u8]) -> (String, usize) {
        let is_path = self
            .completion
            .found
            .settings
            .contains(CompletionOptions::FILENAMES);
        let name = if is_path {
            text::base_name(word.strip_suffix(b"/").unwrap_or(word))
        } else {
            word
        };
        let name = String::from_utf8_lossy(&visible(name)).into_owned();
        let width = name.width();
        match self.is_directory(word) {
            true if self.keyboard.keys.is_on("colored-stats")
                && self.has_colors() =>
            {
                (format!("\x1b[1;34m{name}\x1b[0m/"), width + 1)
            }
            true => (name + "/", width + 1),
            false => (name, width),
        }
    }

    pub fn list_offered(&mut self) {
        const GAP: usize = 2;
        let words = self.completion.found.words.clone();
        let labels: Vec<_> =
            words.iter().map(|word| self.label(word)).collect();
        let width = labels.iter().map(|label| label.1).max().unwrap_or(0) + GAP;
        let keys = &self.keyboard.keys;
        let room =
            self.console.size().columns.min(
                keys.limit("completion-display-width").unwrap_or(usize::MAX),
            );
        let columns = (room / width).max(1);
        let rows = labels.len().div_ceil(columns);
        let (row_step, column_step) =
            if keys.is_on("print-completions-horizontally") {
                (columns, 1)
            } else {
                (1, rows)
            };
        let mut table = String::new();
        for row in 0..rows {
            let cells = (0..columns).filter_map(|column| {
                labels.get(row * row_step + column * column_step)
            });
            let row: String = cells
                .map(|(label, used)| {
                    format!("{label}{}", " ".repeat(width - used))
                })
                .collect();
            table = table + row.trim_end() + "\n";
        }
        self.leave_line("");
        self.console.write(table);
        self.completion.has_listed = true;
    }
}
