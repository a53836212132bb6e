//! From a pattern's text to its nodes.

use super::{Atom, Bracket, Options};
use crate::sys::stack;
use crate::text::chars::{self, Case};

/// Groups nested deeper than this stand for their own text.
const DEEPEST_GROUP: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Repeat {
    Once,
    Optional,
    AnyNumber,
    OnceOrMore,
    Never,
}

#[derive(Debug)]
pub(super) enum Node {
    Atom(Atom),
    Star,
    Group(Repeat, Vec<Vec<Node>>),
}

pub(super) fn compile(text: &[u8], options: Options) -> Vec<Node> {
    sequence(text, options, 0)
}

fn sequence(mut text: &[u8], options: Options, depth: usize) -> Vec<Node> {
    let mut nodes = Vec::new();
    // Once a search for a closer fails, later ones would too.
    let mut brackets_close = true;
    let mut groups_close = options.extglob && depth < DEEPEST_GROUP;
    while let [first, rest @ ..] = text {
        if groups_close
            && let (Some(repeat), [b'(', inner @ ..]) =
                (repeat_of(*first), rest)
        {
            if let Some((choices, after)) = split_group(inner) {
                let compile = |choice| {
                    stack::with_room(|| sequence(choice, options, depth + 1))
                };
                nodes.push(Node::Group(
                    repeat,
                    choices.into_iter().map(compile).collect(),
                ));
                text = after;
                continue;
            }
            groups_close = false;
        }
        if *first == b'[' && brackets_close {
            if let Some((bracket, after)) = Bracket::parse(rest, options) {
                nodes.push(Node::Atom(Atom::Bracket(Box::new(bracket))));
                text = after;
                continue;
            }
            brackets_close = rest.contains(&b']');
        }
        text = match first {
            b'*' if matches!(nodes.last(), Some(Node::Star)) => rest,
            b'*' | b'?' => {
                nodes.push(if *first == b'*' {
                    Node::Star
                } else {
                    Node::Atom(Atom::Any)
                });
                rest
            }
            b'\\' if !rest.is_empty() => {
                push_character(rest, options, &mut nodes)
            }
            _ => push_character(text, options, &mut nodes),
        };
    }
    nodes
}

/// Adds the first character of `text` as a literal, and returns the rest.
fn push_character<'a>(
    text: &'a [u8],
    options: Options,
    nodes: &mut Vec<Node>,
) -> &'a [u8] {
    let (character, rest) = text.split_at(chars::first_length(text));
    let letter = chars::decode(character)
        .filter(|found| options.ignore_case && found.is_alphabetic());
    match (letter, nodes.last_mut()) {
        (Some(letter), _) => {
            nodes.push(Node::Atom(Atom::Folded(Case::Lower.of(letter))))
        }
        (None, Some(Node::Atom(Atom::Literal(bytes)))) => {
            bytes.extend_from_slice(character)
        }
        (None, _) => nodes.push(Node::Atom(Atom::Literal(character.to_vec()))),
    }
    rest
}

fn repeat_of(mark: u8) -> Option<Repeat> {
    Some(match mark {
        b'@' => Repeat::Once,
        b'?' => Repeat::Optional,
        b'*' => Repeat::AnyNumber,
        b'+' => Repeat::OnceOrMore,
        b'!' => Repeat::Never,
        _ => return None,
    })
}

/// The choices up to the closing parenthesis, and what follows it.
fn split_group(text: &[u8]) -> Option<(Vec<&[u8]>, &[u8])> {
    let mut choices = Vec::new();
    let (mut start, mut at, mut depth) = (0, 0, 0);
    loop {
        let byte = *text.get(at)?;
        at += 1;
        match byte {
            b'\\' => at += 1,
            b'[' => {
                if let Some((_, after)) =
                    Bracket::parse(&text[at..], Options::default())
                {
                    at = text.len() - after.len();
                }
            }
            b'(' => depth += 1,
            b')' if depth > 0 => depth -= 1,
            b'|' | b')' if depth == 0 => {
                choices.push(&text[start..at - 1]);
                start = at;
                if byte == b')' {
                    return Some((choices, &text[at..]));
                }
            }
            _ => {}
        }
    }
}
