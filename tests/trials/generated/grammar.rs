//! Derives programs from a grammar, and shrinks those that fail a test.

use std::collections::HashMap;
use std::fmt;
use std::sync::LazyLock;

use fastrand::Rng;

/// From this depth on, only a rule's first choice is taken.
const DEEPEST: usize = 14;

/// Each choice is text and the names of rules by turns, starting with text.
type Choice = Vec<&'static str>;

pub type Rules = HashMap<&'static str, Vec<Choice>>;

static PROGRAMS: LazyLock<Rules> =
    LazyLock::new(|| rules_of(include_str!("grammar.txt")));

pub fn rules_of(grammar: &'static str) -> Rules {
    let rules = grammar.split("\n== ").skip(1);
    rules
        .map(|rule| {
            let (name, body) = rule.split_once('\n').unwrap();
            let choices = body
                .lines()
                .filter(|line| !line.is_empty() && !line.starts_with("# "))
                .flat_map(|line| line.split(" ¦ "))
                .map(|choice| choice.split(['‹', '›']).collect());
            (name, choices.collect())
        })
        .collect()
}

#[derive(Clone)]
pub struct Derivation {
    rules: &'static Rules,
    rule: &'static str,
    choice: usize,
    children: Vec<Derivation>,
}

impl Derivation {
    pub fn new(rule: &'static str, seed: u64) -> Self {
        Self::by(&PROGRAMS, rule, &mut Rng::with_seed(seed))
    }

    pub fn by(
        rules: &'static Rules,
        rule: &'static str,
        random: &mut Rng,
    ) -> Self {
        Self::grow(rules, rule, random, 0)
    }

    fn grow(
        rules: &'static Rules,
        rule: &'static str,
        random: &mut Rng,
        depth: usize,
    ) -> Self {
        let choices = &rules[rule];
        let is_cut = depth >= DEEPEST && choices.iter().any(|c| c.len() > 1);
        let choice = if is_cut {
            0
        } else {
            random.usize(..choices.len())
        };
        let names = choices[choice].iter().skip(1).step_by(2);
        Self {
            rules,
            rule,
            choice,
            children: names
                .map(|name| Self::grow(rules, name, random, depth + 1))
                .collect(),
        }
    }

    fn simplest(rules: &'static Rules, rule: &'static str) -> Self {
        let names = rules[rule][0].iter().skip(1).step_by(2);
        Self {
            rules,
            rule,
            choice: 0,
            children: names.map(|name| Self::simplest(rules, name)).collect(),
        }
    }

    /// Every node, parents first.
    fn nodes(&self) -> Vec<&Self> {
        let below = self.children.iter().flat_map(Self::nodes);
        [self].into_iter().chain(below).collect()
    }

    fn node_mut(&mut self, mut index: usize) -> &mut Self {
        if index == 0 {
            return self;
        }
        for child in &mut self.children {
            let size = child.nodes().len();
            if index <= size {
                return child.node_mut(index - 1);
            }
            index -= size;
        }
        unreachable!("the index is one of `nodes`")
    }

    fn cost(&self) -> usize {
        self.nodes().iter().filter(|node| node.choice > 0).count()
    }

    /// A small program that still fails.
    pub fn shrunk(mut self, fails: impl Fn(&str) -> bool) -> String {
        let mut index = 0;
        while let Some(&node) = self.nodes().get(index) {
            let simplest = Self::simplest(node.rules, node.rule);
            let smaller = [&simplest]
                .into_iter()
                .chain(node.nodes())
                .filter(|other| {
                    other.rule == node.rule && other.cost() < node.cost()
                })
                .map(|other| {
                    let mut whole = self.clone();
                    *whole.node_mut(index) = other.clone();
                    whole
                })
                .find(|whole| fails(&whole.to_string()));
            match smaller {
                Some(smaller) => self = smaller,
                None => index += 1,
            }
        }
        self.to_string()
    }
}

impl fmt::Display for Derivation {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let texts = self.rules[self.rule][self.choice].iter().step_by(2);
        for (index, text) in texts.enumerate() {
            out.write_str(
                &text.replace('↵', "\n").replace('␣', " ").replace('∅', ""),
            )?;
            if let Some(child) = self.children.get(index) {
                child.fmt(out)?;
            }
        }
        Ok(())
    }
}
