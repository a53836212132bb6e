//! Stage 6: finds each `#…$`, and evaluates nothing.

use std::iter::Peekable;
use std::ops::Range;
use std::vec;

use super::tree::{
    Char, Content, Line, Modifier, Node, Substitution, after_blanks, value_at,
};
use crate::lang::urql::error::{Error, Problem, Syntax};
use crate::lang::urql::text::DEEPEST;
use crate::sys::stack;

/// An opener and the `$` that closes it.
struct Pair {
    modifier: Modifier,
    start: usize,
    inside: Range<usize>,
}

type Pairs = Peekable<vec::IntoIter<Pair>>;

pub fn recognise(characters: &[Char]) -> Result<Line<'_>, Error> {
    let mut pairs = pairs(characters).into_iter().peekable();
    let nodes = nodes(characters, 0..characters.len(), &mut pairs, 0)
        .map_err(|problem| problem.at(after_blanks(characters)[0].place))?;
    Ok(Line {
        characters,
        content: Content::Code(nodes),
    })
}

/// In the order of their openers. Pairing comes first because an opener that
/// is never closed is text, and so is no level of nesting.
fn pairs(line: &[Char]) -> Vec<Pair> {
    let (mut open, mut pairs) = (Vec::new(), Vec::new());
    let mut next = 0;
    while let Some(character) = line.get(next) {
        let start = next;
        next += 1;
        if character.value == '#' {
            let modifier =
                match (value_at(line, next), value_at(line, next + 1)) {
                    ('%', _) => Modifier::AsString,
                    ('#', '0'..='9' | '#') => Modifier::CharCode,
                    _ => Modifier::None,
                };
            next += usize::from(modifier != Modifier::None);
            open.push(Pair {
                modifier,
                start,
                inside: next..next,
            });
        } else if character.value == '$'
            && let Some(mut pair) = open.pop()
        {
            pair.inside.end = start;
            pairs.push(pair);
        }
    }
    pairs.sort_unstable_by_key(|pair| pair.start);
    pairs
}

fn nodes<'a>(
    line: &'a [Char],
    mut rest: Range<usize>,
    pairs: &mut Pairs,
    depth: usize,
) -> Result<Box<[Node<'a>]>, Problem> {
    if depth > DEEPEST {
        return Err(Syntax::TooDeep.into());
    }
    let text = |span: Range<usize>| {
        (!span.is_empty()).then(|| Node::Text(&line[span]))
    };
    let mut found = Vec::new();
    while let Some(pair) = pairs.next_if(|pair| pair.start < rest.end) {
        found.extend(text(rest.start..pair.start));
        rest.start = pair.inside.end + 1;
        found.push(Node::Substitution(Substitution {
            modifier: pair.modifier,
            location: [line[pair.start].place, line[pair.inside.end].place],
            nodes: stack::with_room(|| {
                nodes(line, pair.inside, pairs, depth + 1)
            })?,
        }));
    }
    found.extend(text(rest));
    Ok(found.into())
}
