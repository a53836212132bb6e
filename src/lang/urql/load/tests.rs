//! Each stage on its own.

use super::stages::*;
use super::*;
use crate::lang::urql::error::{Problem, Syntax};

fn place(line: u32, column: u32) -> LineColumn {
    LineColumn { line, column }
}

fn after(stage: fn(&mut Vec<Char>), text: &str) -> Vec<Char> {
    let mut characters = attach_places(text);
    stage(&mut characters);
    characters
}

/// Text in `'…'`, and a substitution as its modifier with `(…)`.
fn outline(nodes: &[Node]) -> String {
    let one = |node: &Node| match node {
        Node::Text(text) => format!("'{}'", text_of(text)),
        Node::Substitution(inner) => {
            format!("{:?}({})", inner.modifier, outline(&inner.nodes))
        }
    };
    nodes.iter().map(one).collect::<Vec<_>>().join(" ")
}

fn substitutions_of(text: &str) -> Result<String, Error> {
    match substitutions::recognise(&attach_places(text))?.content {
        Content::Code(nodes) => Ok(outline(&nodes)),
        Content::Label(_) => panic!("labels come a stage later"),
    }
}

fn label_of(text: &str) -> Result<Option<String>, Error> {
    let characters = attach_places(text);
    let mut line = substitutions::recognise(&characters)?;
    labels::recognise(&mut line)?;
    Ok(match line.content {
        Content::Label(name) => Some(name),
        Content::Code(_) => None,
    })
}

#[test]
fn every_return_is_dropped_and_no_other_control() {
    assert_eq!(drop_returns("a\rb\r\r\n\x07\x1a"), "ab\n\x07\x1a");
}

#[test]
fn each_character_is_one_column() {
    let places: Vec<_> =
        attach_places("\tя\nb").iter().map(|c| c.place).collect();
    assert_eq!(places, [place(1, 1), place(1, 2), place(1, 3), place(2, 1)]);
}

#[test]
fn comments_are_dropped() {
    for (text, rest) in [
        ("a ;b /*\nc", "a \nc"),
        ("a/*;\n*/b", "ab"),
        ("a/* /* */b*/", "ab*/"),
        ("a/*/b*/c", "ac"),
        ("a/**/b", "ab"),
        ("\"a;b\"", "\"a"),
        ("a/*b\nc", "a"),
        ("a/", "a/"),
        ("//**/*a", "/*a"),
    ] {
        assert_eq!(text_of(&after(drop_comments, text)), rest, "{text:?}");
    }
    assert_eq!(after(drop_comments, "a/*\n*/b")[1].place, place(2, 3));
}

#[test]
fn continuations_are_joined() {
    for (text, rest) in [
        ("a\n \t_ b\n_\tc", "a b\tc"),
        ("a\n_b", "a\n_b"),
        ("a\n_\nb", "a\n_\nb"),
        ("a\n\n_ b", "a\n b"),
        ("_ a\n", "_ a\n"),
    ] {
        assert_eq!(text_of(&after(join_continuations, text)), rest, "{text:?}");
    }
    assert_eq!(after(join_continuations, "a\n _ b")[2].place, place(2, 4));
}

#[test]
fn blank_lines_are_discarded() {
    let characters = attach_places("\n a \n \t\nb");
    let lines: Vec<_> = split_lines(&characters).map(text_of).collect();
    assert_eq!(lines, [" a ", "b"]);
}

#[test]
fn substitutions_nest_and_strays_are_text() {
    for (text, nodes) in [
        ("a#%v#i$$!", "'a' AsString('v' None('i')) '!'"),
        ("#$#/$", "None() None('/')"),
        ("##65$", "CharCode('65')"),
        ("###c$$", "CharCode(None('c'))"),
        ("##c$$", "None(None('c'))"),
        ("##c$", "'#' None('c')"),
        ("$a#%b#c$d##1", "'$a#%b' None('c') 'd##1'"),
    ] {
        assert_eq!(substitutions_of(text).as_deref(), Ok(nodes));
    }
}

#[test]
fn only_closed_substitutions_count_as_levels() {
    let nest =
        |open, closed| format!(" {}{}", "#a".repeat(open), "$".repeat(closed));
    assert!(substitutions_of(&nest(5000, 200)).is_ok());
    assert_eq!(
        substitutions_of(&nest(201, 201)),
        Err(Problem::from(Syntax::TooDeep).at(place(1, 2)))
    );
}

#[test]
fn labels_are_named_by_the_rest_of_their_line() {
    assert_eq!(label_of(" : Room #2, a ").unwrap().unwrap(), "Room #2, a");
    assert_eq!(label_of("pln :a"), Ok(None));
    assert_eq!(label_of(" : "), Err(Problem::EmptyLabel.at(place(1, 2))));
    assert_eq!(
        label_of(":a#b$"),
        Err(Problem::SubstitutionInLabel.at(place(1, 1)))
    );
}
