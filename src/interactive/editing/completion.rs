//! The keys that complete, and what becomes of their candidates.

use super::Editing;
use crate::env::Result;
use crate::interactive::complete::{Completer, Outcome};
use crate::interactive::keyboard::Awaited;
use crate::interactive::keyboard::line::Line;
use crate::interactive::screen::Frame;
use crate::keymap::function::{Control, Function, Offer, ShellAction, Subject};
use crate::sys::typing::TypingMode;

const QUERY_LIMIT: &str = "completion-query-items";

fn is_completion(function: Option<Function>) -> bool {
    matches!(
        function,
        Some(Function::ShellAction(ShellAction::Complete(..)))
    )
}

impl<'b> Editing<'_, 'b> {
    pub(super) fn completer(&mut self) -> Completer<'_, 'b> {
        Completer {
            has_colors: self.has_colors(),
            shell: self.shell,
            keys: self.keyboard.keys.clone(),
            state: &mut self.completion,
        }
    }

    /// Whether the latest key has completed, or has given the menu up.
    pub(super) fn has_just_completed(&self) -> bool {
        let latest = self.keyboard.latest;
        is_completion(latest)
            || latest == Some(Function::Control(Control::Abort))
    }

    /// `None` if there is nothing to offer.
    pub(super) fn complete(
        &mut self,
        offer: Offer,
        subject: Subject,
        line: &mut Line,
    ) -> Result<Option<()>> {
        let keys = self.keyboard.keys.clone();
        if keys.is_on("disable-completion") {
            line.insert(&self.keyboard.pressed);
            return Ok(Some(()));
        }
        let subject = match subject {
            Subject::Any if !self.question.completes_commands => Subject::File,
            _ => subject,
        };
        let key = self.keyboard.pressed.last().copied().unwrap_or(b'\t');
        let is_again = is_completion(self.keyboard.previous);
        // A function may draw below the line, as fzf's do.
        self.suggested.clear();
        self.draw();
        // Ctrl-C ends a completion function that takes too long.
        let mode = TypingMode::interruptible(self.question.input);
        let outcome =
            self.completer()
                .complete((offer, subject), key, is_again, line)?;
        drop(mode);
        let count = self.completer().count();
        // The menu scrolls, so it asks only those who have set a limit.
        let may_ask =
            outcome == Outcome::List || keys.chosen.contains(QUERY_LIMIT);
        match outcome {
            Outcome::NoCandidates => return Ok(None),
            Outcome::Done => {}
            _ if may_ask
                && keys.limit(QUERY_LIMIT).is_some_and(|it| count >= it) =>
            {
                let question =
                    format!("Display all {count} possibilities? (y or n)");
                self.keyboard.awaited = Some(Awaited::Consent(question));
                self.is_list_offered = outcome == Outcome::List;
            }
            _ => self.show_candidates(outcome == Outcome::List, line),
        }
        Ok(Some(()))
    }

    /// In the menu, or as a list that stays on the screen.
    pub(super) fn show_candidates(&mut self, is_list: bool, line: &Line) {
        let menu = self.completer().open_menu(line);
        if !is_list {
            return self.keyboard.menu = menu;
        }
        self.leave_line("");
        let columns = self.console.size().columns;
        let rows = self.completer().menu_rows(columns, usize::MAX);
        self.console.print(Frame::of_rows(columns, rows));
    }
}
