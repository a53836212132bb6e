//! Text that may be unfinished or wrong, as a line is while it is being typed.
//!
//! The lexer and the parser read it as they read a script, but take notes, and
//! go on after an error. Nothing here fails or runs anything.

use std::ops::Range;

pub use super::lexer::{End, Expected, Role};
use super::lexer::{Input, Lexer, Notes};
use super::{Settings, parser};
use crate::source::{Origin, Source, TextLines};
use crate::sys::stack;

pub struct Draft {
    /// One for each byte.
    pub roles: Vec<Role>,
    /// The words that name commands or aliases, in order.
    pub commands: Vec<Range<usize>>,
    /// The arguments of commands and the targets of redirections, in order.
    pub arguments: Vec<Range<usize>>,
    /// Tokens that no further text could make right, in order. Any but the first
    /// may only follow from an earlier one.
    pub errors: Vec<Range<usize>>,
    pub end: End,
}

impl Draft {
    /// Reads without aliases, and with `extglob` on.
    pub fn parse(text: &[u8]) -> Self {
        let settings = Settings {
            extglob: true,
            ..Settings::default()
        };
        Self::parse_with(text, &settings)
    }

    /// Reads as a shell with these settings would, so that the errors are its own.
    pub fn parse_with(text: &[u8], settings: &Settings) -> Self {
        let notes = take_notes(text, settings);
        let roles = notes.roles.iter().map(|role| role.unwrap_or(Role::Plain));
        let mut draft = Self {
            roles: roles.collect(),
            commands: notes.commands,
            arguments: notes.arguments,
            errors: notes.errors,
            // No token reaches the end of an unfinished `((`.
            end: notes.end.unwrap_or(End {
                command_start: text.len(),
                word_start: text.len(),
                expected: Expected::Other,
                ..End::default()
            }),
        };
        for range in notes.backquoted {
            if let Some(script) = text.get(range.clone()) {
                draft.embed(Self::parse_with(script, settings), range);
            }
        }
        for ranges in draft.lists() {
            ranges.sort_by_key(|range| range.start);
        }
        draft
    }

    fn lists(&mut self) -> [&mut Vec<Range<usize>>; 3] {
        [&mut self.commands, &mut self.arguments, &mut self.errors]
    }

    /// Takes in the draft of what stands at `range`.
    fn embed(&mut self, mut inner: Self, range: Range<usize>) {
        let moved = |offset: usize| offset + range.start;
        self.roles[range.clone()].copy_from_slice(&inner.roles);
        for (own, more) in self.lists().into_iter().zip(inner.lists()) {
            own.extend(more.iter().map(|it| moved(it.start)..moved(it.end)));
        }
        if range.end == self.roles.len() {
            self.end = End {
                command_start: moved(inner.end.command_start),
                word_start: moved(inner.end.word_start),
                open_quote: inner.end.open_quote.map(moved),
                is_enclosed: true,
                ..inner.end
            };
        }
    }
}

fn take_notes(text: &[u8], settings: &Settings) -> Notes {
    let settings = Settings {
        verbose: None,
        ..settings.clone()
    };
    let mut input = Input::new(Source::new([].into(), Origin::Stdin, 1));
    let mut lines = TextLines(text);
    let mut notes = Notes::new(text.len());
    let mut lexer =
        Lexer::new(&mut input, &mut lines, &settings, parser::substitution);
    lexer.notes = Some(&mut notes);
    while match stack::with_room(|| parser::complete_command(&mut lexer)) {
        Ok(commands) => commands.is_some(),
        Err(error) => lexer.tolerates(&error),
    } {}
    // The only warning is of a here-document that has not ended.
    if let Some(end) = &mut notes.end {
        end.is_enclosed |= !input.warnings.is_empty();
    }
    notes
}

#[cfg(test)]
mod tests {
    use std::rc::Rc;

    use super::*;

    fn texts(text: &str, ranges: Vec<Range<usize>>) -> Vec<&str> {
        ranges.into_iter().map(|range| &text[range]).collect()
    }

    #[test]
    fn commands_are_found_where_the_grammar_has_them() {
        for (text, expected) in [
            ("x=1 2>f a b | c \"$(d `e`)\"", &["a", "c", "d", "e"][..]),
            ("for i in a b; do c; done; f() { g; }", &["c", "g"]),
            ("case a in (b|c) d;; e) f;; esac; g", &["d", "f", "g"]),
            ("[[ a && b ]] && v=(c d) && ((e)) || f # g", &["f"]),
            ("a <<E\nb\nE\nc <(d", &["a", "c", "d"]),
            ("((a $(b)); c) && d ${x:-$(e '", &["a", "b", "c", "d", "e"]),
            ("a; fi; b \"$(done; c) d\" `e", &["a", "b", "c", "e"]),
        ] {
            let found = Draft::parse(text.as_bytes()).commands;
            assert_eq!(texts(text, found), expected, "{text}");
        }
    }

    #[test]
    fn each_byte_has_a_role() {
        for (text, expected) in [
            ("if a=1 b 2>c; then # d", "KK.V.....OO.O.KKKK.CCC"),
            ("a 'b'\\c \"d$e$(f g)\" ${h", "..LLLLL.DDVVOO...OD.VVV"),
            ("a <<E\nb\nE\n((c))", "..OO..HHHHOVVVV"),
        ] {
            let roles = Draft::parse(text.as_bytes()).roles;
            let letters = roles.iter().map(|role| match role {
                Role::Plain => ".".to_owned(),
                _ => format!("{role:?}")[..1].to_owned(),
            });
            assert_eq!(letters.collect::<String>(), expected, "{text}");
        }
    }

    #[test]
    fn what_is_unfinished_is_no_error() {
        let script = "f() { a=(b) c >d; }; for x in $(y \"z\"); do [[ a = b ]] |\n((1)); done";
        for length in (0..script.len()).filter(|&at| &script[at..=at] == " ") {
            let text = &script[..length];
            assert_eq!(Draft::parse(text.as_bytes()).errors, [], "{text}");
        }
        for (text, expected) in [
            ("a; fi; b", "fi"),
            ("a | | b", "|"),
            ("a \"$(b; done)\"", "done"),
            ("[[ a b ]]", "b"),
        ] {
            let errors = Draft::parse(text.as_bytes()).errors;
            assert_eq!(texts(text, errors)[0], expected, "{text}");
        }
    }

    #[test]
    fn an_alias_counts_with_its_value() {
        let settings = Settings {
            aliases: Some(Rc::new([("try".into(), "{ a;".into())].into())),
            ..Settings::default()
        };
        let text = "try b c; }";
        let draft = Draft::parse_with(text.as_bytes(), &settings);
        assert_eq!(draft.errors, []);
        assert_eq!(texts(text, draft.commands), ["try", "b"]);
        assert_eq!(texts(text, draft.arguments), ["c"]);
    }

    #[test]
    fn the_end_is_that_of_the_innermost_command() {
        for (text, command, word, expected) in [
            ("a b; c", "c", "c", Expected::Command),
            ("a | x=1 b $(c) d", "b $(c) d", "d", Expected::Argument),
            ("a \"$(b >'c d", "b >'c d", "'c d", Expected::Target),
            ("a `b ", "b ", "", Expected::Argument),
            ("for a in ", "for a in ", "", Expected::Argument),
            ("a=(b c", "a=(b c", "c", Expected::Other),
        ] {
            let end = Draft::parse(text.as_bytes()).end;
            assert_eq!(
                (&text[end.command_start..], &text[end.word_start..]),
                (command, word)
            );
            assert_eq!(end.expected, expected, "{text}");
        }
    }

    #[test]
    fn every_piece_of_a_text_is_a_draft() {
        let text = "a=(b) c<<-'E' ${d:-$'\\''} `e \\` f` $((1)) $((g) )\nE\n\
            for ((;;)) { case é in (h) [[ ! i =~ (j) ]];; esac; } \\\n$(\"$(";
        let text = text.as_bytes();
        for start in 0..text.len() {
            for end in start..=text.len() {
                let draft = Draft::parse(&text[start..end]);
                assert!(draft.end.command_start <= draft.end.word_start);
                assert!(draft.end.word_start <= end - start);
                assert_eq!(draft.roles.len(), end - start);
            }
        }
    }
}
