//! Reading a `sed` script.

use std::rc::Rc;

use crate::text::{self, number};
use crate::utilities::call::{Call, require};
use crate::utilities::regex::{self, Dialect, Regex, Syntax};

/// An empty expression stands for the one that was used last.
pub type Pattern = Option<Rc<Regex>>;

pub enum Address {
    Line(usize),
    Last,
    Matching(Pattern),
}

pub enum Piece {
    Byte(u8),
    Group(usize),
}

pub struct Substitution {
    pub pattern: Pattern,
    pub replacement: Vec<Piece>,
    /// The first match to be replaced, counted from 1.
    pub occurrence: usize,
    pub is_global: bool,
    pub prints: bool,
}

pub enum Action {
    /// `{`, and the index of the command after its `}`.
    Block(usize),
    /// `b`, or with `true` `t`, and the index of the command to go to.
    Branch(usize, bool),
    Substitute(Substitution),
    /// `y`: the characters, and what each becomes.
    Translate(Vec<u8>, Vec<u8>),
    /// One of `=dgGhHnNpPqx`.
    Letter(u8),
}

pub struct Command {
    pub first: Option<Address>,
    pub last: Option<Address>,
    pub is_negated: bool,
    pub action: Action,
}

struct Parser<'a, 'b> {
    call: &'a mut Call<'b>,
    syntax: Syntax,
    rest: &'a [u8],
    commands: Vec<Command>,
    open_blocks: Vec<usize>,
    labels: Vec<(&'a [u8], usize)>,
    branches: Vec<(&'a [u8], usize)>,
}

/// No command goes on from one of the `pieces` to the next.
pub fn parse(
    call: &mut Call,
    pieces: &[Vec<u8>],
    syntax: Syntax,
) -> Option<Vec<Command>> {
    require(!pieces.first()?.starts_with(b"#n"))?;
    let mut parser = Parser {
        call,
        syntax,
        rest: b"",
        commands: Vec::new(),
        open_blocks: Vec::new(),
        labels: Vec::new(),
        branches: Vec::new(),
    };
    for piece in pieces {
        require(parser.call.is_text(piece))?;
        parser.call.spend(16 * piece.len())?;
        parser.rest = piece;
        loop {
            parser.take_while(|byte| b" \t\n;".contains(&byte));
            match parser.rest {
                [] => break,
                [b'#', ..] => _ = parser.take_while(|byte| byte != b'\n'),
                _ => parser.command()?,
            }
        }
    }
    parser.finish()
}

impl<'a> Parser<'a, '_> {
    fn finish(mut self) -> Option<Vec<Command>> {
        require(self.open_blocks.is_empty())?;
        self.labels.push((b"", self.commands.len()));
        for (name, index) in self.branches {
            let mut places = self.labels.iter().filter(|it| it.0 == name);
            let (place, None) = (places.next()?, places.next()) else {
                return None;
            };
            if let Action::Branch(target, _) = &mut self.commands[index].action
            {
                *target = place.1;
            }
        }
        Some(self.commands)
    }

    fn take_while(&mut self, holds: impl Fn(u8) -> bool) -> &'a [u8] {
        let length = self.rest.iter().take_while(|&&it| holds(it)).count();
        self.rest.split_off(..length).unwrap_or_default()
    }

    fn skip_blanks(&mut self) {
        self.take_while(|byte| matches!(byte, b' ' | b'\t'));
    }

    fn take(&mut self, byte: u8) -> bool {
        self.rest.starts_with(&[byte]) && self.next().is_some()
    }

    fn next(&mut self) -> Option<u8> {
        self.rest.split_off_first().copied()
    }

    fn positive_number(&mut self) -> Option<usize> {
        let digits = self.take_while(|byte| byte.is_ascii_digit());
        let number = number::parse_digits::<u32>(digits).filter(|&it| it > 0);
        number.map(|it| it as usize)
    }

    fn address(&mut self) -> Option<Option<Address>> {
        let address = match self.rest.first()? {
            b'0'..=b'9' => Address::Line(self.positive_number()?),
            _ if self.take(b'$') => Address::Last,
            _ if self.take(b'/') => {
                let source = self.regex_source(b'/')?;
                Address::Matching(self.compile(&source, false)?)
            }
            _ => return Some(None),
        };
        self.skip_blanks();
        Some(Some(address))
    }

    fn command(&mut self) -> Option<()> {
        let (first, mut last) = (self.address()?, None);
        if first.is_some() && self.take(b',') {
            self.skip_blanks();
            last = Some(self.address()??);
        }
        let is_negated = self.take(b'!');
        self.skip_blanks();
        let is_bare = first.is_none() && !is_negated;
        let index = self.commands.len();
        let action = match self.next()? {
            b'{' => {
                self.open_blocks.push(index);
                Action::Block(0)
            }
            b'}' if is_bare => {
                let start = self.open_blocks.pop()?;
                self.commands[start].action = Action::Block(index);
                return self.end_of_command();
            }
            b':' if is_bare => {
                let name = self.label().filter(|name| !name.is_empty())?;
                self.labels.push((name, index));
                return Some(());
            }
            letter @ (b'b' | b't') => {
                let name = self.label()?;
                self.branches.push((name, index));
                Action::Branch(0, letter == b't')
            }
            b's' => Action::Substitute(self.substitution()?),
            b'y' => self.translation()?,
            b'q' if last.is_some() => return None,
            letter if b"=dgGhHnNpPqx".contains(&letter) => {
                Action::Letter(letter)
            }
            _ => return None,
        };
        if !matches!(action, Action::Block(_)) {
            self.end_of_command()?;
        }
        self.commands.push(Command {
            first,
            last,
            is_negated,
            action,
        });
        Some(())
    }

    fn end_of_command(&mut self) -> Option<()> {
        self.skip_blanks();
        require(matches!(self.rest, [] | [b';' | b'\n' | b'}' | b'#', ..]))
    }

    fn label(&mut self) -> Option<&'a [u8]> {
        self.skip_blanks();
        let name = self.take_while(text::is_name_byte);
        matches!(self.rest, [] | [b';' | b'\n', ..]).then_some(name)
    }

    fn delimiter(&mut self) -> Option<u8> {
        (self.next())
            .filter(|it| it.is_ascii_punctuation() && !b"\\[]".contains(it))
    }

    /// The expression up to `delimiter`, as the C library is to see it.
    fn regex_source(&mut self, delimiter: u8) -> Option<Vec<u8>> {
        let mut source = Vec::new();
        loop {
            match self.next()? {
                byte if byte == delimiter => return Some(source),
                b'\n' => return None,
                b'[' => {
                    let length = regex::bracket_length(self.rest)?;
                    source.push(b'[');
                    let bracket = self.rest.split_off(..length)?;
                    unescape_bracket(bracket, delimiter, &mut source)?;
                }
                b'\\' => match self.next()? {
                    b'n' => source.push(b'\n'),
                    b't' => source.push(b'\t'),
                    // Versions differ on whether it is an operator then.
                    byte if byte == delimiter => {
                        require(!b".*^$+?(){}|".contains(&byte))?;
                        source.push(byte);
                    }
                    byte => source.extend([b'\\', byte]),
                },
                byte => source.push(byte),
            }
        }
    }

    fn compile(
        &mut self,
        source: &[u8],
        ignores_case: bool,
    ) -> Option<Pattern> {
        if source.is_empty() {
            return (!ignores_case).then_some(None);
        }
        let dialect = Dialect {
            syntax: self.syntax,
            ignores_case,
            ..Dialect::BASIC
        };
        self.call.compile(source, dialect).map(Some)
    }

    fn substitution(&mut self) -> Option<Substitution> {
        let delimiter = self.delimiter()?;
        let source = self.regex_source(delimiter)?;
        let mut replacement = Vec::new();
        while !self.take(delimiter) {
            replacement.push(match self.next()? {
                b'\n' => return None,
                b'&' => Piece::Group(0),
                b'\\' => match self.next()? {
                    b'&' if delimiter == b'&' => return None,
                    digit @ b'0'..=b'9' => Piece::Group((digit - b'0').into()),
                    b'n' => Piece::Byte(b'\n'),
                    b't' => Piece::Byte(b'\t'),
                    byte if byte.is_ascii_alphabetic() => return None,
                    byte => Piece::Byte(byte),
                },
                byte => Piece::Byte(byte),
            });
        }
        let (mut flags, mut occurrence) = (Vec::new(), None);
        loop {
            match self.rest.first() {
                Some(b'0'..=b'9') if occurrence.is_none() => {
                    occurrence = Some(self.positive_number()?)
                }
                Some(flag @ (b'g' | b'p' | b'i' | b'I'))
                    if !flags.contains(flag) =>
                {
                    flags.push(self.next()?)
                }
                _ => break,
            }
        }
        let ignores_case = flags.contains(&b'i') || flags.contains(&b'I');
        let substitution = Substitution {
            pattern: self.compile(&source, ignores_case)?,
            replacement,
            occurrence: occurrence.unwrap_or(1),
            is_global: flags.contains(&b'g'),
            prints: flags.contains(&b'p'),
        };
        if let Some(regex) = &substitution.pattern {
            require(substitution.highest_group() <= regex.groups)?;
        }
        Some(substitution)
    }

    fn translation(&mut self) -> Option<Action> {
        let delimiter = self.delimiter()?;
        let mut characters = || {
            let mut list = Vec::new();
            while !self.take(delimiter) {
                list.push(match self.next()? {
                    b'\n' => return None,
                    b'\\' => match self.next()? {
                        b'n' => b'\n',
                        byte if byte == b'\\' || byte == delimiter => byte,
                        _ => return None,
                    },
                    byte => byte,
                });
            }
            Some(list)
        };
        let (from, to) = (characters()?, characters()?);
        // Which of two equal characters counts depends on the locale.
        let is_repeated = |at: usize| from[..at].contains(&from[at]);
        require(from.len() == to.len() && !(0..from.len()).any(is_repeated))?;
        Some(Action::Translate(from, to))
    }
}

impl Substitution {
    pub fn highest_group(&self) -> usize {
        let groups = self.replacement.iter().map(|piece| match piece {
            Piece::Group(index) => *index,
            Piece::Byte(_) => 0,
        });
        groups.max().unwrap_or(0)
    }
}

/// The GNU program reads `\n` and `\t` in a bracket expression too.
fn unescape_bracket(
    mut rest: &[u8],
    delimiter: u8,
    source: &mut Vec<u8>,
) -> Option<()> {
    while let Some(&byte) = rest.split_off_first() {
        match (byte, rest.first()) {
            (b'\n', _) => return None,
            (b'\\', Some(b'n')) => source.push(b'\n'),
            (b'\\', Some(b't')) => source.push(b'\t'),
            (b'\\', Some(b'\\')) => source.extend(b"\\\\"),
            (b'\\', Some(&next))
                if next == delimiter || next.is_ascii_alphanumeric() =>
            {
                return None;
            }
            _ => {
                source.push(byte);
                continue;
            }
        }
        rest = &rest[1..];
    }
    Some(())
}
