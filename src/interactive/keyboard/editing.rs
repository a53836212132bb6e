//! The functions that change text.

use std::ops::Range;

use super::{Awaited, Keyboard, Request};
use crate::keymap::function::{Direction, Edit, Function, Motion, WordKind};
use crate::text::chars::Case;
use crate::text::join;

const MOST_KILLS: usize = 16;

impl Keyboard {
    /// Copies text to the kill ring.
    pub(super) fn keep(&mut self, range: Range<usize>) {
        if !range.is_empty() {
            self.memory.kills.push_back(self.line.text[range].to_vec());
        }
        if self.memory.kills.len() > MOST_KILLS {
            self.memory.kills.pop_front();
        }
    }

    /// In emacs mode, kills in a row are yanked as one.
    pub(super) fn kill(&mut self, range: Range<usize>) {
        let joins = self.has_killed
            && matches!(self.previous, Some(Function::Kill(_)))
            && !self.is_in_vi_mode();
        self.has_killed = joins || !range.is_empty();
        let text = &self.line.text[range.clone()];
        match self.memory.kills.back_mut() {
            Some(last) if joins && range.start < self.line.point => {
                *last = join!(text, last)
            }
            Some(last) if joins => last.extend_from_slice(text),
            _ => self.keep(range.clone()),
        }
        self.line.replace(range, b"");
    }

    fn type_text(&mut self, text: &[u8]) {
        let end = match self.is_overwriting {
            true => self
                .line
                .target(Motion::Character(Direction::Forward), self.times()),
            false => self.line.point,
        };
        self.line
            .replace(self.line.point..end, &self.repeated(text));
    }

    pub(super) fn edit(&mut self, edit: Edit) {
        match edit {
            Edit::SelfInsert => {
                let key =
                    self.pressed.strip_prefix(b"\x1b").unwrap_or(&self.pressed);
                self.type_text(&Vec::from(key));
            }
            Edit::TabInsert => self.type_text(b"\t"),
            Edit::QuotedInsert => self.awaited = Some(Awaited::Literal),
            Edit::Paste => self.awaited = Some(Awaited::Paste),
            Edit::FindCharacter(direction) => {
                self.awaited = Some(Awaited::Sought(self.turned(direction)))
            }
            Edit::Delete(direction) => {
                let range = self
                    .line
                    .span_to(self.target(Motion::Character(direction)));
                self.line.replace(range, b"");
            }
            Edit::DeleteEitherWay => {
                self.edit(Edit::Delete(match self.line.is_at_end() {
                    true => Direction::Backward,
                    false => Direction::Forward,
                }))
            }
            Edit::OpenRow => self.type_text(b"\n"),
            Edit::DeleteBlanks => {
                let (before, after) = self.line.text.split_at(self.line.point);
                let end = self.line.text.len() - after.trim_ascii_start().len();
                self.line.replace(before.trim_ascii_end().len()..end, b"");
            }
            Edit::KillLine => self.kill(0..self.line.text.len()),
            Edit::Yank => self.yank(self.line.point),
            Edit::YankPop => match self.previous {
                Some(Function::Edit(Edit::Yank | Edit::YankPop))
                    if !self.memory.kills.is_empty() =>
                {
                    self.memory.kills.rotate_right(1);
                    self.yank(self.yank_start.min(self.line.point));
                }
                _ => (self.latest, self.rings_bell) = (None, true),
            },
            Edit::TransposeCharacters => self.transpose(Motion::Character),
            Edit::TransposeWords(kind) => {
                self.transpose(|direction| Motion::Word(kind, direction))
            }
            Edit::Upcase => self.recase(|word| Case::Upper.apply(word)),
            Edit::Downcase => self.recase(|word| Case::Lower.apply(word)),
            Edit::Capitalize => self.recase(capitalized),
            Edit::SetMark => self.line.mark = self.line.point,
            Edit::SwapMark => {
                let line = &mut self.line;
                (line.point, line.mark) =
                    (line.mark.min(line.text.len()), line.point);
            }
            Edit::Overwrite => self.is_overwriting ^= true,
            Edit::Undo => match self.undo.pop() {
                Some(before) => self.line = before,
                None => self.rings_bell = true,
            },
            Edit::Revert => self.line = self.original_line(),
        }
    }

    /// The latest kill takes the place of what lies between `start` and the cursor.
    pub(super) fn yank(&mut self, start: usize) {
        self.yank_start = start;
        let text = self.memory.kills.back().map_or(&[][..], Vec::as_slice);
        self.line.replace(start..self.line.point, text);
    }

    /// Swaps the pieces before and after the cursor; at the end, the last two.
    fn transpose(&mut self, piece: impl Fn(Direction) -> Motion) {
        let mut probe = self.line.clone();
        let [second_start, first_start, first_end, second_end] = {
            let mut go = |direction| {
                probe.point = probe.target(piece(direction), 1);
                probe.point
            };
            let end = go(Direction::Forward);
            [
                go(Direction::Backward),
                go(Direction::Backward),
                go(Direction::Forward),
                end,
            ]
        };
        if first_start < first_end && first_end <= second_start {
            let text = &self.line.text;
            let swapped = join!(
                text[second_start..second_end],
                text[first_end..second_start],
                text[first_start..first_end]
            );
            self.line.replace(first_start..second_end, &swapped);
        }
    }

    fn recase(&mut self, change: fn(&[u8]) -> Vec<u8>) {
        let range = self.line.span_to(
            self.target(Motion::Word(WordKind::Plain, Direction::Forward)),
        );
        let text = change(&self.line.text[range.clone()]);
        self.line.replace(range, &text);
    }

    pub(super) fn take_awaited(&mut self, awaited: Awaited) -> Option<Request> {
        let key = self.pressed.clone();
        match awaited {
            Awaited::Literal => self.type_text(&key),
            Awaited::Paste => {
                let is_kept = |&at: &usize| !key[at..].starts_with(b"\r\n");
                let bytes = (0..key.len()).filter(is_kept).map(|at| key[at]);
                let text: Vec<_> = bytes
                    .map(|it| if it == b'\r' { b'\n' } else { it })
                    .collect();
                if !self.extend_search(&text) {
                    self.line.insert(&text);
                }
            }
            Awaited::Sought(direction) => {
                self.line.point = self
                    .line
                    .find(&key, direction, self.times())
                    .unwrap_or(self.line.point)
            }
            Awaited::ViSought(command) => self.find_in_vi(command, key),
            Awaited::ViReplacement => self.replace_in_vi(&key),
            Awaited::ViMark => drop(self.vi.marks.insert(key, self.line.point)),
            Awaited::ViMarkSought => return self.go_to_mark(&key),
            Awaited::ViObject { is_around } => {
                return self.take_object(key[0], is_around);
            }
            Awaited::FunctionName(name) => return self.name_function(name),
            Awaited::SequenceEnd => {
                self.awaited = (b' '..b'@').contains(&key[0]).then_some(awaited)
            }
            Awaited::Consent(_) => {
                return matches!(key[..], [b'y' | b'Y' | b' '])
                    .then_some(Request::Consent);
            }
        }
        None
    }
}

fn capitalized(text: &[u8]) -> Vec<u8> {
    let (mut out, mut is_in_word) = (Vec::new(), false);
    for character in crate::text::chars::split(text) {
        if is_in_word { Case::Lower } else { Case::Upper }
            .append(character, &mut out);
        is_in_word =
            character[0].is_ascii_alphanumeric() || !character.is_ascii();
    }
    out
}
