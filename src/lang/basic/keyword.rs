//! The words that name the five instructions.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Keyword {
    Let,
    Print,
    If,
    Goto,
    Read,
}

impl Keyword {
    pub fn of_word(word: &[u8]) -> Option<Self> {
        Some(match &word.to_ascii_lowercase()[..] {
            b"let" => Self::Let,
            b"print" => Self::Print,
            b"if" => Self::If,
            b"goto" => Self::Goto,
            b"read" => Self::Read,
            _ => return None,
        })
    }
}
