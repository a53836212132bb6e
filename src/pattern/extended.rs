//! Patterns with extglob groups. Matching carries the set of all positions
//! reached so far from node to node, so it never backtracks.

use std::collections::BTreeSet;
use std::ops::Range;

use super::compile::{Node, Repeat};
use super::{Atom, Greed};
use crate::sys::stack;
use crate::text::chars;

/// Offsets into the text, ascending and distinct.
type Positions = Vec<usize>;

#[derive(Debug)]
pub(super) struct Extended(pub Vec<Node>);

impl Extended {
    fn ends(&self, text: &[u8], start: usize) -> Positions {
        Subject {
            text,
            hides_dot: false,
        }
        .follow(&self.0, vec![start])
    }

    pub fn matches(&self, text: &[u8]) -> bool {
        self.ends(text, 0).last() == Some(&text.len())
    }

    pub fn matches_hidden(&self, text: &[u8]) -> bool {
        Subject {
            text,
            hides_dot: true,
        }
        .follow(&self.0, vec![0])
        .last()
            == Some(&text.len())
    }

    pub fn prefix(&self, text: &[u8], greed: Greed) -> Option<usize> {
        let ends = self.ends(text, 0);
        if greed == Greed::Shortest {
            ends.first()
        } else {
            ends.last()
        }
        .copied()
    }

    pub fn suffix(&self, text: &[u8], greed: Greed) -> Option<usize> {
        let mut starts = boundaries(text, 0);
        let reaches_end =
            |start: &usize| self.ends(text, *start).last() == Some(&text.len());
        match greed {
            Greed::Longest => starts.find(reaches_end),
            Greed::Shortest => {
                starts.collect::<Positions>().into_iter().rfind(reaches_end)
            }
        }
    }

    pub fn find(&self, text: &[u8]) -> Option<Range<usize>> {
        boundaries(text, 0)
            .find_map(|start| Some(start..*self.ends(text, start).last()?))
    }
}

/// Every place between characters from `start` on, the end included.
fn boundaries(text: &[u8], start: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(start), |&at| {
        (at < text.len()).then(|| at + chars::first_length(&text[at..]))
    })
}

fn normalized(mut positions: Positions) -> Positions {
    positions.sort_unstable();
    positions.dedup();
    positions
}

struct Subject<'a> {
    text: &'a [u8],
    /// Only a literal may match the first character.
    hides_dot: bool,
}

impl Subject<'_> {
    fn follow(&self, nodes: &[Node], mut positions: Positions) -> Positions {
        for node in nodes {
            let is_wildcard = matches!(
                node,
                Node::Star
                    | Node::Group(Repeat::Never, _)
                    | Node::Atom(Atom::Any | Atom::Bracket(_))
            );
            if self.hides_dot && is_wildcard {
                positions.retain(|&at| at > 0);
            }
            let Some(&first) = positions.first() else {
                break;
            };
            match node {
                Node::Star => {
                    positions = boundaries(self.text, first).collect()
                }
                Node::Atom(atom) => {
                    positions.retain_mut(|at| {
                        atom.match_start(&self.text[*at..])
                            .map(|length| *at += length)
                            .is_some()
                    });
                }
                Node::Group(repeat, choices) => {
                    positions = stack::with_room(|| {
                        self.group(*repeat, choices, positions)
                    })
                }
            }
        }
        positions
    }

    fn once(&self, choices: &[Vec<Node>], starts: &[usize]) -> Positions {
        normalized(
            choices
                .iter()
                .flat_map(|choice| self.follow(choice, starts.to_vec()))
                .collect(),
        )
    }

    fn repeatedly(
        &self,
        choices: &[Vec<Node>],
        mut fresh: Positions,
    ) -> Positions {
        let mut reached: BTreeSet<usize> = fresh.iter().copied().collect();
        while !fresh.is_empty() {
            fresh = self.once(choices, &fresh);
            fresh.retain(|&at| reached.insert(at));
        }
        reached.into_iter().collect()
    }

    fn group(
        &self,
        repeat: Repeat,
        choices: &[Vec<Node>],
        starts: Positions,
    ) -> Positions {
        match repeat {
            Repeat::Once => self.once(choices, &starts),
            Repeat::Optional => {
                normalized([self.once(choices, &starts), starts].concat())
            }
            Repeat::AnyNumber => self.repeatedly(choices, starts),
            Repeat::OnceOrMore => {
                self.repeatedly(choices, self.once(choices, &starts))
            }
            Repeat::Never => {
                let mut reached = BTreeSet::new();
                for start in starts {
                    let matched = self.once(choices, &[start]);
                    reached.extend(
                        boundaries(self.text, start)
                            .filter(|end| matched.binary_search(end).is_err()),
                    );
                }
                reached.into_iter().collect()
            }
        }
    }
}
