//! From a pattern's text to its nodes.

use super::bracket::DeadEnds;
use super::{Atom, Bracket, Options};
use crate::sys::stack;
use crate::text::chars::{self, Case};

pub const DEEPEST_GROUP: usize = 1000;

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

/// In such a pattern, which callers refuse, groups stand for their own text.
#[inline]
pub fn nests_too_deep(text: &[u8]) -> bool {
    text.len() > 3 * DEEPEST_GROUP && deepest_group(text) > DEEPEST_GROUP
}

fn deepest_group(mut text: &[u8]) -> usize {
    // For each open parenthesis, how many groups are open with it.
    let (mut open, mut deepest) = (Vec::new(), 0);
    loop {
        let depth = open.last().copied().unwrap_or(0);
        deepest = deepest.max(depth);
        text = match text {
            [] => return deepest,
            [b'\\', _, rest @ ..] => rest,
            [mark, b'(', rest @ ..] if repeat_of(*mark).is_some() => {
                open.push(depth + 1);
                rest
            }
            [byte, rest @ ..] => {
                match byte {
                    b'(' => open.push(depth),
                    b')' => open.truncate(open.len().saturating_sub(1)),
                    _ => {}
                }
                rest
            }
        };
    }
}

pub(super) fn compile(text: &[u8], options: Options) -> Vec<Node> {
    let extglob = options.extglob && !nests_too_deep(text);
    sequence(text, Options { extglob, ..options }, 0)
}

fn sequence(mut text: &[u8], options: Options, depth: usize) -> Vec<Node> {
    let (mut nodes, mut dead_ends) = (Vec::new(), DeadEnds::default());
    // Once a search for a closer fails, later ones would too.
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
        if *first == b'['
            && let Some((bracket, after)) =
                Bracket::parse(rest, options, &mut dead_ends)
        {
            nodes.push(Node::Atom(Atom::Bracket(Box::new(bracket))));
            text = after;
            continue;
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
    let (mut choices, mut dead_ends) = (Vec::new(), DeadEnds::default());
    let (mut start, mut at, mut depth) = (0, 0, 0);
    loop {
        let byte = *text.get(at)?;
        at += 1;
        match byte {
            b'\\' => at += 1,
            // An unclosed bracket takes the closing parenthesis with it.
            b'[' => {
                let (_, after) = Bracket::parse(
                    &text[at..],
                    Options::default(),
                    &mut dead_ends,
                )?;
                at = text.len() - after.len();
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
