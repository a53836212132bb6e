//! What counts as a blank, a word and the same name.

/// The most characters that a string or an expanded text may have.
pub const LONGEST: usize = 1 << 20;

/// How deep substitutions, expressions and `if` may each nest.
pub const DEEPEST: usize = 200;

/// Stands for a substitution, or a byte of its result, where syntax is sought.
pub const INERT: char = '\0';

pub const NO_BREAK_SPACE: char = '\u{a0}';

pub fn is_blank(character: char) -> bool {
    character == ' ' || character == '\t'
}

/// A blank, or what a word processor has put in place of one.
pub fn is_space(character: char) -> bool {
    is_blank(character) || character == NO_BREAK_SPACE
}

/// `word` is in lower case, and has to be all of the first word of `text`.
pub fn starts_with_word(text: impl Iterator<Item = char>, word: &str) -> bool {
    text.take_while(|&character| is_word_character(character))
        .map(|character| character.to_ascii_lowercase())
        .eq(word.chars())
}

pub fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

pub fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

pub fn is_too_long(text: &str) -> bool {
    text.len() > LONGEST && text.chars().count() > LONGEST
}

/// Drops the Ctrl-Z that DOS editors put at the end of a file.
pub fn without_end_mark(text: &str) -> &str {
    text.trim_end_matches(['\x1a', '\r', '\n'])
}

/// Makes one space of each run of blanks.
pub fn squeeze(text: &str) -> String {
    let mut squeezed = String::with_capacity(text.len());
    for character in text.chars() {
        if !is_space(character) {
            squeezed.push(character);
        } else if !squeezed.ends_with(' ') {
            squeezed.push(' ');
        }
    }
    squeezed
}

/// The name of a variable or an item.
#[derive(Clone, Debug, PartialEq)]
pub struct Name {
    pub spelling: String,
    /// In lower case, since names ignore case.
    pub key: String,
}

impl Name {
    pub fn new(spelling: String) -> Self {
        Self {
            key: spelling.to_lowercase(),
            spelling,
        }
    }
}
