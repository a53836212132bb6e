//! The shape of text that may be unfinished or wrong, as a line is while it is
//! being typed. Nothing here fails, reads further lines or runs anything.

mod scanner;
mod units;

use std::ops::Range;

pub use units::{unit_end, unquote, words};

/// What a byte is part of.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Plain,
    Keyword,
    Operator,
    /// In single quotes, or after a backslash.
    Literal,
    DoubleQuoted,
    Variable,
    Comment,
    Document,
}

/// What the grammar wants a word to be.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Place {
    #[default]
    Command,
    Argument,
    /// After a redirection's operator.
    Target,
    /// After `for`, `select` or `case`, up to `in` or `do`.
    Heading {
        is_case: bool,
    },
    FunctionName,
    Pattern,
    Condition,
    ArrayElement,
}

/// How things stand, in the innermost command, where the text ends.
#[derive(Debug, Default)]
pub struct End {
    /// Where the command's name starts, or is going to.
    pub command_start: usize,
    /// The same for the last word.
    pub word_start: usize,
    pub place: Place,
    /// An assignment or a redirection stands before the command's name.
    pub has_prefix: bool,
    /// Where a quote stands that has not been closed.
    pub open_quote: Option<usize>,
    /// A newline here would be part of a word or of a here-document.
    pub is_enclosed: bool,
}

pub struct Outline {
    /// One for each byte.
    pub roles: Vec<Role>,
    /// The words that name commands.
    pub commands: Vec<Range<usize>>,
    pub end: End,
}

pub fn outline(text: &[u8]) -> Outline {
    scanner::scan(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn commands(text: &str) -> Vec<&str> {
        let mut found = outline(text.as_bytes()).commands;
        found.sort_by_key(|range| range.start);
        found.into_iter().map(|range| &text[range]).collect()
    }

    #[test]
    fn commands_are_found_where_the_grammar_has_them() {
        for (text, expected) in [
            ("x=1 2>f a b | c \"$(d `e`)\"", &["a", "c", "d", "e"][..]),
            ("for i in a b; do c; done; f() { g; }", &["c", "g"]),
            ("case a in (b|c) d;; e) f;; esac; g", &["d", "f", "g"]),
            ("[[ a && b ]] && v=(c d) && ((e)) || f # g", &["f"]),
            ("a <<E\nb\nE\nc <(d", &["a", "c", "d"]),
        ] {
            assert_eq!(commands(text), expected, "{text}");
        }
    }

    #[test]
    fn every_start_of_a_text_has_an_outline() {
        let deep = "$(\"".repeat(500);
        let text =
            format!("a=(b) c<<-'E' ${{d:-$'\\''}} `e \\` $((1))\nE\n{deep}");
        for length in 0..=text.len() {
            let found = outline(&text.as_bytes()[..length]);
            assert!(found.end.command_start <= found.end.word_start);
            assert!(found.end.word_start <= length);
        }
    }
}
