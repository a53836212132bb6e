//! A pattern with groups as an automaton. A state is the set of all places in
//! the pattern that the text so far may have led to. States are made when they
//! are first reached, so a character mostly costs one look-up.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Atom;
use super::compile::{Node, Repeat};
use crate::sys::stack;
use crate::text::chars;

/// An index of a step.
type StepIndex = usize;

/// Where the whole pattern ends, and the inside of each `!(…)`.
const END: StepIndex = 0;

#[derive(Debug)]
enum Step {
    End,
    /// One character.
    Take(Atom, StepIndex),
    Star(StepIndex),
    Fork(Vec<StepIndex>),
    Not {
        inside: StepIndex,
        next: StepIndex,
    },
}

#[derive(Debug)]
pub(super) struct Program {
    steps: Vec<Step>,
    start: StepIndex,
}

impl Program {
    pub fn new(nodes: Vec<Node>) -> Self {
        let mut program = Self {
            steps: vec![Step::End],
            start: END,
        };
        program.start = program.sequence(nodes, END);
        program
    }

    fn add(&mut self, step: Step) -> StepIndex {
        self.steps.push(step);
        self.steps.len() - 1
    }

    /// Adds steps that lead on to `next`, and returns where they start.
    fn sequence(&mut self, nodes: Vec<Node>, next: StepIndex) -> StepIndex {
        nodes.into_iter().rfold(next, |next, node| match node {
            Node::Atom(Atom::Literal(bytes)) => {
                let characters: Vec<_> = chars::split(&bytes).collect();
                characters.into_iter().rfold(next, |next, character| {
                    self.add(Step::Take(Atom::Literal(character.into()), next))
                })
            }
            Node::Atom(atom) => self.add(Step::Take(atom, next)),
            Node::Star => self.add(Step::Star(next)),
            Node::Group(repeat, choices) => {
                stack::with_room(|| self.group(repeat, choices, next))
            }
        })
    }

    fn group(
        &mut self,
        repeat: Repeat,
        choices: Vec<Vec<Node>>,
        next: StepIndex,
    ) -> StepIndex {
        let after_choice = match repeat {
            Repeat::Once | Repeat::Optional => next,
            Repeat::Never => END,
            // Filled in below, once the place to go back to is known.
            Repeat::AnyNumber | Repeat::OnceOrMore => self.add(Step::End),
        };
        let starts = choices
            .into_iter()
            .map(|choice| self.sequence(choice, after_choice))
            .collect();
        let inside = self.add(Step::Fork(starts));
        if matches!(repeat, Repeat::AnyNumber | Repeat::OnceOrMore) {
            self.steps[after_choice] = Step::Fork(vec![inside, next]);
        }
        match repeat {
            Repeat::Once | Repeat::OnceOrMore => inside,
            Repeat::AnyNumber => after_choice,
            Repeat::Optional => self.add(Step::Fork(vec![inside, next])),
            Repeat::Never => self.add(Step::Not { inside, next }),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct State(usize);

/// A place, and if that is a `!(…)` under way, the state of its inside.
type Item = (StepIndex, Option<State>);

/// The states of one program that have been reached so far.
#[derive(Debug, Default)]
pub(super) struct States {
    /// Each is sorted, so `END` comes first.
    sets: Vec<Rc<[Item]>>,
    by_set: FxHashMap<Rc<[Item]>, State>,
    starts: FxHashMap<StepIndex, State>,
    /// By the bytes of a character.
    moves: FxHashMap<(State, u32), State>,
}

impl States {
    /// The state before any text. Those known from earlier texts may be gone.
    pub fn start(&mut self, program: &Program) -> State {
        const MOST_KEPT: usize = 4096;
        if self.moves.len() > MOST_KEPT {
            *self = Self::default();
        }
        self.start_at(program, program.start)
    }

    /// The first state for a hidden name, whose dot only a literal may match.
    pub fn start_without_wildcards(&mut self, program: &Program) -> State {
        self.close(program, vec![(program.start, None)], false)
    }

    pub fn accepts(&self, state: State) -> bool {
        self.sets[state.0].first() == Some(&(END, None))
    }

    /// Whether no more text can lead to a match.
    pub fn is_dead(&self, state: State) -> bool {
        self.sets[state.0].is_empty()
    }

    #[inline]
    pub fn after(
        &mut self,
        program: &Program,
        state: State,
        character: &[u8],
    ) -> State {
        let code = character
            .iter()
            .fold(0, |code, &byte| code << 8 | u32::from(byte));
        if let Some(&known) = self.moves.get(&(state, code)) {
            return known;
        }
        let next = stack::with_room(|| self.follow(program, state, character));
        self.moves.insert((state, code), next);
        next
    }

    fn follow(
        &mut self,
        program: &Program,
        state: State,
        character: &[u8],
    ) -> State {
        let items = self.sets[state.0].clone();
        let moved = items.iter().filter_map(|&(place, inside)| {
            match (&program.steps[place], inside) {
                (_, Some(inside)) => {
                    Some((place, Some(self.after(program, inside, character))))
                }
                (Step::Take(atom, next), _) => (atom.match_start(character)
                    == Some(character.len()))
                .then_some((*next, None)),
                (Step::Star(_), _) => Some((place, None)),
                _ => None,
            }
        });
        let moved = moved.collect();
        self.close(program, moved, true)
    }

    fn start_at(&mut self, program: &Program, place: StepIndex) -> State {
        if let Some(&known) = self.starts.get(&place) {
            return known;
        }
        let state =
            stack::with_room(|| self.close(program, vec![(place, None)], true));
        self.starts.insert(place, state);
        state
    }

    /// The state of these items and of all that they reach without text.
    fn close(
        &mut self,
        program: &Program,
        mut waiting: Vec<Item>,
        allows_wildcards: bool,
    ) -> State {
        let (mut seen, mut items) = (FxHashSet::default(), Vec::new());
        while let Some(item @ (place, inside)) = waiting.pop() {
            match (&program.steps[place], inside) {
                _ if !seen.insert(item) => {}
                (
                    Step::Star(_)
                    | Step::Not { .. }
                    | Step::Take(Atom::Any | Atom::Bracket(_), _),
                    _,
                ) if !allows_wildcards => {}
                (Step::End | Step::Take(..), _) => items.push(item),
                (Step::Fork(places), _) => {
                    waiting.extend(places.iter().map(|&place| (place, None)))
                }
                (Step::Not { inside, .. }, None) => {
                    waiting.push((place, Some(self.start_at(program, *inside))))
                }
                (Step::Star(next) | Step::Not { next, .. }, _) => {
                    items.push(item);
                    if !inside.is_some_and(|inside| self.accepts(inside)) {
                        waiting.push((*next, None));
                    }
                }
            }
        }
        items.sort_unstable();
        *self.by_set.entry(items.into()).or_insert_with_key(|items| {
            self.sets.push(items.clone());
            State(self.sets.len() - 1)
        })
    }
}
