//! Gathering what a frame shows: the prompt, the colours, the suggestion, and
//! the list under the line.

use super::Editing;
use crate::interactive::highlight::{self, FAINT};
use crate::interactive::keyboard::MenuState;
use crate::interactive::screen::{Prompt, Row, Style};
use crate::interactive::search_list;
use crate::interactive::suggest::{Interrupted, Query};
use crate::interactive::view::View;
use crate::keymap::Keymap;
use crate::sys::fd;
use crate::sys::terminal::Size;
use crate::text::join;

const SELECTED: Style = "7";

/// As much of a suggestion as a few rows hold, in whole characters.
fn start_of(suggestion: &[u8], columns: usize) -> &[u8] {
    let is_start = |&at: &usize| suggestion[at] & 0xc0 != 0x80;
    let end = (3 * columns..suggestion.len()).find(is_start);
    &suggestion[..end.unwrap_or(suggestion.len())]
}

impl Editing<'_, '_> {
    fn prompt(&self) -> Prompt {
        let (keys, text) = (&self.keyboard.keys, self.question.prompt);
        let mode = keys.setting(match self.keyboard.keymap {
            _ if !keys.is_on("show-mode-in-prompt") => {
                return Prompt::new(text);
            }
            Keymap::Emacs => "emacs-mode-string",
            Keymap::ViInsert => "vi-ins-mode-string",
            Keymap::ViCommand => "vi-cmd-mode-string",
        });
        let row = memchr::memrchr(b'\n', text).map_or(0, |at| at + 1);
        Prompt::new(&join!(text[..row], mode, text[row..]))
    }

    fn styles(&self) -> Vec<Style> {
        let text = &self.keyboard.line.text;
        match &self.vocabulary {
            Some(vocabulary) => highlight::styles(vocabulary, text),
            None => vec![""; text.len()],
        }
    }

    /// Draws the line for good, with nothing around it, and goes below it.
    pub(super) fn leave_line(&mut self, ending: &str) {
        let prompt = self.prompt();
        let view = View {
            prompt: &prompt,
            continuation: &self.continuation.clone().unwrap_or_default(),
            line: &self.keyboard.line,
            styles: &self.styles(),
            hint: (ending.as_bytes(), ""),
        };
        let frame = view.settled(self.console.size().columns);
        self.console.leave(&prompt.head, frame);
    }

    /// The rows under the line, which take at most half of the screen.
    fn panel(&mut self, size: Size) -> Vec<Row> {
        let height = (size.rows / 2).max(2);
        if let Some(remark) = self.keyboard.remark() {
            let mut row = Row::default();
            row.write(&remark, "");
            return vec![row];
        }
        match &self.keyboard.search {
            Some(search) => search_list::rows(
                search,
                &self.keyboard.past,
                size.columns,
                height,
                self.has_colors(),
            ),
            None if self.keyboard.menu == MenuState::Closed => Vec::new(),
            None => self.completer().menu_rows(size.columns, height),
        }
    }

    /// Looks for a suggestion until a key comes, and says whether it is another.
    /// The line has been drawn by then, with the old one if that still fits.
    pub(super) fn suggest(&mut self) -> bool {
        let (Some(vocabulary), true) =
            (&self.vocabulary, self.keyboard.can_take_suggestion())
        else {
            return false;
        };
        let query = Query {
            text: &self.keyboard.line.text,
            past: &self.keyboard.past,
            vocabulary,
            directory: &self.shell.env.directories.current,
            is_key_waiting: &|| {
                fd::is_readable(self.question.input, 0) != Ok(false)
            },
        };
        let found = match query.earlier_command() {
            // Right after Tab, a name would pass for what was completed.
            Ok(None) if !self.has_just_completed() => {
                query.file_name(&mut self.listing)
            }
            found => found,
        };
        match found.map(Option::unwrap_or_default) {
            Ok(text) => {
                std::mem::replace(&mut self.suggested, text) != self.suggested
            }
            Err(Interrupted) => false,
        }
    }

    pub(super) fn draw(&mut self) {
        let keyboard = &mut self.keyboard;
        if std::mem::take(&mut keyboard.rings_bell)
            && matches!(keyboard.keys.setting("bell-style"), b"audible" | b"on")
        {
            self.console.write("\x07");
        }
        let rest = self.suggested.strip_prefix(&keyboard.line.text[..]);
        let rest = rest.filter(|_| keyboard.can_take_suggestion());
        keyboard.suggestion = rest.unwrap_or_default().to_vec();
        let (prompt, size, waiting) = (
            self.prompt(),
            self.console.size(),
            self.keyboard.undecided_text(),
        );
        let (panel, mut styles) = (self.panel(size), self.styles());
        styles[self.keyboard.selection().unwrap_or_default()].fill(SELECTED);
        let status = self.prompt_context.status.as_ref();
        let status = status.map(|it| it.row(size.columns, self.has_colors()));
        let view = View {
            prompt: &prompt,
            continuation: &self.continuation.clone().unwrap_or_default(),
            line: &self.keyboard.line,
            styles: &styles,
            hint: match waiting.is_empty() {
                true => {
                    (start_of(&self.keyboard.suggestion, size.columns), FAINT)
                }
                false => (&waiting, ""),
            },
        };
        let frame =
            view.live(size, status.unwrap_or_default(), panel, &mut self.top);
        self.console.draw(&prompt.head, frame);
    }
}
