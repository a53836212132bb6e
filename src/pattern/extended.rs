//! Patterns with extglob groups. Each kind of match reads the text once.

use std::cell::RefCell;
use std::ops::Range;

use super::Greed;
use super::automaton::{Program, State, States};
use super::compile::Node;
use crate::text::chars;

#[derive(Debug)]
pub(super) struct Extended {
    program: Program,
    states: RefCell<States>,
}

/// A match that is under way, and where it began.
type Attempt = (State, usize);

impl Extended {
    pub fn new(nodes: Vec<Node>) -> Self {
        Self {
            program: Program::new(nodes),
            states: RefCell::default(),
        }
    }

    pub fn matches(&self, text: &[u8]) -> bool {
        self.prefix(text, Greed::Longest) == Some(text.len())
    }

    pub fn matches_hidden(&self, text: &[u8]) -> bool {
        let start = self
            .states
            .borrow_mut()
            .start_without_wildcards(&self.program);
        self.end_from(start, text, Greed::Longest) == Some(text.len())
    }

    pub fn prefix(&self, text: &[u8], greed: Greed) -> Option<usize> {
        let start = self.states.borrow_mut().start(&self.program);
        self.end_from(start, text, greed)
    }

    fn end_from(
        &self,
        mut state: State,
        text: &[u8],
        greed: Greed,
    ) -> Option<usize> {
        let mut states = self.states.borrow_mut();
        let (mut at, mut end) = (0, states.accepts(state).then_some(0));
        for character in chars::split(text) {
            if states.is_dead(state)
                || greed == Greed::Shortest && end.is_some()
            {
                break;
            }
            state = states.after(&self.program, state, character);
            at += character.len();
            end = states.accepts(state).then_some(at).or(end);
        }
        end
    }

    /// Two attempts in one state have the same future, so one of them goes.
    /// `Longest` keeps the one that began first.
    fn advance(
        &self,
        states: &mut States,
        attempts: &mut Vec<Attempt>,
        character: &[u8],
        greed: Greed,
    ) {
        attempts.retain_mut(|(state, _)| {
            *state = states.after(&self.program, *state, character);
            !states.is_dead(*state)
        });
        attempts.sort_unstable();
        if greed == Greed::Shortest {
            attempts.reverse();
        }
        attempts.dedup_by_key(|attempt| attempt.0);
    }

    pub fn suffix(&self, text: &[u8], greed: Greed) -> Option<usize> {
        let mut states = self.states.borrow_mut();
        let start = states.start(&self.program);
        let (mut attempts, mut at) = (vec![(start, 0)], 0);
        for character in chars::split(text) {
            self.advance(&mut states, &mut attempts, character, greed);
            at += character.len();
            attempts.push((start, at));
        }
        match greed {
            Greed::Shortest => beginnings(&states, &attempts).max(),
            Greed::Longest => beginnings(&states, &attempts).min(),
        }
    }

    pub fn find(&self, text: &[u8]) -> Option<Range<usize>> {
        let mut states = self.states.borrow_mut();
        let start = states.start(&self.program);
        let (mut attempts, mut at, mut found) = (Vec::new(), 0, None);
        let mut characters = chars::split(text);
        loop {
            if found.is_none() {
                attempts.push((start, at));
            }
            if let Some(first) = beginnings(&states, &attempts).min() {
                found = Some(first..at);
                attempts.retain(|attempt| attempt.1 <= first);
            }
            match characters.next() {
                Some(character) if !attempts.is_empty() => {
                    self.advance(
                        &mut states,
                        &mut attempts,
                        character,
                        Greed::Longest,
                    );
                    at += character.len();
                }
                _ => return found,
            }
        }
    }
}

/// Where the attempts began that are matches as they stand.
fn beginnings(
    states: &States,
    attempts: &[Attempt],
) -> impl Iterator<Item = usize> {
    let complete = attempts.iter().filter(|attempt| states.accepts(attempt.0));
    complete.map(|attempt| attempt.1)
}
