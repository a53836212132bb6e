//! The states that the lexer is in within a word, and what ends each.

#[derive(Clone, Copy, PartialEq)]
pub(super) enum State {
    /// Ends at a blank or an operator.
    Word,
    /// A word in which extglob groups are always recognised.
    Pattern,
    /// A word in which `|` and groups in parentheses are ordinary.
    Regex,
    /// Quotes work as in a word, but only the end of the text ends it.
    WholeText,
    DoubleQuoted,
    /// Double quotes inside a quoted operand, where any backslash quotes.
    QuotedTwice,
    Heredoc,
    /// After the operator in `${…}`, up to the `}`.
    Operand,
    /// An operand that the double quotes around its `${…}` reach into.
    QuotedOperand,
    /// The pattern in `${name/pattern/…}`.
    SearchPattern,
    /// Up to the `]` that matches.
    Subscript,
    /// A subscript inside `${…}`, where a `}` ends it too.
    BracedSubscript,
    /// Up to this character, outside any parentheses or brackets of its own.
    Arithmetic(u8),
}

impl State {
    /// Whether single quotes are ordinary and a backslash mostly is.
    pub fn is_quoted(self) -> bool {
        matches!(
            self,
            Self::DoubleQuoted
                | Self::QuotedTwice
                | Self::Heredoc
                | Self::QuotedOperand
                | Self::Arithmetic(_)
        )
    }

    /// Its bit in [`MEANS_SOMETHING`].
    pub fn bit(self) -> u8 {
        match self {
            Self::DoubleQuoted | Self::QuotedTwice | Self::Heredoc => 1,
            Self::Word | Self::Pattern | Self::Regex => 2,
            _ => 4,
        }
    }

    pub fn is_escapable(self, byte: u8) -> bool {
        match byte {
            b'$' | b'`' | b'\\' => true,
            b'"' => self != Self::Heredoc,
            b'}' if self == Self::QuotedOperand => true,
            _ => !self.is_quoted() || self == Self::QuotedTwice,
        }
    }
}

#[inline]
pub(super) fn ends_word(byte: u8) -> bool {
    matches!(
        byte,
        b' ' | b'\t' | b'\n' | b';' | b'&' | b'|' | b'(' | b')' | b'<' | b'>'
    )
}

/// For each byte, the bits of the states in which it may mean something.
pub(super) static MEANS_SOMETHING: [u8; 256] = {
    let sets: [&[u8]; 3] =
        [b"\\\"`$", b"\\\"`$' \t\n;&|()<>", b"\\\"`$';()<>[]}/:?"];
    let (mut table, mut set) = ([0; 256], 0);
    while set < sets.len() {
        let mut index = 0;
        while index < sets[set].len() {
            table[sets[set][index] as usize] |= 1 << set;
            index += 1;
        }
        set += 1;
    }
    table
};

/// What is open within one state.
#[derive(Default)]
pub(super) struct Nesting {
    pub brackets: usize,
    /// Each `?` of arithmetic claims a `:`.
    choices: usize,
    /// In a quoted operand, single quotes stay but still protect a `}`.
    pub is_in_single_quotes: bool,
}

impl Nesting {
    /// Follows one more byte, and says whether it ends the state.
    pub fn is_end(
        &mut self,
        state: State,
        byte: u8,
        opens_group: bool,
    ) -> bool {
        use State::*;
        match (state, byte) {
            (Word | Pattern | Regex, b'(')
                if opens_group || self.brackets > 0 =>
            {
                self.brackets += 1
            }
            (Word | Pattern | Regex | Arithmetic(_), b')')
                if self.brackets > 0 =>
            {
                self.brackets -= 1
            }
            (Regex, b'|') => {}
            (Word | Pattern | Regex, _) => {
                return self.brackets == 0 && ends_word(byte);
            }
            (DoubleQuoted | QuotedTwice, b'"') | (SearchPattern, b'/') => {
                return true;
            }
            (
                Operand
                | SearchPattern
                | BracedSubscript
                | Arithmetic(b':' | b'}'),
                b'}',
            ) => return true,
            (QuotedOperand, b'}') => return !self.is_in_single_quotes,
            (Subscript | BracedSubscript | Arithmetic(b']'), b'[' | b']') => {
                if byte == b']' && self.brackets == 0 {
                    return true;
                }
                self.brackets = if byte == b'[' {
                    self.brackets + 1
                } else {
                    self.brackets - 1
                };
            }
            (Arithmetic(_), b'(') => self.brackets += 1,
            (Arithmetic(b':'), b'?') if self.brackets == 0 => self.choices += 1,
            (Arithmetic(b':'), b':')
                if self.brackets == 0 && self.choices > 0 =>
            {
                self.choices -= 1
            }
            (Arithmetic(b';'), b')') => return true,
            (Arithmetic(closer), _) => {
                return byte == closer && self.brackets == 0;
            }
            _ => {}
        }
        false
    }
}
