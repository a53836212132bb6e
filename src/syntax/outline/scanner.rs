//! One pass that follows the grammar loosely.

use super::{End, Outline, Place, Role, unit_end, unquote};
use crate::syntax::is_reserved_word;
use crate::text;

/// Substitutions deeper than this are not looked into.
const DEEPEST: u32 = 50;

struct Scanner<'a> {
    text: &'a [u8],
    at: usize,
    roles: Vec<Role>,
    commands: Vec<std::ops::Range<usize>>,
    end: Option<End>,
    open_quote: Option<usize>,
    /// The delimiters of here-documents whose text is still to come.
    documents: Vec<Vec<u8>>,
    depth: u32,
}

/// The state of one list of commands.
#[derive(Default)]
struct List {
    place: Place,
    command_start: usize,
    /// The operator whose target comes next.
    redirection: Option<std::ops::Range<usize>>,
    has_prefix: bool,
    open_parentheses: u32,
}

pub fn scan(text: &[u8]) -> Outline {
    let mut scanner = Scanner {
        text,
        at: 0,
        roles: vec![Role::Plain; text.len()],
        commands: Vec::new(),
        end: None,
        open_quote: None,
        documents: Vec::new(),
        depth: 0,
    };
    scanner.list(None);
    Outline {
        roles: scanner.roles,
        commands: scanner.commands,
        end: scanner.end.unwrap_or_default(),
    }
}

impl<'a> Scanner<'a> {
    fn rest(&self) -> &'a [u8] {
        &self.text[self.at..]
    }

    fn take(&mut self, count: usize, role: Role) {
        let end = self.text.len().min(self.at + count);
        self.roles[self.at..end].fill(role);
        self.at = end;
    }

    fn line_length(&self) -> usize {
        memchr::memchr(b'\n', self.rest()).unwrap_or(self.rest().len())
    }

    /// The innermost list gets here first.
    fn note_end(&mut self, list: &List, word_start: usize) {
        let place = list
            .redirection
            .as_ref()
            .map_or(list.place, |_| Place::Target);
        self.end.get_or_insert(End {
            command_start: match place {
                Place::Command => word_start,
                _ => list.command_start,
            },
            word_start,
            place,
            has_prefix: list.has_prefix,
            open_quote: self.open_quote.filter(|&at| at >= word_start),
            is_enclosed: self.depth > 0
                || self.open_quote.is_some()
                || !self.documents.is_empty(),
        });
    }

    fn list(&mut self, closer: Option<u8>) {
        let mut list = List {
            command_start: self.at,
            ..List::default()
        };
        loop {
            let is_nested = list.open_parentheses > 0
                || matches!(list.place, Place::Pattern | Place::ArrayElement);
            match *self.rest() {
                [] => return self.note_end(&list, self.at),
                [next, ..]
                    if Some(next) == closer && (next == b'`' || !is_nested) =>
                {
                    return self.take(1, Role::Operator);
                }
                [b' ' | b'\t', ..] => self.at += 1,
                [b'\\', b'\n', ..] => self.at += 2,
                [b'#', ..] => self.take(self.line_length(), Role::Comment),
                [b'<' | b'>', b'(', ..] => self.word(&mut list, closer),
                [b'<' | b'>', ..] | [b'&', b'>', ..] => {
                    self.redirection(&mut list)
                }
                [b'\n' | b';' | b'&' | b'|' | b'(' | b')', ..] => {
                    self.operator(&mut list)
                }
                _ => self.word(&mut list, closer),
            }
        }
    }

    fn redirection(&mut self, list: &mut List) {
        let start = self.at;
        let length = match self.rest() {
            [b'<', b'<', b'<' | b'-', ..] | [b'&', b'>', b'>', ..] => 3,
            [_, b'<' | b'>' | b'&' | b'|', ..] => 2,
            _ => 1,
        };
        self.take(length, Role::Operator);
        if list.place != Place::Condition {
            list.redirection = Some(start..self.at);
        }
    }

    fn operator(&mut self, list: &mut List) {
        use Place::{
            Argument, ArrayElement, Command, Condition, Heading, Pattern,
        };
        list.redirection = None;
        list.has_prefix = list.place == ArrayElement;
        let (length, place) = match (self.rest(), list.place) {
            ([b')', ..], ArrayElement | Pattern) => (1, Command),
            (
                _,
                ArrayElement | Pattern | Condition | Heading { is_case: true },
            ) => (1, list.place),
            ([b'(', b'(', ..], _) => return self.arithmetic(list),
            ([b'(', b')', ..], _) => (2, Command),
            ([b'(', ..], _) => {
                list.open_parentheses += 1;
                (1, Command)
            }
            ([b')', ..], _) => {
                list.open_parentheses = list.open_parentheses.saturating_sub(1);
                (1, Argument)
            }
            ([b';', b';' | b'&', ..], _) => (2, Pattern),
            _ => (1, Command),
        };
        let is_newline = self.rest()[0] == b'\n';
        self.take(
            length,
            if is_newline {
                Role::Plain
            } else {
                Role::Operator
            },
        );
        list.place = place;
        if is_newline {
            self.read_documents();
        }
    }

    fn arithmetic(&mut self, list: &mut List) {
        let mut depth = 0;
        while let Some(&byte) = self.rest().first() {
            depth += i32::from(byte == b'(') - i32::from(byte == b')');
            self.take(1, Role::Variable);
            if depth == 0 {
                break;
            }
        }
        list.place = match depth {
            0 if list.place == Place::Command => Place::Argument,
            0 => list.place,
            _ => Place::Condition,
        };
    }

    fn read_documents(&mut self) {
        while !self.rest().is_empty() && !self.documents.is_empty() {
            let line = &self.rest()[..self.line_length()];
            if line.trim_ascii_start() == self.documents[0] {
                self.documents.remove(0);
            }
            self.take(line.len() + 1, Role::Document);
        }
    }

    fn word(&mut self, list: &mut List, closer: Option<u8>) {
        let start = self.at;
        loop {
            match *self.rest() {
                [] => break self.note_end(list, start),
                [b'<' | b'>', b'(', ..] => self.substitution(2, b')'),
                [b'`', ..] if closer == Some(b'`') => break,
                [b'@' | b'*' | b'+' | b'?' | b'!', b'(', ..]
                    if list.place != Place::Command =>
                {
                    let group = memchr::memchr(b')', self.rest());
                    self.at += group.map_or(2, |end| end + 1);
                }
                [next, ..] if b" \t\n;&|()<>".contains(&next) => break,
                [b'\\', ..] => self.take(2, Role::Literal),
                [b'\'', ..] | [b'$', b'\'', ..] => self.unit(Role::Literal),
                [b'"', ..] => self.double_quoted(),
                _ => self.piece(Role::Plain),
            }
        }
        self.classify(list, start);
    }

    /// Takes something that is not looked into.
    fn unit(&mut self, role: Role) {
        let mut length = unit_end(self.rest(), 0);
        if length == self.rest().len() {
            length = unit_end(&[self.rest(), b" "].concat(), 0);
        }
        if length > self.rest().len() {
            self.open_quote = Some(self.at);
        }
        self.take(length, role);
    }

    fn double_quoted(&mut self) {
        let outer = self.open_quote.replace(self.at);
        self.take(1, Role::DoubleQuoted);
        loop {
            match self.rest() {
                [] => return,
                [b'"', ..] => break self.take(1, Role::DoubleQuoted),
                [b'\\', ..] => self.take(2, Role::Literal),
                _ => self.piece(Role::DoubleQuoted),
            }
        }
        self.open_quote = outer;
    }

    /// An expansion, or else one byte.
    fn piece(&mut self, role: Role) {
        match self.rest() {
            [b'$', b'(', b'(', ..] | [b'$', b'{', ..] => {
                self.unit(Role::Variable)
            }
            [b'$', b'(', ..] => self.substitution(2, b')'),
            [b'`', ..] => self.substitution(1, b'`'),
            [b'$', next, ..] if b"0123456789@*#?-$!".contains(next) => {
                self.take(2, Role::Variable)
            }
            [b'$', name @ ..] => {
                self.take(1 + text::name_length(name), Role::Variable)
            }
            _ => self.take(1, role),
        }
    }

    fn substitution(&mut self, opener_length: usize, closer: u8) {
        if self.depth == DEEPEST {
            return self.unit(Role::Variable);
        }
        self.take(opener_length, Role::Operator);
        self.depth += 1;
        self.list(Some(closer));
        self.depth -= 1;
    }

    /// Decides what the word just read is, and what may follow it.
    fn classify(&mut self, list: &mut List, start: usize) {
        use Place::*;
        let word = &self.text[start..self.at];
        list.has_prefix = true;
        if let Some(operator) = list.redirection.take() {
            if matches!(&self.text[operator], b"<<" | b"<<-") {
                self.documents.push(unquote(word));
                self.end.iter_mut().for_each(|end| end.is_enclosed = true);
            }
            return;
        }
        let name = text::name_length(word);
        let is_assignment = name > 0
            && matches!(word[name..], [b'=' | b'[', ..] | [b'+', b'=', ..])
            && word.contains(&b'=');
        let next = self.rest().first().copied();
        let place = match (list.place, word) {
            (Heading { is_case: true }, b"in") => Pattern,
            (Heading { .. }, b"in")
            | (Pattern, b"esac")
            | (Condition, b"]]") => Argument,
            (Heading { is_case: false }, b"do") => Command,
            (Command, b"for" | b"select") => Heading { is_case: false },
            (Command, b"case") => Heading { is_case: true },
            (Command, b"[[") => Condition,
            (Command, b"function") => FunctionName,
            (Command, b"fi" | b"done" | b"esac" | b"}") => Argument,
            (Command, _) if is_reserved_word(word) => Command,
            (FunctionName, _) => {
                return (list.place, list.has_prefix) = (Command, false);
            }
            _ if text::number::is_digits(word)
                && matches!(next, Some(b'<' | b'>')) =>
            {
                return self.roles[start..self.at].fill(Role::Operator);
            }
            (Command | Argument, _) if is_assignment => {
                if list.place == Command {
                    self.roles[start..start + name].fill(Role::Variable);
                }
                if next == Some(b'(') {
                    list.place = ArrayElement;
                }
                return;
            }
            (Command, _) => {
                if !self.rest().trim_ascii_start().starts_with(b"()") {
                    self.commands.push(start..self.at);
                }
                (list.place, list.command_start) = (Argument, start);
                return;
            }
            _ => return,
        };
        self.roles[start..self.at].fill(Role::Keyword);
        (list.place, list.command_start) = (place, start);
        list.has_prefix = false;
    }
}
