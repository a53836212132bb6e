//! Tab: putting a candidate into the line, or showing them all.
//!
//! Start at [`Completer::complete`]; `candidates` finds them, and `menu` shows them.

mod candidates;
pub(super) mod context;
mod descriptions;
mod found;
mod grid;
mod loose;
mod manual;
mod menu;
pub(super) mod quoting;
mod roff;

use std::collections::HashSet;
use std::rc::Rc;

use super::hooks::aside;
use super::keyboard::line::Line;
use crate::builtins::completion::expand_directory;
use crate::env::{Field, Opt, Result};
use crate::exec::Shell;
use crate::keymap::Keys;
use crate::keymap::compspec::CompletionOptions;
use crate::keymap::function::{Direction, Offer, Subject};
use crate::sys::locale;
use crate::text::units::unquote;
use crate::text::{self, join};
use candidates::Finder;
use found::{Found, common_start};
use menu::Menu;

/// What one Tab leaves for the next.
#[derive(Default)]
pub struct State {
    found: Found,
    /// The step that cycling has come to.
    cycled: Option<usize>,
    menu: Menu,
}

/// What is left to do after a completion.
#[derive(Clone, Copy, PartialEq)]
pub enum Outcome {
    Done,
    NoCandidates,
    /// The candidates are to be shown in the menu.
    Menu,
    /// The candidates are to be printed above the line.
    List,
}

pub struct Completer<'a, 'b> {
    pub shell: &'a mut Shell<'b>,
    pub keys: Rc<Keys>,
    pub state: &'a mut State,
    pub has_colors: bool,
}

impl Completer<'_, '_> {
    pub fn count(&self) -> usize {
        self.state.found.words.len()
    }

    /// `key` has asked for it, and with `is_again` so did the key before.
    pub fn complete(
        &mut self,
        (offer, subject): (Offer, Subject),
        key: u8,
        is_again: bool,
        line: &mut Line,
    ) -> Result<Outcome> {
        if let Offer::Cycle(direction) = offer
            && is_again
            && self.state.cycled.is_some()
        {
            self.cycle(direction, line);
            return Ok(Outcome::Done);
        }
        self.gather(offer, subject, key, line)?;
        let (found, keys) = (&self.state.found, &*self.keys);
        let range = found.start..line.point;
        match (offer, &found.words[..]) {
            (_, []) => return Ok(Outcome::NoCandidates),
            (Offer::List, _) => return Ok(Outcome::List),
            (Offer::InsertAll, words) => {
                let all: Vec<_> = words
                    .iter()
                    .flat_map(|it| found.closed(self.shell, it, true))
                    .collect();
                line.replace(range, &all);
            }
            (_, [only]) => found.put_finished(self.shell, keys, only, line),
            (Offer::InsertInBraces, words) => {
                let shared = common_start(words, u8::eq);
                let rests = words
                    .iter()
                    .map(|it| quoting::in_braces(&it[shared.len()..]));
                let rests = rests.collect::<Vec<_>>().join(&b',');
                line.replace(
                    range,
                    &join!(
                        found.closed(self.shell, shared, false),
                        "{",
                        rests,
                        "} "
                    ),
                );
            }
            (Offer::Cycle(direction), _) => {
                self.cycle(direction, line);
                if self.keys.is_on("menu-complete-display-prefix")
                    && self.keys.is_on("show-all-if-ambiguous")
                {
                    return Ok(Outcome::Menu);
                }
            }
            (Offer::Insert, _) => {
                let adds = self.put_common_start(line);
                let is_wanted =
                    is_again || self.keys.is_on("show-all-if-unmodified");
                if self.keys.is_on("show-all-if-ambiguous")
                    || !adds && is_wanted
                {
                    return Ok(Outcome::Menu);
                }
            }
        }
        Ok(Outcome::Done)
    }

    /// Says whether that is more than was typed.
    fn put_common_start(&mut self, line: &mut Line) -> bool {
        let found = &self.state.found;
        let (shared, typed) = (
            common_start(&found.words, self.keys.letter_test()),
            unquote(&found.typed),
        );
        let adds = shared.len() > typed.len()
            && (!found.is_loose || loose::keeps(shared, &typed));
        let text = if adds {
            found.written(self.shell, shared)
        } else {
            found.typed.clone()
        };
        line.replace(found.start.min(line.point)..line.point, &text);
        adds
    }

    /// With `menu-complete-display-prefix`, the common start is the first step.
    fn cycle(&mut self, direction: Direction, line: &mut Line) {
        let extra =
            usize::from(self.keys.is_on("menu-complete-display-prefix"));
        let count = self.count() + extra;
        let step = match (self.state.cycled, direction) {
            (None, _) if extra == 1 => 0,
            (None, Direction::Forward) => 0,
            (Some(step), Direction::Forward) => (step + 1) % count,
            (step, Direction::Backward) => {
                (step.unwrap_or(0) + count - 1) % count
            }
        };
        self.state.cycled = Some(step);
        match step.checked_sub(extra) {
            Some(index) => self.put(index, line),
            None => drop(self.put_common_start(line)),
        }
    }

    /// Puts a candidate in the place of the one before, or of the typed word.
    fn put(&mut self, index: usize, line: &mut Line) {
        let found = &self.state.found;
        let text = found.finished(self.shell, &self.keys, &found.words[index]);
        line.replace(found.start.min(line.point)..line.point, &text);
    }

    fn gather(
        &mut self,
        offer: Offer,
        subject: Subject,
        key: u8,
        line: &Line,
    ) -> Result<()> {
        let kind = match offer {
            Offer::Insert | Offer::InsertInBraces => b'\t',
            Offer::List => b'?',
            Offer::InsertAll => b'*',
            Offer::Cycle(_) => b'%',
        };
        let found = aside(self.shell, |shell| {
            Finder::find(shell, line, subject, key, kind)
        })?;
        let mut found = found.unwrap_or(Found {
            start: line.point,
            ..Found::default()
        });
        found.typed = line.text[found.start..line.point].to_vec();
        if found.are_files() {
            self.sift_files(&mut found.words, &found.typed);
        }
        // `dabbrev-expand` goes from the latest word back, and adds no blank.
        if subject == Subject::History && matches!(offer, Offer::Cycle(_)) {
            found.settings |=
                CompletionOptions::NOSORT | CompletionOptions::NOSPACE;
        }
        if !found.settings.contains(CompletionOptions::NOSORT) {
            found.words.sort_by(|a, b| locale::compare(a, b));
        }
        let mut seen = HashSet::new();
        found.words.retain(|word| seen.insert(word.clone()));
        *self.state = State {
            found,
            ..State::default()
        };
        Ok(())
    }

    /// Applies `$FIGNORE`, `match-hidden-files` and `direxpand`.
    fn sift_files(&mut self, paths: &mut Vec<Field>, typed: &[u8]) {
        let suffixes = self.shell.env.text_of("FIGNORE").unwrap_or_default();
        let is_kept = |path: &Field| {
            let mut suffixes = suffixes.split(|&byte| byte == b':');
            !suffixes.any(|it| {
                !it.is_empty() && path.len() > it.len() && path.ends_with(it)
            })
        };
        if self.shell.env.is_on(Opt::ForceFignore) || paths.iter().any(is_kept)
        {
            paths.retain(is_kept);
        }
        if !self.keys.is_on("match-hidden-files")
            && text::base_name(typed).is_empty()
        {
            paths.retain(|path| !text::base_name(path).starts_with(b"."));
        }
        if self.shell.env.is_on(Opt::Direxpand) {
            for path in paths.iter_mut().filter(|path| path.contains(&b'/')) {
                *path = expand_directory(self.shell, path);
            }
        }
    }
}
