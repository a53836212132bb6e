//! Running a `sed` script over a text.

use std::rc::Rc;

use super::script::{Action, Address, Command, Pattern, Piece, Substitution};
use crate::sys::bytes;
use crate::text::append;
use crate::utilities::call::{Call, require};
use crate::utilities::regex::{Groups, Regex};

/// Where the input stands to the two addresses of a command.
#[derive(Clone, Copy, PartialEq)]
enum RangeState {
    Before,
    Inside,
    After,
}

/// How the commands for one line end.
#[derive(PartialEq)]
enum Cycle {
    Finished,
    Deleted,
    Quit,
}

struct Editor<'a, 'b> {
    call: &'a mut Call<'b>,
    prints_each_line: bool,
    rest: &'a [u8],
    line: usize,
    /// The last line has been read, and it had no newline.
    is_unterminated: bool,
    /// The last output lacks its newline, which further output brings.
    owes_newline: bool,
    pattern_space: Vec<u8>,
    hold_space: Vec<u8>,
    last_regex: Option<Rc<Regex>>,
    has_substituted: bool,
}

/// Gives how much of `text` has been read.
pub fn run(
    call: &mut Call,
    commands: &[Command],
    text: &[u8],
    prints_each_line: bool,
) -> Option<usize> {
    let mut editor = Editor {
        call,
        prints_each_line,
        rest: text,
        line: 0,
        is_unterminated: false,
        owes_newline: false,
        pattern_space: Vec::new(),
        hold_space: Vec::new(),
        last_regex: None,
        has_substituted: false,
    };
    let mut ranges = vec![RangeState::Before; commands.len()];
    while !editor.rest.is_empty() {
        editor.pattern_space.clear();
        editor.append_line();
        let cycle = editor.cycle(commands, &mut ranges)?;
        if cycle != Cycle::Deleted && prints_each_line {
            editor.print();
        }
        if cycle == Cycle::Quit {
            // Versions differ on whether `q` adds the missing newline.
            require(!editor.owes_newline)?;
            break;
        }
    }
    Some(text.len() - editor.rest.len())
}

impl Editor<'_, '_> {
    fn append_line(&mut self) {
        let end = bytes::find(b'\n', self.rest);
        let length = end.unwrap_or(self.rest.len());
        self.pattern_space.extend_from_slice(&self.rest[..length]);
        self.rest = self.rest.get(length + 1..).unwrap_or_default();
        self.line += 1;
        self.is_unterminated = end.is_none();
        self.has_substituted = false;
    }

    fn print(&mut self) {
        let output = &mut self.call.output;
        output.extend(self.owes_newline.then_some(b'\n'));
        output.extend_from_slice(&self.pattern_space);
        output.extend((!self.is_unterminated).then_some(b'\n'));
        self.owes_newline = self.is_unterminated;
    }

    fn regex(&mut self, pattern: &Pattern) -> Option<Rc<Regex>> {
        if pattern.is_some() {
            self.last_regex.clone_from(pattern);
        }
        self.last_regex.clone()
    }

    fn is_at(&mut self, address: &Address) -> Option<bool> {
        match address {
            Address::Line(line) => Some(self.line == *line),
            Address::Last => Some(self.rest.is_empty()),
            Address::Matching(pattern) => {
                let regex = self.regex(pattern)?;
                self.call.find(&regex, &self.pattern_space, 0, &mut [])
            }
        }
    }

    /// A numbered end of a range that has been passed unseen is declined.
    fn is_selected(
        &mut self,
        command: &Command,
        state: &mut RangeState,
    ) -> Option<bool> {
        let (first, last) = match (&command.first, &command.last) {
            (None, _) => return Some(true),
            (Some(only), None) => return self.is_at(only),
            (Some(first), Some(last)) => (first, last),
        };
        let line = self.line;
        let is_past = |end: &_| matches!(end, Address::Line(it) if line > *it);
        let is_over = match (*state, first) {
            (RangeState::Inside, _) => {
                require(!is_past(last))?;
                self.is_at(last)?
            }
            (RangeState::After, Address::Line(_)) => return Some(false),
            _ => {
                require(!is_past(first))?;
                if !self.is_at(first)? {
                    return Some(false);
                }
                match last {
                    Address::Line(end) => line >= *end,
                    Address::Last => self.rest.is_empty(),
                    Address::Matching(_) => false,
                }
            }
        };
        *state = match is_over {
            true => RangeState::After,
            false => RangeState::Inside,
        };
        Some(true)
    }

    fn cycle(
        &mut self,
        commands: &[Command],
        ranges: &mut [RangeState],
    ) -> Option<Cycle> {
        let mut next = 0;
        while let Some(command) = commands.get(next) {
            self.call.spend(16 + self.pattern_space.len() / 4)?;
            let is_selected = self.is_selected(command, &mut ranges[next])?;
            next += 1;
            match &command.action {
                Action::Block(end) if is_selected == command.is_negated => {
                    next = *end
                }
                _ if is_selected == command.is_negated => {}
                Action::Block(_) => {}
                Action::Branch(target, is_conditional) => {
                    if !is_conditional
                        || std::mem::take(&mut self.has_substituted)
                    {
                        next = *target;
                    }
                }
                Action::Substitute(substitution) => {
                    self.substitute(substitution)?
                }
                Action::Translate(from, to) => {
                    self.call.spend(self.pattern_space.len())?;
                    for byte in &mut self.pattern_space {
                        let at = bytes::find(*byte, from);
                        *byte = at.map_or(*byte, |at| to[at]);
                    }
                }
                Action::Letter(b'd') => return Some(Cycle::Deleted),
                Action::Letter(b'q') => return Some(Cycle::Quit),
                Action::Letter(b'n' | b'N') if self.rest.is_empty() => break,
                Action::Letter(letter) => self.apply(*letter)?,
            }
        }
        Some(Cycle::Finished)
    }

    fn apply(&mut self, letter: u8) -> Option<()> {
        // The lack of a newline would travel with the text.
        require(!self.is_unterminated || letter == b'p')?;
        self.call.spend(self.hold_space.len() / 4)?;
        let (pattern, hold) = (&mut self.pattern_space, &mut self.hold_space);
        match letter {
            b'=' => append!(&mut self.call.output, self.line, "\n"),
            b'g' => pattern.clone_from(hold),
            b'G' => append!(pattern, "\n", hold),
            b'h' => hold.clone_from(pattern),
            b'H' => append!(hold, "\n", pattern),
            b'x' => std::mem::swap(pattern, hold),
            b'P' => {
                let end = bytes::find(b'\n', pattern).unwrap_or(pattern.len());
                self.call.print_line(&pattern[..end]);
            }
            b'n' => {
                if self.prints_each_line {
                    self.print();
                }
                self.pattern_space.clear();
                self.append_line();
            }
            b'N' => {
                pattern.push(b'\n');
                self.append_line();
            }
            _ => self.print(),
        }
        Some(())
    }

    fn substitute(&mut self, substitution: &Substitution) -> Option<()> {
        let regex = self.regex(&substitution.pattern)?;
        require(substitution.highest_group() <= regex.groups)?;
        let text = &self.pattern_space;
        let mut groups = Groups::default();
        let wanted = substitution.highest_group() + 1;
        let mut result = Vec::new();
        let (mut start, mut copied, mut count) = (0, 0, 0);
        let mut previous_end = None;
        while start <= text.len()
            && self.call.find(&regex, text, start, &mut groups[..wanted])?
        {
            let whole = groups[0].clone();
            start = whole.end + usize::from(whole.is_empty());
            // An empty match right after another is none.
            if whole.is_empty() && previous_end == Some(whole.start) {
                continue;
            }
            previous_end = Some(whole.end);
            count += 1;
            if count < substitution.occurrence {
                continue;
            }
            result.extend_from_slice(&text[copied..whole.start]);
            copied = whole.end;
            for piece in &substitution.replacement {
                let bytes = match piece {
                    Piece::Byte(byte) => std::slice::from_ref(byte),
                    Piece::Group(index) => text.get(groups[*index].clone())?,
                };
                self.call.spend(bytes.len() + 1)?;
                result.extend_from_slice(bytes);
            }
            if !substitution.is_global {
                break;
            }
        }
        if count >= substitution.occurrence {
            result.extend_from_slice(&text[copied..]);
            self.pattern_space = result;
            self.has_substituted = true;
            if substitution.prints {
                self.print();
            }
        }
        Some(())
    }
}
